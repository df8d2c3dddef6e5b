"""The grammar that is written out: as it stands, with its gaps threaded, or with its empty rules unfolded."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.threading.nesting import most_nested
from engines.core.grammar.threading.translation import can_be_threaded, threaded
from engines.core.logic.terms import Term
from engines.core.search.settings import Settings
from engines.sax.translator.restrictions import check_fit, check_rules, needs_threads
from engines.sax.translator.unfolding import without_empties


class Prepared(NamedTuple):
    """`empty_parses` are the roots for the empty sentence, if the grammar has lost its rules for that."""

    grammar: Grammar
    starts: Sequence[Term]
    empty_parses: Sequence[Term] = ()


def prepared(grammar: Grammar, target: str, starts: Sequence[Term], settings: Settings) -> Prepared:
    """Raises `GapideError` with the rules that do not fit."""
    if target == "prolog" and needs_threads(grammar) and can_be_threaded(grammar):
        grammar = threaded(grammar, nesting(grammar, settings))
        assert grammar.threads
        starts = list(map(grammar.threads.start, starts))
    check_rules(grammar, target, settings)
    found = Prepared(grammar, starts)
    if target == "ghc":
        grammar, empty_parses = without_empties(grammar, starts)
        found = Prepared(grammar, starts, empty_parses)
    check_fit(grammar, target, settings)
    return found


def nesting(grammar: Grammar, settings: Settings) -> int | None:
    """How deep slashes may nest, if the grammar sets no limit."""
    return settings.laps if grammar.analysis.slash_rules and most_nested(grammar) == math.inf else None
