"""What the rewrite search may leave out without losing a parse."""

import math
from collections import Counter
from collections.abc import Hashable, Sequence
from itertools import pairwise

from engines.core.grammar.analysis import gap_counts, symbol_key, word_key
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.right_sides import least
from engines.core.grammar.rules import Gap, Item, Nonterminal, Rule, Terminal
from engines.core.logic.terms import Term, deref
from engines.rewrite.relation import Node


class Invariants:
    """What every rewrite by this grammar keeps."""

    def __init__(self, grammar: Grammar) -> None:
        self.analysis = analysis = grammar.analysis
        rules = grammar.rules
        # No rule swaps the contents of two gaps.
        self.keeps_order = all(_keeps_order(rule) for rule in analysis.gap_rules)
        # No rule puts anything between two symbols that it does not rewrite.
        self.keeps_neighbours = self.keeps_order and all(map(_is_anchored, rules))
        # Nonterminals that are only ever rewritten alone. Doing so at once, leftmost first, loses nothing.
        self.independent: set[Hashable] = set(grammar.rules_by_head)
        for rule in rules:
            if not rule.is_context_free:
                self.independent -= {symbol_key(item) for item in rule.pattern}
        if any(map(_depends_on_gap_contents, analysis.gap_rules)):
            self.independent = set()
        self.weightless = _weightless(rules) if not analysis.deletes_gaps else None
        self.least_words: dict[Hashable, float] = {
            item.name: analysis.least_words(item)
            for rule in rules
            for item in rule.left + rule.right_items
            if isinstance(item, Nonterminal)
        }


def _keeps_order(rule: Rule) -> bool:
    left = [item.term for item in rule.pattern if isinstance(item, Gap)]
    right = [item.term for item in rule.right_items if isinstance(item, Gap) and item.term in left]
    return len(left) < 2 or left == right


def _is_anchored(rule: Rule) -> bool:
    is_gap = [True, *(isinstance(item, Gap) for item in rule.pattern), True]
    return not any(first and second for first, second in pairwise(is_gap))


def _depends_on_gap_contents(rule: Rule) -> bool:
    left, right = gap_counts(rule.pattern), gap_counts(rule.right_items)
    return any(count > 1 or right[gap] > 1 or gap in rule.observed_gaps for gap, count in left.items())


def _weightless(rules: list[Rule]) -> set[Hashable] | None:
    """Nonterminals to leave uncounted so that no rule shortens a form, or None if there is no such set."""
    found: set[Hashable] = set()

    def weight(item: Item) -> bool:
        return isinstance(item, Terminal) or (isinstance(item, Nonterminal) and item.name not in found)

    changed = True
    while changed:
        changed = False
        for rule in rules:
            while sum(map(weight, rule.pattern)) > least(rule.right, weight):
                counted = [item for item in rule.pattern if isinstance(item, Nonterminal) and weight(item)]
                if not counted:
                    return None
                found.add(counted[-1].name)
                changed = True
    return found


class Target:
    """Tells whether a form can still become one sentence."""

    def __init__(self, invariants: Invariants, words: list[Term]) -> None:
        self._invariants = invariants
        self._keys = [word_key(deref(word)) for word in words]
        self._counts = Counter(self._keys)
        self._has_variables = None in self._counts

    def is_lasting(self, node: Node) -> bool:
        return node.is_word and self._invariants.analysis.is_lasting_word(node.key)

    def is_possible(self, item: Item) -> bool:
        if not isinstance(item, Terminal) or self._has_variables:
            return True
        key = symbol_key(item)
        return key is None or key in self._counts or not self._invariants.analysis.is_lasting_word(key)

    def is_too_long(self, form: Sequence[Node], settled: int) -> bool:
        invariants, room = self._invariants, len(self._keys) - settled
        least_words = invariants.least_words
        if (
            sum(
                self.is_lasting(node) if node.is_word else least_words.get(node.key, math.inf)
                for node in form
            )
            > room
        ):
            return True
        weightless = invariants.weightless
        return (
            weightless is not None and sum(node.is_word or node.key not in weightless for node in form) > room
        )

    def can_be_reached(self, form: Sequence[Node], settled: int) -> bool:
        """`settled` words of the sentence come before the form."""
        if self.is_too_long(form, settled):
            return False
        if self._has_variables:
            return True
        if not self._invariants.keeps_order:
            needed = Counter(node.key for node in form if self.is_lasting(node) and node.key is not None)
            return needed <= self._counts
        return self._holds_in_order(form, settled)

    def _holds_in_order(self, form: Sequence[Node], at: int) -> bool:
        keys, joined = self._keys, self._invariants.keeps_neighbours
        stretches: list[list[Hashable]] = [[]]
        for node in form:
            if self.is_lasting(node):
                stretches[-1].append(node.key)
            if not joined or not self.is_lasting(node):
                stretches.append([])
        *inner, last = stretches
        end = len(keys) - len(last)
        for stretch in filter(None, inner):
            while at + len(stretch) <= end and not self._stands_at(stretch, at):
                at += 1
            at += len(stretch)
        return at <= end and self._stands_at(last, end)

    def _stands_at(self, stretch: list[Hashable], at: int) -> bool:
        return all(key is None or key == self._keys[place] for place, key in enumerate(stretch, at))
