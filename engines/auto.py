"""Picks the engine for `auto`: one that honours the grammar's controls and misses no parse."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from engines.grammar.grammar import Grammar
from engines.registry import ENGINE_NAMES, first_obstacle
from engines.top_down.search import blind_spot


class Candidate(NamedTuple):
    """One that is `on_trial` is kept only if it gives a complete answer within a fixed amount of work."""

    engine: str
    reason: str
    on_trial: bool = False


def candidates(grammar: Grammar) -> Iterator[Candidate]:
    """In order of preference. The last is not on trial."""
    analysis = grammar.analysis

    def can_run(engine: str) -> bool:
        return first_obstacle(engine, grammar) is None

    has_bottom_up_cuts = analysis.left_cut_rules or any(rule.committed for rule in analysis.cut_rules)
    if has_bottom_up_cuts and can_run("shift-reduce"):
        yield Candidate("shift-reduce", "it honours cuts on the left side and on whole rules")
    elif can_run("top-down") and analysis.cut_rules:
        yield Candidate("top-down", "it gives cuts their Prolog meaning")
    elif can_run("top-down") and not blind_spot(grammar):
        yield Candidate("top-down", "it is the fastest, and misses no parse of this grammar")
    elif analysis.cut_rules and can_run("shift-reduce"):
        yield Candidate("shift-reduce", "it honours the cuts, and top-down cannot run this grammar")
    else:
        yield from _exhaustive_first([engine for engine in ENGINE_NAMES if can_run(engine)])


def _exhaustive_first(able: list[str]) -> Iterator[Candidate]:
    if not able:
        yield Candidate(ENGINE_NAMES[0], "")
    elif able[0] == "top-down":
        for engine in able[1:]:
            yield Candidate(engine, "it misses no parse, as top-down might with these gaps", on_trial=True)
        yield Candidate("top-down", "no exhaustive engine gave a complete answer quickly")
    else:
        yield Candidate(able[0], "it misses no parse, and top-down cannot run this grammar")
