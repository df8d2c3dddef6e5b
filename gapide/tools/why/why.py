"""Why a sentence has no parse, or how its parses differ."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from math import gcd, isqrt

from engines.core.grammar.grammar import Grammar
from engines.core.results.result import LIMIT, REJECTED
from engines.core.search.collector import Wanted
from engines.core.search.dotted.search import PackingSearch
from engines.core.search.engine import Search
from engines.core.wording import counted
from engines.run import Options, Run
from gapide.tools.check.loops import loop_findings
from gapide.tools.findings import Finding, Report
from gapide.tools.runner import Case, Runner
from gapide.tools.why.ambiguity import choices
from gapide.tools.why.rejection import Rejection

_PARSES_COMPARED = 100
SECONDS_FOR_ONE_LINE = 1.5


def why(
    grammar: Grammar, sentence: str, options: Options, runner: Runner, wanted: Sequence[Wanted] = ()
) -> Report:
    """Half the time is kept for the experiments."""
    sampling = options._replace(max_parses=_PARSES_COMPARED, timeout=options.timeout / 2)
    run = runner.run(grammar, sentence, sampling, _sample_the_forest)
    run.wanted = wanted
    result, case = run.finish(), Case(runner, run)
    data = {key: getattr(result, key) for key in ("tokens", "engine", "status", "count", "complete", "notes")}
    if result.count > 1:
        findings = choices(case, result.parses, result.count)
        sample = f", judging by {len(result.parses)} of them" * (len(result.parses) < result.count)
        total = counted(result.count, "parse")
        total = f"{'at least ' * (result.status == LIMIT)}{total}{' that fit the answers' * bool(wanted)}"
        summary = f"The sentence has {total} ({result.engine}). This tells them apart{sample}:"
    elif wanted:
        findings, summary = [], f"{'One' if result.count else 'No'} parse was found that fits the answers."
    elif result.count:
        findings, summary = [], f"The sentence has one parse ({result.engine})."
        if not (result.complete or result.cut_note):
            summary = f"{result.engine} finds one parse, but there may be more."
    else:
        findings = list(Rejection(case).reasons())
        verdict = "is rejected" if result.status == REJECTED else "got no answer"
        summary = f"The sentence {verdict} ({result.engine}). The most likely cause comes first."
    findings[:0] = _cycles(run)
    if result.count:
        findings += [Finding("doubt", note) for note in run.doubts]
    return Report(summary, findings, data=data, status=result.status)


def _cycles(run: Run) -> list[Finding]:
    """What `check` knows about the cycles that the search met."""
    met = {rule.span for rule in run.cycle_rules}
    endless = [each for each in loop_findings(run.grammar) if each.severity == "warning"] if met else []
    return [
        Finding(each.code, f"{each.message[0].upper()}{each.message[1:]}.", each.span, related=each.related)
        for each in endless
        if not met.isdisjoint([each.span, *each.related])
    ]


def add_reason(run: Run, runner: Runner | None = None) -> None:
    """Give a finished run that rejected its sentence a note with the most likely cause."""
    result = run.result
    if (
        result.status == REJECTED
        and not run.wanted
        and not any(each.startswith("Why: ") for each in result.notes[:1])
    ):
        reasons = Rejection(Case(runner or Runner(SECONDS_FOR_ONE_LINE), run)).reasons()
        first = [f"Why: {each.message}" for each in islice(reasons, 1) if each.code != "unknown-word"]
        result.notes[:0] = first


def _sample_the_forest(search: Search) -> None:
    """Neighbouring trees differ in one place only, so take them at strides of about the golden ratio."""

    def spread(total: int) -> Iterator[int]:
        stride = total * 6180339887498949 // 10**16 + isqrt(total) // 3 if total > _PARSES_COMPARED else 1
        while gcd(stride, total) != 1:
            stride += 1
        return (number * stride % total for number in range(total))

    if isinstance(search, PackingSearch):
        search.tree_order = spread
