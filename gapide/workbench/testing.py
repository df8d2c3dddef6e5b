"""Runs a grammar against sentences with known answers."""

from collections.abc import Callable, Sequence
from time import perf_counter
from typing import NamedTuple

from engines.core.files import TextFile
from engines.core.grammar.grammar import Expectation, Grammar
from engines.core.logic.numerals import read_number
from engines.core.results.result import LIMIT, UNSUPPORTED, Result
from engines.core.source import Diagnostic, GapideError, LoadingStopped, Source, Span
from engines.core.wording import counted, figure
from engines.run import Options, Output, Run
from gapide.faults import explained
from gapide.workbench.all_parses import FEW_PARSES, Parsed, parsed_by, with_all_rules
from gapide.workbench.corpus import COUNTED_LINE
from gapide.workbench.goal_output import GoalOutput
from gapide.workbench.readings import Reading, difference_lines, lacking, reading_of, written_reading

PASSED, FAILED, ERROR = "passed", "failed", "error"


class Case(NamedTuple):
    """`parses` is None when any number above zero will do. `place` is the test's file and line.

    If it lists `readings`, the parses must have just those. With `notes_rules`, its outcome has their rules.
    """

    grammar: str
    sentence: str
    parses: int | None
    place: str
    readings: Sequence[Reading] | None = None
    notes_rules: bool = False


class Outcome(NamedTuple):
    """`verdict` is passed, failed, limit or error. `output` is what goals printed.

    `rules` has the numbers of those that the parses use, and `has_all_rules` says that no parse uses another.
    """

    case: Case
    verdict: str
    found: int
    message: str
    notes: list[str]
    output: str
    seconds: float
    complete: bool = False
    differences: Sequence[str] = ()  # those of the notes that say how the readings differ
    is_doubtful: bool = False  # incomplete, and not just by cuts that work as Prolog's do
    rules: frozenset[int] = frozenset()
    has_all_rules: bool = False


def own_cases(grammar: Grammar) -> list[Case]:
    return [case_of(each, grammar) for each in grammar.expectations]


def case_of(test: Expectation, grammar: Grammar) -> Case:
    place, terms = f"{test.span.source.name}:{test.span.line:d}", test.readings
    readings = None if terms is None else [written_reading(term, grammar) for term in terms]
    return Case(grammar.source.name, test.sentence, test.parses, place, readings)


def counted_cases(grammar: str, file: TextFile, name: str) -> list[Case]:
    """From lines of the form `COUNT : sentence`."""
    source, cases, errors, offset = Source(name, file.text), [], [], 0
    for number, line in enumerate(source.lines, 1):
        if (found := COUNTED_LINE.fullmatch(line)) and (count := read_number(found[1])) is not None:
            cases.append(Case(grammar, found[2].strip(), int(count), f"{name}:{number}"))
        elif line.strip() and not line.lstrip().startswith(("#", "%")):
            place = Span(source, offset, offset + len(line))
            errors.append(Diagnostic("error", "expected COUNT : sentence, as in 1 : the dog barks", place))
        offset += len(line) + 1
    if errors:
        raise GapideError(errors)
    return cases


class TestRun:
    """A grammar's own tests, run behind a person's back. `outcomes` grows, and any thread may call `stop`."""

    __test__ = False

    def __init__(self, grammar: Grammar, options: Options) -> None:
        self.grammar, self.options = grammar, options
        self.outcomes: list[Outcome] = []
        self.is_stopped = self._has_begun = False
        self._run: Run | None = None

    def run(self, seconds_each: float) -> None:
        has_begun, self._has_begun = self._has_begun, True
        options = self.options._replace(timeout=min(self.options.timeout, seconds_each))
        for case in () if has_begun else own_cases(self.grammar):
            outcome = run_case(case, self.grammar, options, self._new_run)
            if self.is_stopped:
                return
            self.outcomes.append(outcome)

    @property
    def all_pass(self) -> bool:
        return 0 < sum(each.verdict == PASSED for each in self.outcomes) == len(self.grammar.expectations)

    def stop(self) -> None:
        self.is_stopped = len(self.outcomes) < len(self.grammar.expectations)
        if self._run:
            self._run.interrupt()

    def _new_run(self, grammar: Grammar, sentence: str, options: Options) -> Run:
        run = self._run = Run(grammar, sentence, options, lambda text: None)
        if self.is_stopped:
            run.interrupt()
        return run


def run_case(
    case: Case,
    grammar: Grammar,
    options: Options,
    new_run: Callable[[Grammar, str, Options], Run] | None = None,
) -> Outcome:
    """Whoever may have to stop the runs makes them, and then has what their goals print."""
    started, printed = perf_counter(), GoalOutput()

    def run_with(chosen: Options, output: Output = lambda text: None) -> Run:
        return (
            new_run(grammar, case.sentence, chosen)
            if new_run
            else Run(grammar, case.sentence, chosen, output)
        )

    notes_rules = case.notes_rules and case.parses != 0
    listed = FEW_PARSES * notes_rules if case.readings is None else len(case.readings) + FEW_PARSES
    try:
        run = run_with(options._replace(max_parses=listed), printed.add)
        parsed = parsed_by(run) if notes_rules else Parsed(run.finish(), frozenset(), False)
        outcome = _judged(case, parsed.result, grammar)
        if notes_rules:
            parsed = with_all_rules(parsed, grammar, options, lambda other: parsed_by(run_with(other)))
            rules = frozenset(rule.number for rule in parsed.rules)
            outcome = outcome._replace(rules=rules, has_all_rules=parsed.has_all_rules and outcome.complete)
    except Exception as error:  # one grammar must not cost a whole class its report
        outcome = failed_case(case, error)
    return outcome._replace(output=printed.text, seconds=perf_counter() - started)


def _judged(case: Case, result: Result, grammar: Grammar) -> Outcome:
    verdict, message, differences = PASSED, "", []
    if result.status in (LIMIT, UNSUPPORTED):
        verdict, message = LIMIT if result.status == LIMIT else ERROR, _reason(result.notes)
    else:
        differences = _reading_faults(case.readings, result, grammar) if case.readings is not None else []
        if result.count != case.parses and not (case.parses is None and result.count):
            wanted = (
                "a parse"
                if case.parses is None
                else counted(case.parses, "parse")
                if case.parses
                else "no parse"
            )
            verdict, message = FAILED, f"expected {wanted}, found {figure(result.count)}"
        elif differences:
            verdict, message = (
                FAILED,
                "found another reading" if result.count == 1 else "found other readings",
            )
    notes = differences + [note for note in result.notes if note != message]
    is_doubtful = not (result.complete or result.cut_note)
    return Outcome(
        case, verdict, result.count, message, notes, "", 0, result.complete, differences, is_doubtful
    )


def _reading_faults(wanted: Sequence[Reading], result: Result, grammar: Grammar) -> list[str]:
    """A reading is not called missing while it may be among those that were only counted."""
    found = [reading_of(each) for each in result.parses]
    missing = lacking(wanted, found) if len(found) == result.count else []
    return difference_lines(
        missing, lacking(found, wanted), ("missing:", "unexpected:"), grammar.program.operators
    )


def failed_case(case: Case, error: Exception) -> Outcome:
    return Outcome(
        case, LIMIT if isinstance(error, LoadingStopped) else ERROR, 0, str(explained(error)), [], "", 0
    )


def _reason(notes: list[str]) -> str:
    return next((note for note in notes if note.startswith("Stopped early")), notes[-1])
