"""Which symbols can stand side by side in a sentential form, going by their names. Sets are bit masks.

It errs on one side only. The first form is the start symbol between two edges, and a rule makes no new
pair but those in its right side, set in whatever can stand around its left side and at the ends of its gaps.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from engines.core.budget import Budget
from engines.core.grammar.analysis import word_key
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import (
    ByClauses,
    Dynamic,
    Gap,
    Item,
    Items,
    Nested,
    Nonterminal,
    Rule,
    Terminal,
)
from engines.core.logic.terms import Indicator, Term, deref, indicator
from engines.core.recursion import Recursive, unwind

EDGE, _OTHER_WORD = 1, 2  # either end of a form; any word that only context-free rules name
_RULES_BETWEEN_CHECKS = 256


class _Filling(NamedTuple):
    """What a gap can begin and end with."""

    firsts: int
    lasts: int
    can_be_empty: bool


def without_idle_gaps(rule: Rule) -> tuple[Items, Items]:
    """Its two sides. A gap that is passed on at the same end of both makes the same parse if it is empty."""
    left, right = rule.pattern, rule.right
    for end, rest in ((0, slice(1, None)), (-1, slice(-1))):
        while left and right and type(left[end]) is type(right[end]) is Gap:
            if left[end].term is not right[end].term or left[end].term in rule.read_gaps:
                break
            left, right = left[rest], right[rest]
    return left, right


class Adjacency:
    """`live` has the rules whose left side may occur in a form."""

    def __init__(self, grammar: Grammar, starts: Sequence[Indicator], budget: Budget) -> None:
        wide = (rule for rule in grammar.rules if not rule.is_context_free)
        items = (item for rule in wide for item in rule.pattern + rule.right_items)
        words = dict.fromkeys(word_key(item.term) for item in items if isinstance(item, Terminal))
        self._words = {key: 4 << at for at, key in enumerate(words)}
        self._any_word = sum(self._words.values()) | _OTHER_WORD
        items = (item for rule in grammar.rules for item in rule.pattern + rule.right_items)
        names = dict.fromkeys([*starts, *(item.name for item in items if isinstance(item, Nonterminal))])
        self._names = {name: 4 << at for at, name in enumerate(names, len(words))}
        self._anything = (4 << len(words) + len(names)) - 1
        self._after = dict.fromkeys(_bits(self._anything), 0)
        self._before = dict(self._after)
        self._changed = 0
        self.live: set[Rule] = set()
        for start in starts:
            self._join(EDGE, self._names[start])
            self._join(self._names[start], EDGE)
        self._close(grammar.rules, budget)

    def of_word(self, key: Hashable) -> int:
        return self._any_word if key is None else self._words.get(key, _OTHER_WORD)

    def of_name(self, name: Indicator) -> int:
        return self._names.get(name, 0)

    def of_item(self, item: Item) -> int:
        if isinstance(item, Nonterminal):
            return self._names[item.name]
        return self.of_word(word_key(item.term)) if isinstance(item, Terminal) else self._anything

    def allows(self, first: int, second: int) -> bool:
        return bool(_union(self._after, first) & second)

    def allows_sentence(self, words: Iterable[Term]) -> bool:
        masks = [EDGE, *(self.of_word(word_key(deref(word))) for word in words), EDGE]
        return all(self.allows(*pair) for pair in pairwise(masks))

    def inside(self, left: Items, at: int) -> int:
        """The symbols that the gap at this index of a left side can hold."""
        held = self._anything
        for steps, others in ((self._after, left[:at]), (self._before, left[at + 1 :])):
            for item in others:
                if not isinstance(item, Gap):
                    held &= _reach(steps, self.of_item(item))
        return held

    def _close(self, rules: Sequence[Rule], budget: Budget) -> None:
        users: dict[int, list[Rule]] = {}
        for rule in rules:
            for item in rule.pattern:
                for bit in () if isinstance(item, Gap) else _bits(self.of_item(item)):
                    users.setdefault(bit, []).append(rule)
        pending, done = list(rules), 0
        while pending:
            self._changed = 0
            for rule in pending:
                if not (done := done + 1) % _RULES_BETWEEN_CHECKS:
                    budget.check()
                self._apply(rule)
            pending = list(dict.fromkeys(rule for bit in _bits(self._changed) for rule in users.get(bit, ())))

    def _apply(self, rule: Rule) -> None:
        left, right = without_idle_gaps(rule)
        # For each place in the left side, what can follow the item before it and precede the item after it.
        followers = [self._anything, *(self._beside(self._after, item) for item in left)]
        leaders = [*(self._beside(self._before, item) for item in left), self._anything]
        fillings: dict[Term, _Filling] = {}
        for at, item in enumerate(left):
            if isinstance(item, Gap):
                following = self.of_item(left[at + 1]) if left[at + 1 :] else self._anything
                fillings[item.term] = _Filling(
                    followers[at], leaders[at + 1], bool(followers[at] & following)
                )
            elif not (followers[at] & self.of_item(item) and followers[at + 1]):
                return
        self.live.add(rule)
        self._join(unwind(self._read(right, leaders[0], fillings)), followers[-1])

    def _beside(self, steps: dict[int, int], item: Item) -> int:
        return self._anything if isinstance(item, Gap) else _union(steps, self.of_item(item))

    def _read(self, items: Items, lasts: int, fillings: dict[Term, _Filling]) -> Recursive[int]:
        """Join the items on to `lasts`, and give what they can end with."""
        for item in items:
            if isinstance(item, Nested):
                ends = 0
                for branch in item.branches:
                    ends |= yield self._read(branch, lasts, fillings)
                lasts = ends
            elif isinstance(item, Gap):
                filling = fillings[item.term]
                self._join(lasts, filling.firsts)
                lasts = filling.lasts | lasts * filling.can_be_empty
            elif isinstance(item, (Terminal, Nonterminal)):
                self._join(lasts, lasts := self.of_item(item))
        return lasts

    def _join(self, firsts: int, seconds: int) -> None:
        for steps, sources, targets in ((self._after, firsts, seconds), (self._before, seconds, firsts)):
            for bit in _bits(sources):
                if targets & ~steps[bit]:
                    steps[bit] |= targets
                    self._changed |= bit


def adjacency_of(grammar: Grammar, starts: Sequence[Term], budget: Budget) -> Adjacency | None:
    """None if some rule makes symbols that it does not name."""
    analysis, names = grammar.analysis, tuple(map(indicator, starts))
    if analysis.rules_with(Dynamic, ByClauses) or any(rule.read_gaps for rule in analysis.gap_rules):
        return None
    return grammar.derived(("adjacency", names), lambda: Adjacency(grammar, names, budget))


def _bits(mask: int) -> Iterator[int]:
    while mask:
        yield (bit := mask & -mask)
        mask ^= bit


def _union(steps: dict[int, int], mask: int) -> int:
    union = 0
    for bit in _bits(mask):
        union |= steps[bit]
    return union


def _reach(steps: dict[int, int], mask: int) -> int:
    """What lies one or more steps away, short of the edge."""
    reached = 0
    while mask := _union(steps, mask) & ~reached & ~EDGE:
        reached |= mask
    return reached
