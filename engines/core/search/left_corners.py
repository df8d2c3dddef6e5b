"""Which categories can begin with which, and which can come before a word. Sets are bit masks."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from itertools import chain, pairwise
from operator import itemgetter
from typing import Any

from engines.core.grammar.analysis import symbol_key
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.right_sides import leading, neighbours
from engines.core.grammar.rules import Item, Nonterminal, Rule, Terminal
from engines.core.graphs import components, gathered
from engines.core.logic.terms import Indicator, indicator

EVERYTHING = -1
_Edges = dict[Hashable, list[Hashable]]


class LeftCorners:
    """A word's key is None for a variable, which stands for any word. A gap counts as empty."""

    def __init__(self, grammar: Grammar) -> None:
        slashed = [
            item
            for rule in grammar.analysis.elaborate_rules
            if rule.has_slash
            for item in rule.right_items
            if isinstance(item, Nonterminal)
        ]
        names: dict[Any, None] = dict.fromkeys([*grammar.rules_by_head, *grammar.used])
        names.update(dict.fromkeys(sorted(grammar.nonterminals - names.keys())))
        self.gap_names = {indicator(item.slash) for item in slashed if item.slash is not None}
        names.update(dict.fromkeys(sorted(self.gap_names)))
        self.names: list[Indicator] = list(names)
        self.bits: dict[Hashable, int] = {name: 1 << number for number, name in enumerate(names)}
        self.nullable = grammar.analysis.needing_nothing(self.gap_names)
        self._nullable_mask = _union(self.bits, self.nullable)
        self._first: _Edges = defaultdict(list)  # from a head to the nonterminals that can begin it
        self._last: _Edges = defaultdict(list)
        self._begins: _Edges = defaultdict(list)  # from a symbol to the heads that it can begin
        self._before: _Edges = defaultdict(list)  # from a symbol to what can stand just before it in a rule
        self._link_bare([] if self.nullable else [rule for rule in grammar.rules if rule.is_bare])
        for rule in grammar.rules if self.nullable else grammar.analysis.elaborate_rules:
            self._link(rule)
        downwards = components(self._first)
        self._corners = gathered(self._first, self.bits, downwards)
        self._endings = gathered(self._last, self.bits, components(self._last))
        self.of_headless = self._corners.get(None, 0)
        upwards = [group for group in reversed(downwards) if group != [None]]
        self._starting = gathered(self._begins, self.bits, upwards)
        self._ending_before = gathered(
            self._begins, {name: self._ends_just_before(name) for name in names}, upwards
        )
        self._around: dict[Hashable, tuple[int, int]] = {}

    def _link(self, rule: Rule) -> None:
        head = rule.head_name
        for item in leading(rule.right, self._can_be_empty)[0]:
            if isinstance(item, Nonterminal):
                self._first[head].append(item.name)
            if isinstance(item, (Nonterminal, Terminal)):
                self._begins[symbol_key(item)].append(head)
        for item, next_item in neighbours(rule.right, self._can_be_empty):
            if isinstance(item, Nonterminal):
                (self._before[symbol_key(next_item)] if next_item else self._last[head]).append(item.name)

    def _link_bare(self, rules: list[Rule]) -> None:
        """As `_link` does where nothing can be empty, only faster, and with each link made once."""
        first, last, begins, before = self._first, self._last, self._begins, self._before
        heads, rights = [rule.head_name for rule in rules], [rule.keys for rule in rules]
        for head, key in dict.fromkeys(zip(heads, map(itemgetter(0), rights), strict=True)):
            begins[key].append(head)
            if type(key) is tuple:
                first[head].append(key)
        for head, key in dict.fromkeys(zip(heads, map(itemgetter(-1), rights), strict=True)):
            if type(key) is tuple:
                last[head].append(key)
        for key, following in dict.fromkeys(chain.from_iterable(map(pairwise, rights))):
            if type(key) is tuple:
                before[following].append(key)

    def corners(self, names: Iterable[Indicator]) -> int:
        """The categories and all that can begin them."""
        return _union(self._corners, names)

    def names_in(self, mask: int) -> list[Indicator]:
        names = []
        while mask:
            names.append(self.names[mask.bit_length() - 1])
            mask ^= 1 << mask.bit_length() - 1
        return names

    def at_end(self, starts: Iterable[Indicator]) -> tuple[int, int]:
        """Like `around`, for the end of the sentence."""
        return self._nullable_mask, _union(self._endings, starts)

    def around(self, word: Hashable) -> tuple[int, int]:
        """The categories that can start just before a word, and those that can end there."""
        if word is None:
            return EVERYTHING, EVERYTHING
        if word not in self._around:
            heads = [*self._begins.get(word, ()), *self._begins.get(None, ())]
            adjacent = self._ends_just_before(word) | self._ends_just_before(None)
            ending = _union(self._ending_before, heads) | adjacent
            self._around[word] = (_union(self._starting, heads) | self._nullable_mask, ending)
        return self._around[word]

    def _ends_just_before(self, symbol: Hashable) -> int:
        return _union(self._endings, self._before.get(symbol, ()))

    def _can_be_empty(self, item: Item) -> bool:
        return item.name in self.nullable if isinstance(item, Nonterminal) else not isinstance(item, Terminal)


def _union(masks: Mapping[Hashable, int], keys: Iterable[Hashable]) -> int:
    union = 0
    for key in keys:
        union |= masks.get(key, 0)
    return union
