"""A rule's terms under bindings that were stored as a plain key."""

from __future__ import annotations

from engines.grammar.rules import Item, Rule
from engines.logic.order import Key, term_of_key
from engines.logic.terms import Copier, Term, Var

_DEEPEST_RECURSION = 8


class Instance:
    """`bindings` is the key of a compound of the rule's variables, then any dif/2 pairs. It may be empty."""

    __slots__ = ("_deepest", "_values", "difs", "values")

    def __init__(self, rule: Rule, bindings: Key = (), values: Term = None) -> None:
        count, self._deepest = len(rule.variables), 0 if rule.shares_structures else _DEEPEST_RECURSION
        parts: Term = term_of_key(bindings)[1:] if bindings else values or [Var() for _ in range(count)]
        self.values = parts[:count]
        self.difs = [(pair[1], pair[2]) for pair in parts[count:]]
        self._values = dict(zip(rule.variables, parts, strict=False))

    def term(self, item: Item) -> Term:
        return self.filled(item.term)

    def filled(self, term: Term, depth: int = 0) -> Term:
        """A part of the rule as written, with the values of its variables."""
        if type(term) is not tuple:
            return self._values[term] if type(term) is Var else term
        if depth == self._deepest:
            return Copier(self._values).copy(term)
        return tuple([part if type(part) is str else self.filled(part, depth + 1) for part in term])
