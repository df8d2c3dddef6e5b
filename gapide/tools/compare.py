"""Every engine on one sentence, and the cause of each disagreement."""

from collections.abc import Hashable, Iterator
from itertools import islice
from time import perf_counter
from typing import NamedTuple

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Rule
from engines.core.results.result import (
    ACCEPTED,
    LIMIT,
    REJECTED,
    UNSUPPORTED,
    Parse,
    Result,
    drawable,
    form_texts,
)
from engines.core.source import GapideError
from engines.core.wording import counted, figure, on_lines, shortened
from engines.registry import ENGINE_NAMES, first_obstacle
from engines.run import Options, Run
from gapide.tools import relaxation
from gapide.tools.findings import Finding, Report, Table
from gapide.tools.runner import Case, Runner, share_ran_out

_PARSES_COMPARED, _MOST_STEPS, _MOST_FORMS = 200, 200_000, 12


class Outcome(NamedTuple):
    """`steps` is None if there were too many to count."""

    run: Run
    steps: int | None
    seconds: float
    error: str = ""

    @property
    def result(self) -> Result:
        return self.run.result

    def to_dict(self) -> dict[str, object]:
        own = {key: getattr(self.result, key) for key in ("engine", "status", "count", "complete", "notes")}
        return {**own, "steps": self.steps, "seconds": round(self.seconds, 6)}


def compare(grammar: Grammar, sentence: str, options: Options, runner: Runner) -> Report:
    """The engines share the time limit."""
    share = options._replace(timeout=options.timeout / (2 * len(ENGINE_NAMES)), max_parses=_PARSES_COMPARED)
    outcomes = [_outcome(grammar, sentence, share._replace(engine=engine), runner) for engine in ENGINE_NAMES]
    best = max(outcomes, key=_authority)
    findings = [finding for each in outcomes for finding in _disagreement(each, best, runner)]
    findings.sort(key=lambda each: each.code == "partial")
    rows = [each.to_dict() for each in outcomes]
    table = Table(["engine", "status", "parses", "complete", "steps", "ms"], list(map(_row, outcomes)))
    has_differences = any(each.code not in ("unsupported", "limit", "partial") for each in findings)
    summary = "The engines disagree." if has_differences else "The engines that can run this grammar agree."
    statuses = {each.result.status for each in outcomes}
    if LIMIT in statuses and not has_differences:
        summary = (
            "The engines that finish agree." if statuses & {ACCEPTED, REJECTED} else "No engine finishes."
        )
    status = next(each for each in (ACCEPTED, REJECTED, LIMIT, UNSUPPORTED) if each in statuses)
    return Report(summary, findings, [table], {"tokens": best.result.tokens, "engines": rows}, status)


def _authority(outcome: Outcome) -> tuple[bool, int, bool]:
    """A test that runs too early can add parses, so such a count is no standard for the others."""
    result = outcome.result
    is_sound = result.status != UNSUPPORTED and (result.status != LIMIT or result.count > 0)
    return is_sound and not _early_test(outcome), result.count, result.complete


def _outcome(grammar: Grammar, sentence: str, options: Options, runner: Runner) -> Outcome:
    """The time is that of a plain run, once the engine has been loaded. Steps are those of the debugger."""
    counting = runner.run(grammar, sentence, options)
    steps = sum(1 for _ in islice(runner.events(counting), _MOST_STEPS))
    run, start = runner.run(grammar, sentence, options), perf_counter()
    try:
        run.finish()
    except GapideError as error:
        run.result.status, run.result.complete = UNSUPPORTED, False
        return Outcome(run, 0, 0, str(error))
    is_counted = steps < _MOST_STEPS and counting.result.status != LIMIT
    return Outcome(run, steps if is_counted else None, perf_counter() - start)


def _row(outcome: Outcome) -> list[object]:
    result = outcome.result
    if result.status == UNSUPPORTED:
        return [result.engine, "error" if outcome.error else result.status, "", "", "", ""]
    steps = "many" if outcome.steps is None else f"{outcome.steps:,}"
    complete, time = "yes" if result.complete else "no", f"{1000 * outcome.seconds:.1f}"
    return [result.engine, result.status, figure(result.count), complete, steps, time]


