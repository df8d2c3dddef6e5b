"""Picks the engine for `auto`: one that honours the grammar's controls and misses no parse."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from engines.core.budget import LimitReached
from engines.core.grammar.call_graph import changes_state, prints
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Goal, Rule
from engines.core.logic.errors import PrologError
from engines.core.search.engine import Search, procedural_obstacle, slash_obstacle
from engines.core.source import GapideError
from engines.registry import first_obstacle
from engines.top_down.search import blind_spot

# Work is counted in checks of the budget. Even the larger comes to less than a second.
_A_MOMENT, _A_WHILE = 1000, 30_000
_SEQUENTIAL = ("top-down", "shift-reduce", "rewrite", "chart", "sax")  # the others are never faster
_FASTEST = "it is the fastest, and misses no parse of this grammar"


class Candidate(NamedTuple):
    """One with `trial_work` is kept only if it gives a complete answer within that much work.

    If none does, the `exhaustive` one that found the most parses in its trial goes on.
    """

    engine: str
    reason: str
    trial_work: int = 0
    exhaustive: bool = False
    gaps: str = ""


class Choice(NamedTuple):
    """If choosing took a trial, `search` is the one that finished, and `printed` what its goals wrote."""

    candidate: Candidate
    search: Search | None = None
    printed: str = ""


def choose(
    ranked: list[Candidate], new_search: Callable[[Candidate, Callable[[str], object]], Search]
) -> Choice:
    """Give each candidate its trial. `new_search` makes a quiet search, given where its goals write."""
    *on_trial, fallback = ranked
    most_found = 0
    for candidate in on_trial:
        printed: list[str] = []
        search = new_search(candidate, printed.append)
        search.doubt_beforehand()
        if search.doubts():
            continue
        if _finishes(search, candidate.trial_work) and not search.doubts():
            return Choice(candidate, search, "".join(printed))
        if candidate.exhaustive and not search.doubts() and search.parses.count > most_found:
            fallback, most_found = candidate, search.parses.count
    return Choice(fallback)


def _finishes(search: Search, work: int) -> bool:
    with search.prolog.budget.capped(work):
        try:
            for _ in search.explore():
                pass
        except (LimitReached, PrologError, GapideError):
            return search.parses.has_enough
    return True


def candidates(grammar: Grammar, length: int) -> list[Candidate]:
    """In order of preference, for a sentence of this length. The last is not on trial."""
    ranked = grammar.derived("auto", lambda: _ranked(grammar))
    return [each._replace(trial_work=each.trial_work and each.trial_work + length) for each in ranked]


def _ranked(grammar: Grammar) -> list[Candidate]:
    analysis = grammar.analysis
    if analysis.is_context_free and not analysis.cut_rules and not any(map(_needs_one_engine, grammar.rules)):
        return _without_gaps(grammar)  # without importing every engine to ask it
    able = [engine for engine in _SEQUENTIAL if first_obstacle(engine, grammar) is None]
    has_bottom_up_cuts = analysis.left_cut_rules or any(rule.committed for rule in analysis.cut_rules)
    if has_bottom_up_cuts and "shift-reduce" in able:
        return [Candidate("shift-reduce", "it honours cuts on the left side and on whole rules")]
    if analysis.cut_rules and "top-down" in able:
        return [Candidate("top-down", "it gives cuts their Prolog meaning")]
    if analysis.cut_rules and "shift-reduce" in able:
        return [Candidate("shift-reduce", "no other engine that can run this grammar honours its cuts")]
    if len(able) < 2:
        return [Candidate(able[0] if able else _SEQUENTIAL[0], "no other engine can run this grammar")]
    if "top-down" not in able:
        last = "shift-reduce" if "shift-reduce" in able and not analysis.has_goals else "rewrite"
        return [*_exhaustive_trials(grammar, able), Candidate(last, "it finds every parse, given the time")]
    if blind_spot(grammar):
        fallback = Candidate("top-down", "no exhaustive engine gave a complete answer quickly")
        return [*_exhaustive_trials(grammar, able), fallback]
    return [Candidate("top-down", _FASTEST)]


def _needs_one_engine(rule: Rule) -> bool:
    return bool(slash_obstacle(rule) or procedural_obstacle(rule))


def _exhaustive_trials(grammar: Grammar, able: list[str]) -> list[Candidate]:
    """Goals are written for Prolog's order of binding, so they keep a grammar from shift-reduce."""
    reason = "it finds every parse, which not every engine does with these rules"
    trials = [
        Candidate("sax", reason, _A_MOMENT, gaps="words"),
        Candidate("shift-reduce", reason, _A_WHILE, True),
        Candidate("sax", f"with gaps=any {reason}", _A_MOMENT, gaps="any"),
        Candidate("rewrite", reason, _A_WHILE, True),
    ]
    barred = "shift-reduce" if grammar.analysis.has_goals else None
    return [each for each in trials if each.engine in able and each.engine != barred]


def _without_gaps(grammar: Grammar) -> list[Candidate]:
    """A chart on trial is passed over if it may run a test too early."""
    analysis = grammar.analysis
    chart = Candidate("chart", "it shares work between parses, and misses none")
    if grammar.has_features or (
        analysis.left_recursive and not analysis.has_arguments and not analysis.has_goals
    ):
        return [chart]
    if not analysis.has_arguments and not analysis.has_goals:
        return [Candidate("top-down", _FASTEST, _A_MOMENT), chart]
    if analysis.has_goals and (changes_state(grammar) or prints(grammar, Goal)):
        return [Candidate("top-down", "it runs goals with effects in Prolog's order")]
    is_for_prolog = analysis.has_goals and not analysis.left_recursive
    return [
        Candidate("top-down", _FASTEST, _A_WHILE if is_for_prolog else _A_MOMENT),
        chart._replace(trial_work=_A_WHILE),
        Candidate("top-down", "the chart gave no complete answer quickly"),
    ]
