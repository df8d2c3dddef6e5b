"""The states of a grammar with no argument, goal or empty rule: a tree of its right sides, grown on demand.

They are those of `ChartAutomaton` with shared prefixes, without the dotted rules that only a listener needs.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

from engines.chart.states import ChartAutomaton, State
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Rule
from engines.core.search.dotted.automaton import RuleSet, filed_under
from engines.core.search.dotted.categories import Category, category_key
from engines.core.search.dotted.mover import DottedRule, Mover
from engines.core.search.dotted.positions import Position


class PlainAutomaton(ChartAutomaton):
    """A state files whole rules by their next symbol."""

    def file_rules(self, grammar: Grammar, mover: Mover) -> None:
        self._by_head: dict[str, Category] = {}
        self.all_rules = self._state(grammar.rules, ())

    def move(self, rules: RuleSet[State], category: Category | None) -> Sequence[State]:
        moves = rules.moves.get(category)
        if moves is None:
            assert category and isinstance(rules, State)
            moved = filed_under(category, rules.by_name, rules.by_word)
            moves = rules.moves[category] = [self._state(moved, (*rules.path, category))] if moved else ()
            self.size += 1 + len(moved)
        return moves

    def _state(self, rules: Sequence[Any], path: tuple[Category | None, ...]) -> State:
        state, dot, bits = State(None, path), len(path), self.corners.bits
        by_name: dict[Any, list[Any]] = state.by_name
        by_word: dict[Hashable, list[Any]] = state.by_word
        head: Hashable = None
        for rule in rules:
            if rule.head_name is not head:  # the rules of a head mostly come together
                head = rule.head_name
                state.heads |= bits[head]
            if dot == len(rule.keys):
                state.finish(self._made(rule), DottedRule(Position(0, rule, None, None)))
            elif type(key := rule.keys[dot]) is str:
                by_word.setdefault(key, []).append(rule)
            elif key in by_name:
                by_name[key].append(rule)
            else:
                by_name[key] = [rule]
                state.wanted |= bits[key]

        return state

    def _made(self, rule: Rule) -> Category:
        assert rule.head_name
        name = rule.head_name[0]
        if name not in self._by_head:
            self._by_head[name] = self.categories[category_key(name, False)]
        return self._by_head[name]