def _disagreement(outcome: Outcome, best: Outcome, runner: Runner) -> Iterator[Finding]:
    result, engine = outcome.result, outcome.result.engine
    if outcome.error:
        yield Finding("error", f"{engine} ends in an error: {outcome.error}")
    elif obstacle := first_obstacle(engine, outcome.run.grammar):
        message = f"{engine} cannot run the rule on line {obstacle.rule.line}, which {obstacle.reason}."
        yield Finding("unsupported", message, obstacle.rule.span)
    elif result.status == UNSUPPORTED:
        yield Finding("unsupported", result.notes[-1])
    else:
        own = set(map(_graph, result.parses))
        is_listed = len(result.parses) == result.count
        listed = best.result.parses if is_listed else []
        lacking = next((each for each in listed if _graph(each) not in own), None)
        if result.status == LIMIT:
            yield Finding(
                "limit", f"{engine} finds {counted(result.count, 'parse')}. {share_ran_out(result.notes[-1])}"
            )
        elif lacking or result.count != best.result.count:
            code, cause, rules = _early_test(outcome, best) or _cause(Case(runner, outcome.run), best.result)
            rival = f"{best.result.engine} {figure(best.result.count)}"
            message = f"{engine} finds {counted(result.count, 'parse')}, and {rival}. {cause}"
            details = []
            if lacking:
                details = [f"It lacks {shortened(lacking.term, 100)}, by these forms:", *_forms(lacking)]
            places = [rule.span for rule in rules]
            yield Finding(code, message, places[0] if places else None, "", places[1:], details=details)
        elif doubts := outcome.run.doubts:
            yield Finding("partial", doubts[0] if doubts[0].startswith(engine) else f"{engine}: {doubts[0]}")


def _early_test(*outcomes: Outcome) -> tuple[str, str, list[Rule]] | None:
    for run in (each.run for each in outcomes):
        if run.search and run.search.works_bottom_up and run.search.early_tests.rules:
            rules = sorted(run.search.early_tests.rules, key=lambda rule: rule.number)
            cause = (
                f"{run.result.engine} works bottom-up, "
                f"so it runs the test on {on_lines(rule.line for rule in rules)} "
                "before its arguments are bound as in Prolog, whose order gives a goal its meaning."
            )
            return "early-test", cause, rules
    return None


def _cause(case: Case, best: Result) -> tuple[str, str, list[Rule]]:
    grammar, result, analysis = case.grammar, case.result, case.grammar.analysis

    def count(variant: Grammar | None = None, **settings: object) -> int:
        try:
            return case.run(variant, None, None, settings, 20_000, only_counts=True).finish().count
        except GapideError:
            return 0

    cuts = list(dict.fromkeys(analysis.cut_rules))
    if cuts and (free := count(relaxation.with_rules(grammar, cuts, relaxation.without_cuts))) > result.count:
        lines = on_lines(rule.line for rule in cuts)
        return "cut", f"It honours the cuts on {lines}: without them it finds {figure(free)}.", cuts
    if case.engine in ("sax", "pax") and analysis.gap_rules and (wider := count(gaps="any")) > result.count:
        only_words = f"Its gaps skip only words: with --set gaps=any it finds {figure(wider)}."
        return "gaps", only_words, analysis.gap_rules
    notes = [note for each in (result, best) if not each.complete for note in each.notes]
    doubts = [note for note in notes if "line" in note or "Goals" in note]
    rules = analysis.gap_rules if any("inside a gap" in note for note in doubts[:1]) else []
    return "blind-spot" if rules else "doubt", doubts[0] if doubts else "Neither owns up to a cause.", rules


def _graph(parse: Parse) -> Hashable:
    """Engines number their choices in their own ways."""
    derivation = drawable(parse)[0]
    for step in derivation.steps:
        step.choices = ()
    return derivation.identity(), parse.term


def _forms(parse: Parse) -> list[str]:
    forms = [shortened(" ".join(form), 100) for form in islice(form_texts(parse), _MOST_FORMS + 1)]
    return [f"  {form}" for form in forms[:_MOST_FORMS]] + ["  …"] * (len(forms) > _MOST_FORMS)
