"""A rule's terms under bindings that were stored as a plain key."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

from engines.core.grammar.rules import Item, Rule
from engines.core.logic.terms import Copier, Term, Var, variables
from engines.core.logic.variants import Key, term_of_key, variant_key
from engines.core.search.events import Progress

_DEEPEST_RECURSION = 8
_UNSURE = "$unsure"

Dif: TypeAlias = tuple[Term, Term]


def key_of(
    terms: Sequence[Term],
    difs: Sequence[Dif] = (),
    gaps: Sequence[Term] = (),
    hidden: Sequence[Var] = (),
    is_sure: bool = True,
) -> Key:
    """The one key of some terms, with the dif/2 pairs and the unclaimed gaps that share their variables.

    `hidden` variables stand for what a restrictor left out, and unless it `is_sure`, that may matter.
    """
    if difs or gaps:
        terms = [*terms, *[("dif", *pair) for pair in difs], *[("gap", gap) for gap in gaps]]
    if hidden:
        wanted = set(variables(("", *hidden)))
        terms = [*terms, *[("hidden", each) for each in variables(("", *terms)) if each in wanted]]
    if not is_sure:
        terms = [*terms, _UNSURE]
    return variant_key(("", *terms)) if terms else ()


def is_sure(key: Key) -> bool:
    return not key or key[-1] != _UNSURE


def constraints_among(parts: Sequence[Term]) -> tuple[Sequence[Dif], tuple[Term, ...], tuple[Var, ...]]:
    """The pairs, the gaps and the hidden variables that `key_of` put after the terms."""
    if not parts:
        return (), (), ()
    gaps, hidden = (tuple(part[1] for part in parts if part[0] == kind) for kind in ("gap", "hidden"))
    return [(part[1], part[2]) for part in parts if part[0] == "dif"], gaps, hidden


class Instance:
    """`bindings` is the `key_of` the values of the rule's variables. If it is empty, they are all free."""

    __slots__ = ("_deepest", "_values", "difs", "gaps", "hidden", "values")

    def __init__(self, rule: Rule, bindings: Key = (), values: Term = None) -> None:
        count, self._deepest = len(rule.variables), 0 if rule.shares_structures else _DEEPEST_RECURSION
        parts: Term = term_of_key(bindings)[1:] if bindings else values or [Var() for _ in range(count)]
        self.values = parts[:count]
        self.difs, self.gaps, self.hidden = constraints_among(parts[count:])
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


def progress_of(
    rule: Rule, bindings: Key, words: tuple[int, int | None, int], is_complete: bool
) -> list[Progress]:
    return [Progress(rule.number, words, None, Instance(rule, bindings).filled(rule.terms), is_complete)]
