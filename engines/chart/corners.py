"""Which categories can begin with which, and which can come before a word. Sets are bit masks."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable

from engines.chart.items import is_symbol
from engines.grammar.analysis import symbol_key
from engines.grammar.grammar import Grammar
from engines.grammar.measures import leading, least_costs, reachable
from engines.grammar.rules import Item, Items, Nested, Nonterminal, Terminal
from engines.logic.terms import Indicator, indicator
from engines.recursion import Recursive, unwind

EVERYTHING = -1
_Edges = dict[Hashable, set[Hashable]]


class Corners:
    """A word's key is None for a variable, which stands for any word. A gap counts as empty."""

    def __init__(self, grammar: Grammar) -> None:
        rules = grammar.rules
        used = [item for rule in rules for item in rule.right_items if isinstance(item, Nonterminal)]
        names = dict.fromkeys([*grammar.rules_by_head, *(item.name for item in used)])
        self.gap_names = {indicator(item.slash) for item in used if item.slash is not None}
        names.update(dict.fromkeys(sorted(self.gap_names)))
        self.names = list(names)
        self.bits: dict[Hashable, int] = {name: 1 << number for number, name in enumerate(names)}
        self.nullable = _nullable(grammar, self.gap_names)
        self._nullable_mask = self.mask(self.nullable)
        self._first: _Edges = {}  # from a head to the symbols that can begin it
        self._begins: _Edges = {}  # the reverse
        self._last: _Edges = {}
        self._before: _Edges = {}  # from a symbol to those that can stand just before it in a rule
        for rule in rules:
            for item in leading(rule.right, self._can_be_empty)[0]:
                if is_symbol(item):
                    self._first.setdefault(rule.head_name, set()).add(symbol_key(item))
                    self._begins.setdefault(symbol_key(item), set()).add(rule.head_name)
            self._last.setdefault(rule.head_name, set()).update(unwind(self._neighbours(rule.right, set())))
        self._corners: dict[Hashable, int] = {}
        self._endings: dict[Hashable, int] = {}
        self._around: dict[Hashable, tuple[int, int]] = {}

    def mask(self, keys: Iterable[Hashable]) -> int:
        return sum(self.bits[key] for key in set(keys) if key in self.bits)

    def corners(self, name: Indicator) -> int:
        """A category and all that can begin it."""
        if name not in self._corners:
            self._corners[name] = self.mask(reachable([name], self._first))
        return self._corners[name]

    def at_end(self, starts: Iterable[Indicator]) -> tuple[int, int]:
        """Like `around`, for the end of the sentence."""
        return self._nullable_mask, self.mask(reachable(list[Hashable](starts), self._last))

    def around(self, word: Hashable) -> tuple[int, int]:
        """The categories that can start just before a word, and those that can end there."""
        if word is None:
            return EVERYTHING, EVERYTHING
        if word not in self._around:
            starting, ending = reachable([word, None], self._begins), 0
            for symbol in starting:
                ending |= self._endings_before(symbol)
            self._around[word] = (self.mask(starting) | self._nullable_mask, ending)
        return self._around[word]

    def _endings_before(self, symbol: Hashable) -> int:
        if symbol not in self._endings:
            self._endings[symbol] = self.mask(reachable(self._before.get(symbol, ()), self._last))
        return self._endings[symbol]

    def _can_be_empty(self, item: Item) -> bool:
        return item.name in self.nullable if isinstance(item, Nonterminal) else not isinstance(item, Terminal)

    def _neighbours(self, items: Items, lasts: set[Hashable]) -> Recursive[set[Hashable]]:
        """Record what stands before each item. Gives the nonterminals that can end the items."""
        for item in items:
            if isinstance(item, Nested):
                after_branches: set[Hashable] = set()
                for branch in item.branches:
                    after_branches |= yield self._neighbours(branch, lasts)
                lasts = after_branches
            elif is_symbol(item):
                if lasts:
                    self._before.setdefault(symbol_key(item), set()).update(lasts)
                own: set[Hashable] = {item.name} if isinstance(item, Nonterminal) else set()
                lasts = lasts | own if self._can_be_empty(item) else own
        return lasts


def _nullable(grammar: Grammar, gap_names: set[Indicator]) -> set[Indicator]:
    if not gap_names and all(any(map(is_symbol, rule.right)) for rule in grammar.rules):
        return set()
    return set(
        least_costs(grammar.rules, lambda item: math.inf if isinstance(item, Terminal) else 0, gap_names)
    )
