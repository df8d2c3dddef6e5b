"""Prediction for left sides: none is laid out that would put two symbols together as no form has them.

A tree is a series of shifts and reductions from left to right. So when a left side is laid out, it and the
symbol that its last stream was going to read stand together in a sentential form of the parse.
"""

from __future__ import annotations

from itertools import pairwise

from engines.core.grammar.adjacency import EDGE, Adjacency
from engines.core.grammar.rules import Gap
from engines.core.search.dotted.categories import VANISHED, WORD, Category
from engines.core.streams.states import Finish, State


class Neighbours:
    def __init__(self, adjacency: Adjacency) -> None:
        self._adjacency = adjacency

    def misfit(self, finish: Finish, ahead: Category | None) -> tuple[Category, Category | None] | None:
        """Two symbols that cannot be neighbours, if there are any. None is the end of the sentence."""
        symbols = finish.left.categories
        if finish.rule.is_context_free or symbols[0].name is VANISHED:
            return None
        pairs = (*pairwise(symbols), (symbols[-1], ahead))
        return next((pair for pair in pairs if not self._adjacency.allows(*map(self._mask, pair))), None)

    def can_begin_gap(self, state: State, category: Category) -> bool:
        """The symbol will follow whatever stands before the open gap on the left side."""
        adjacency = self._adjacency
        return all(
            adjacency.allows(adjacency.of_item(before), self._mask(category))
            for before, item in pairwise(state.rule.pattern)
            if state.gap and item.term is state.gap.term and type(item) is Gap and type(before) is not Gap
        )

    def _mask(self, category: Category | None) -> int:
        if category is None:
            return EDGE
        adjacency = self._adjacency
        return adjacency.of_word(category.word) if category.name is WORD else adjacency.of_name(category.name)
