"""A shortcut: which rules can get past the next word."""

import math
from collections.abc import Hashable, Sequence
from functools import cached_property

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.right_sides import leading
from engines.core.grammar.rules import Choice, Delayed, Goal, Item, Nonterminal, Rule, Terminal
from engines.core.logic.terms import Indicator, Var, indicator
from engines.core.search.symbol_lists import UNUSUAL

_ANYTHING, _ANY_WORD = object(), object()


class Lookahead:
    """A rule that could do anything at all before reading a word (a goal, a cut, a gap) is always kept."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._viable: dict[Hashable, dict[Indicator, list[Rule]]] = {}

    def rules_for(self, name: Indicator, key: Hashable) -> Sequence[Rule]:
        """`key` is that of the next cell, which is None at the end of the input."""
        if key is UNUSUAL or type(key) is tuple:
            return self._grammar.rules_by_head.get(name, ())
        if key is not None and key not in self._starters:
            key = _ANY_WORD
        if key not in self._viable:
            self._viable[key] = self._starting_with(
                [_ANYTHING] if key is None else [key, _ANY_WORD, _ANYTHING]
            )
        return self._viable[key].get(name, ())

    def _starting_with(self, pending: list[Hashable]) -> dict[Indicator, list[Rule]]:
        found: dict[Indicator, set[Rule]] = {}
        while pending:
            for rule in self._starters.get(pending.pop(), ()):
                assert rule.head
                if rule.head.name not in found:
                    pending.append(rule.head.name)
                found.setdefault(rule.head.name, set()).add(rule)
        return {name: sorted(rules, key=self._order.__getitem__) for name, rules in found.items()}

    @cached_property
    def _order(self) -> dict[Rule, int]:
        return {rule: at for at, rule in enumerate(self._grammar.rules)}

    @cached_property
    def _starters(self) -> dict[Hashable, list[Rule]]:
        starters: dict[Hashable, list[Rule]] = {}
        for rule in self._grammar.rules:
            for key in self._words_looked_up(rule) or self._first_keys(rule):
                starters.setdefault(key, []).append(rule)
        return starters

    def _first_keys(self, rule: Rule) -> set[Hashable]:
        assert rule.head
        analysis = self._grammar.analysis
        items, can_be_empty = leading(rule.right, lambda item: isinstance(item, Delayed))
        is_recursive = rule.head.name in analysis.left_recursive
        if can_be_empty or (is_recursive and analysis.least_words(rule.head) == math.inf):
            return {_ANYTHING}
        return {_first_key(item) for item in items if not isinstance(item, (Choice, Delayed))}

    def _words_looked_up(self, rule: Rule) -> set[Hashable]:
        """For a rule that opens with `[W], {noun(W)}`, the words that the lexicon lists."""
        match rule.right:
            case (Terminal(term=Var() as word), Goal(syntax=goals), *_) if self._has_fixed_clauses:
                goal = goals.operands(",")[0].term
            case _:
                return set()
        if type(goal) is not tuple or not (lexicon := self._grammar.program.predicates.get(indicator(goal))):
            return set()
        position = next((at for at, argument in enumerate(goal) if argument is word), None)
        words = [clause.head[position] for clause in lexicon.clauses] if position else []
        return set(words) if all(type(each) in (str, int) for each in words) else set()

    @cached_property
    def _has_fixed_clauses(self) -> bool:
        return all("assert" not in each.text for each in self._grammar.sources.values())


def _first_key(item: Item) -> Hashable:
    if isinstance(item, Terminal):
        key: Hashable = item.term if type(item.term) in (str, int) else _ANY_WORD
        return key
    return item.name if isinstance(item, Nonterminal) else _ANYTHING
