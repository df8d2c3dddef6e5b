"""Picks the engine for `auto`: one that honours the grammar's controls and misses no parse."""

from __future__ import annotations

from typing import NamedTuple

from engines.grammar.grammar import Grammar
from engines.grammar.rules import ByClauses, Conditional, Dynamic
from engines.registry import ENGINE_NAMES, first_obstacle
from engines.top_down.search import blind_spot

# Work is counted in checks of the budget. Even the larger comes to less than a second.
_A_MOMENT, _A_WHILE = 1000, 30_000
_FASTEST = "it is the fastest, and misses no parse of this grammar"


class Candidate(NamedTuple):
    """One with `trial_work` is kept only if it gives a complete answer within that much work.

    If none does, the `exhaustive` one that found the most parses in its trial goes on.
    """

    engine: str
    reason: str
    trial_work: int = 0
    exhaustive: bool = False


def candidates(grammar: Grammar, length: int) -> list[Candidate]:
    """In order of preference, for a sentence of this length. The last is not on trial."""
    ranked = grammar.derived("auto", lambda: _ranked(grammar))
    return [each._replace(trial_work=each.trial_work and each.trial_work + length) for each in ranked]


def _ranked(grammar: Grammar) -> list[Candidate]:
    """Goals are written for Prolog's order of binding, so they keep a grammar from the bottom-up engines."""
    analysis = grammar.analysis

    def can_run(engine: str) -> bool:
        return first_obstacle(engine, grammar) is None

    has_bottom_up_cuts = analysis.left_cut_rules or any(rule.committed for rule in analysis.cut_rules)
    if has_bottom_up_cuts and can_run("shift-reduce"):
        return [Candidate("shift-reduce", "it honours cuts on the left side and on whole rules")]
    if not can_run("top-down"):
        able = next(filter(can_run, ENGINE_NAMES), ENGINE_NAMES[0])
        return [Candidate(able, "it is the fastest that can run this grammar")]
    if analysis.cut_rules:
        return [Candidate("top-down", "it gives cuts their Prolog meaning")]
    if blind_spot(grammar):
        exhaustive = ["rewrite"] if analysis.has_goals else ["shift-reduce", "rewrite"]
        reason = "it finds every parse, which top-down may not with these gaps"
        trials = [Candidate(engine, reason, _A_WHILE, True) for engine in exhaustive if can_run(engine)]
        return [*trials, Candidate("top-down", "no exhaustive engine gave a complete answer quickly")]
    if (
        analysis.has_goals
        or analysis.rules_with(Dynamic, ByClauses, Conditional)
        or not analysis.is_context_free
    ):
        return [Candidate("top-down", _FASTEST)]
    chart = Candidate("chart", "it shares work between parses, and misses none")
    if grammar.has_features or (analysis.left_recursive and not analysis.has_arguments):
        return [chart]
    first = Candidate("top-down", _FASTEST, _A_MOMENT)
    if not analysis.has_arguments:
        return [first, chart]
    return [
        first,
        chart._replace(trial_work=_A_WHILE),
        Candidate("top-down", "the chart gave no complete answer quickly"),
    ]
