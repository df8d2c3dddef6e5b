"""Work by rule, and how it grows over a family of sentences."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from statistics import linear_regression
from typing import Any

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Rule
from engines.core.results.result import LIMIT, UNSUPPORTED, Result
from engines.core.search.events import Event, Kind
from engines.core.source import error_at
from engines.core.wording import counted, figure, shortened
from engines.run import Options
from gapide.tools.findings import Finding, Report, Table
from gapide.tools.runner import Runner, share_ran_out

DEFAULT_LARGEST = 8
_POWER = re.compile(r"(\(([^()^]+)\)|\S+?)\^(\d{0,2})([a-z]?)(?=\s|$)")
_MOST_STEPS_IN_A_FAMILY, _MOST_ROWS, _BAR_WIDTH = 100_000, 25, 40


class Tally:
    """A failure is any dead end inside the rule, so one try may have many, or succeed many times."""

    def __init__(self) -> None:
        self.steps = self.tries = self.successes = self.failures = self.gaps = self.gap_total = (
            self.longest_gap
        ) = 0

    def count(self, event: Event) -> None:
        self.steps += 1
        self.tries += event.begins
        self.failures += event.kind is Kind.FAIL
        is_edge = event.kind is Kind.EDGE or event.kind is Kind.PACK
        self.successes += event.kind in (Kind.REDUCE, Kind.REWRITE) or (
            is_edge and bool(event.facts().symbols)
        )
        if event.kind in (Kind.GAP, Kind.REWRITE) and (gap := event.facts().gap):
            self.gaps = self.gaps + 1
            self.gap_total = self.gap_total + gap[0]
            self.longest_gap = max(self.longest_gap, gap[0])

    def to_dict(self, rule: Rule) -> dict[str, Any]:
        counts = {key: getattr(self, key) for key in ("steps", "tries", "successes", "failures")}
        gaps = (
            {"tried": self.gaps, "mean": round(self.gap_total / self.gaps, 1), "longest": self.longest_gap}
            if self.gaps
            else None
        )
        return {"file": rule.span.source.name, "line": rule.line, "rule": rule.text, **counts, "gaps": gaps}


def is_family(pattern: str) -> bool:
    return any(found[4] for found in _POWER.finditer(pattern))


def member(pattern: str, n: int) -> str:
    """`a^n` is n times the word, `(with lenses)^2n` 2n times both words, and `b^3` three times."""

    def repeated(found: re.Match[str]) -> str:
        times = int(found[3] or 1) * (n if found[4] else 1)
        return (
            " ".join([found[2] or re.sub(r"""^(['"])(.+)\1$""", r"\2", found[1])] * times)
            if found[3] or found[4]
            else found[0]
        )

    return " ".join(_POWER.sub(repeated, pattern).split())


def profile(
    grammar: Grammar, sentence: str, options: Options, runner: Runner, largest: int = DEFAULT_LARGEST
) -> Report:
    """For a family, the table is that of the largest member that finished."""
    family = is_family(sentence)
    growth: list[dict[str, Any]] = []
    for n in range(1, largest + 1) if family else [0]:
        text = member(sentence, n) if family else sentence
        measured = _measure(grammar, text, options, runner)
        if growth and measured[0].status == LIMIT:
            break
        (result, steps, tallies), shown = measured, text
        options = options._replace(engine=result.engine)  # auto must not change engines along the way
        growth.append({"n": n, "words": len(result.tokens), "parses": result.count, "steps": steps})
        if steps > _MOST_STEPS_IN_A_FAMILY:
            break
    ranked = sorted(tallies.items(), key=lambda each: -each[1].steps)
    rules = [tally.to_dict(rule) for rule, tally in ranked]
    data = {
        "engine": result.engine,
        "status": result.status,
        "count": result.count,
        "sentence": shown,
        "steps": steps,
        "rules": rules,
    }
    titles = ["line", "steps", "tries", "successes", "failures", "gap lengths", "rule"]
    table = Table(titles, list(map(_row, rules[:_MOST_ROWS])), [rule.span for rule, _ in ranked])
    heat: dict[tuple[str, int], float] = defaultdict(float)
    for rule, tally in ranked:
        line = (rule.span.source.name, rule.line)
        heat[line] = max(heat[line], tally.steps / ranked[0][1].steps)
    ending = "before it was stopped" if result.status == LIMIT else f"for {counted(result.count, 'parse')}"
    summary = f'{result.engine} takes {counted(steps, "step")} on "{shortened(shown, 50)}", {ending}.'
    if not family:
        stop = [Finding("limit", share_ran_out(result.notes[-1]))] if result.status == LIMIT else []
        return Report(summary, stop, [table] * bool(rules), data, result.status, heat)
    is_cut_short = len(growth) < largest
    stops = [Finding("limit", f"The family was cut short after n={len(growth)}.")] * is_cut_short
    tables = [_plot(growth), table]
    return Report(
        f"{_trend(growth)}{summary}", stops, tables, {**data, "growth": growth}, result.status, heat
    )


def _measure(
    grammar: Grammar, sentence: str, options: Options, runner: Runner
) -> tuple[Result, int, dict[Rule, Tally]]:
    run, steps = runner.run(grammar, sentence, options._replace(max_parses=0, timeout=options.timeout / 2)), 0
    tallies: dict[Rule, Tally] = defaultdict(Tally)
    for event in run.events(clock_stops=False):
        steps += 1
        if event.rule:
            tallies[event.rule].count(event)
    if run.result.status == UNSUPPORTED:
        raise error_at(None, run.result.notes[-1])
    return run.result, steps, tallies


def _row(rule: dict[str, Any]) -> list[object]:
    gaps = rule["gaps"]
    lengths = f"{gaps['tried']:,}, mean {gaps['mean']:g}, to {gaps['longest']}" if gaps else ""
    counts = [f"{rule[key]:,}" for key in ("steps", "tries", "successes", "failures")]
    return [rule["line"], *counts, lengths, shortened(rule["rule"], 60)]


def _plot(growth: Sequence[dict[str, Any]]) -> Table:
    most = max(1, *(each["steps"] for each in growth))
    rows = [
        [
            each["n"],
            each["words"],
            figure(each["parses"]),
            f"{each['steps']:,}",
            "█" * (_BAR_WIDTH * each["steps"] // most) or "▏",
        ]
        for each in growth
    ]
    return Table(["n", "words", "parses", "steps", ""], rows)


def _trend(growth: Sequence[dict[str, Any]]) -> str:
    """Whichever of a power and an exponential fits the later members better."""
    points = [(each["n"], math.log(each["steps"])) for each in growth[1:] if each["steps"]][-6:]
    if len(points) < 3:
        return ""
    logs, fits = [log for _, log in points], []
    for xs in ([math.log(n) for n, _ in points], [float(n) for n, _ in points]):
        slope, intercept = linear_regression(xs, logs)
        fits.append((sum((slope * x + intercept - log) ** 2 for x, log in zip(xs, logs, strict=True)), slope))
    (power_error, power), (error, rate) = fits
    is_polynomial = power_error <= error or power < 2
    law = f"like n^{power:.1f}" if is_polynomial else f"about {math.exp(rate):.1f} times with each n"
    return f"From n={points[0][0]} to n={points[-1][0]}, steps grow {law}. "
