"""A shortcut for context-free grammars: which symbols can ever stand side by side on the stack."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable

from engines.core.grammar.analysis import symbol_key
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.nullables import nullables_of
from engines.core.grammar.right_sides import least, neighbours
from engines.core.grammar.rules import Item, Nonterminal, Rule, is_symbol
from engines.core.graphs import on_cycles, reachable
from engines.core.search.symbol_lists import UNUSUAL

_ANY_WORD = object()


def neighbours_for(grammar: Grammar) -> Neighbours | None:
    """None also for cuts and cycles, since skipping dead ends would skip the notes about them."""
    analysis = grammar.analysis
    is_plain = analysis.is_context_free and not analysis.cut_rules and not _has_unit_cycle(grammar)
    return Neighbours(grammar) if is_plain else None


class Neighbours:
    """The top of the stack is never reduced again until its left neighbour is.

    So a symbol shifted onto it must be able to end something that stands just before it in a rule,
    but for empty phrases.
    """

    def __init__(self, grammar: Grammar) -> None:
        self._before: dict[Hashable, set[Hashable]] = defaultdict(set)
        self._endings: dict[Hashable, set[Hashable]] = defaultdict(set)
        self._allowed: dict[Hashable, set[Hashable]] = {}
        for rule in grammar.rules:
            for item, following in neighbours(rule.right, nullables_of(grammar).is_nullable):
                after = self._before[_key(following)] if following else self._endings[rule.head_name]
                after.add(_key(item))

    def can_end(self, key: Hashable, starts: tuple[Hashable, ...]) -> bool:
        if starts not in self._allowed:
            self._allowed[starts] = reachable(starts, self._endings)
        return _is_among(key, self._allowed[starts])

    def can_precede(self, key: Hashable, top: Hashable) -> bool:
        if top is UNUSUAL:
            return True
        if top not in self._allowed:
            before = self._before.get(top, set())
            if type(top) is not tuple:
                before = before | self._before.get(_ANY_WORD, set())
            self._allowed[top] = reachable(before, self._endings)
        return _is_among(key, self._allowed[top])


def _key(item: Item) -> Hashable:
    return symbol_key(item) if isinstance(item, Nonterminal) or type(item.term) in (str, int) else _ANY_WORD


def _is_among(key: Hashable, allowed: set[Hashable]) -> bool:
    return key in allowed or key is UNUSUAL or (type(key) is not tuple and _ANY_WORD in allowed)


def _has_unit_cycle(grammar: Grammar) -> bool:
    units: dict[Hashable, set[Hashable]] = {}
    for rule in grammar.rules:
        if least(rule.right, is_symbol) == 1:
            names = {item.name for item in rule.right_items if isinstance(item, Nonterminal)}
            units.setdefault(rule.head_name, set()).update(
                name for name in names if _can_stand_alone(name, rule)
            )
    return bool(on_cycles(units))


def _can_stand_alone(name: Hashable, rule: Rule) -> bool:
    def cost(item: Item) -> int:
        return 1 if isinstance(item, Nonterminal) and item.name == name else 2 * is_symbol(item)

    return least(rule.right, cost) == 1
