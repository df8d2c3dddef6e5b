"""A rule's terms under bindings that were stored as a plain key."""

from collections.abc import Sequence
from typing import TypeAlias

from engines.core.grammar.rules import Item, Rule
from engines.core.logic.terms import Copier, Term, Var
from engines.core.logic.variants import Key, term_of_key, variant_key

_DEEPEST_RECURSION = 8

Dif: TypeAlias = tuple[Term, Term]


def key_of(terms: Sequence[Term], difs: Sequence[Dif] = (), gaps: Sequence[Term] = ()) -> Key:
    """The one key of some terms, with the dif/2 pairs and the unclaimed gaps that share their variables."""
    if difs or gaps:
        terms = [*terms, *[("dif", *pair) for pair in difs], *[("gap", gap) for gap in gaps]]
    return variant_key(("", *terms)) if terms else ()


def constraints_among(parts: Sequence[Term]) -> tuple[Sequence[Dif], tuple[Term, ...]]:
    """The pairs and the gaps that `key_of` put after the terms."""
    if not parts:
        return (), ()
    difs = [(part[1], part[2]) for part in parts if part[0] == "dif"]
    return difs, tuple(part[1] for part in parts[len(difs) :])


class Instance:
    """`bindings` is the `key_of` the values of the rule's variables. If it is empty, they are all free."""

    __slots__ = ("_deepest", "_values", "difs", "gaps", "values")

    def __init__(self, rule: Rule, bindings: Key = (), values: Term = None) -> None:
        count, self._deepest = len(rule.variables), 0 if rule.shares_structures else _DEEPEST_RECURSION
        parts: Term = term_of_key(bindings)[1:] if bindings else values or [Var() for _ in range(count)]
        self.values = parts[:count]
        self.difs, self.gaps = constraints_among(parts[count:])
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


def values_of(rule: Rule, bindings: Key) -> dict[Var, Term]:
    return dict(zip(rule.variables, Instance(rule, bindings).values, strict=True))
