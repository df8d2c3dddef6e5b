"""Runs a grammar against sentences with known answers."""

import re
from collections.abc import Callable
from time import perf_counter
from typing import NamedTuple

from engines.core.files import TextFile
from engines.core.grammar.grammar import Grammar
from engines.core.logic.numerals import read_number
from engines.core.results.result import LIMIT, UNSUPPORTED
from engines.core.source import Diagnostic, GapideError, LoadingStopped, Source, Span
from engines.core.wording import counted, figure
from engines.run import Options, Run
from gapide.faults import explained
from gapide.workbench.goal_output import GoalOutput

PASSED, FAILED, ERROR = "passed", "failed", "error"
_COUNTED_LINE = re.compile(r"\s*([0-9]+)\s*:(.*)")


class Case(NamedTuple):
    """`parses` is None when any number above zero will do. `place` is the test's file and line."""

    grammar: str
    sentence: str
    parses: int | None
    place: str


class Outcome(NamedTuple):
    """`verdict` is passed, failed, limit or error. `output` is what goals printed."""

    case: Case
    verdict: str
    found: int
    message: str
    notes: list[str]
    output: str
    seconds: float
    complete: bool = False


def own_cases(grammar: Grammar) -> list[Case]:
    name = grammar.source.name
    return [
        Case(name, each.sentence, each.parses, f"{each.span.source.name}:{each.span.line:d}")
        for each in grammar.expectations
    ]


def counted_cases(grammar: str, file: TextFile, name: str) -> list[Case]:
    """From lines of the form `COUNT : sentence`."""
    source, cases, errors, offset = Source(name, file.text), [], [], 0
    for number, line in enumerate(source.lines, 1):
        if (found := _COUNTED_LINE.fullmatch(line)) and (count := read_number(found[1])) is not None:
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
            outcome = run_case(case, self.grammar, options, self._watch)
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

    def _watch(self, run: Run) -> None:
        self._run = run
        if self.is_stopped:
            run.interrupt()


def run_case(
    case: Case, grammar: Grammar, options: Options, watch: Callable[[Run], None] | None = None
) -> Outcome:
    started, printed = perf_counter(), GoalOutput()
    try:
        run = Run(grammar, case.sentence, options._replace(max_parses=0), printed.add)
        if watch:
            watch(run)
        result = run.finish()
    except Exception as error:  # one grammar must not cost a whole class its report
        return failed_case(case, error)._replace(output=printed.text, seconds=perf_counter() - started)
    if result.status in (LIMIT, UNSUPPORTED):
        verdict, message = LIMIT if result.status == LIMIT else ERROR, _reason(result.notes)
    elif result.count == case.parses or (case.parses is None and result.count):
        verdict, message = PASSED, ""
    else:
        expected = (
            "a parse" if case.parses is None else counted(case.parses, "parse") if case.parses else "no parse"
        )
        verdict, message = FAILED, f"expected {expected}, found {figure(result.count)}"
    notes = [note for note in result.notes if note != message]
    return Outcome(
        case, verdict, result.count, message, notes, printed.text, perf_counter() - started, result.complete
    )


def failed_case(case: Case, error: Exception) -> Outcome:
    return Outcome(
        case, LIMIT if isinstance(error, LoadingStopped) else ERROR, 0, str(explained(error)), [], "", 0
    )


def _reason(notes: list[str]) -> str:
    return next((note for note in notes if note.startswith("Stopped early")), notes[-1])
