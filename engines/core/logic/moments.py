"""The bindings at one point of a search, which can still be read after it has moved on."""

from __future__ import annotations

from collections.abc import Container, Iterator
from functools import cached_property

from engines.core.logic.terms import Term, Var
from engines.core.logic.unify import Trail

_MOST_PARTS, _MOST_JUST_BOUND = 300, 5000
_LEFT_OUT = "..."


class Moment:
    """It stays on the trail, so the next one need copy only what lies above it.

    `just_bound` has the variables that were bound since the trail had the height `since`.
    """

    ref = None

    def __init__(self, trail: Trail, since: int) -> None:
        start = len(trail)
        while start and type(trail[start - 1]) is not Moment:
            start -= 1
        self._earlier: Moment | None = trail[start - 1] if start else None
        self._bindings = [(each, each.ref) for each in trail[start:] if type(each) is Var]
        self.just_bound = trail[max(since, len(trail) - _MOST_JUST_BOUND) :]
        trail.append(self)

    def all_bindings(self) -> Iterator[tuple[Var, Term]]:
        moment: Moment | None = self
        while moment:
            yield from moment._bindings
            moment = moment._earlier


class Recollection:
    """Copies of terms as they stood at a moment. They share their variables, and a large one is cut short."""

    def __init__(self, moment: Moment) -> None:
        self._moment = moment
        self._values: dict[Var, Term] = {}
        self._unread = moment.all_bindings()
        self._renaming: dict[Var, Var] = {}
        self._room, self._is_new = 0, False

    @cached_property
    def _just_bound(self) -> set[object]:
        return set(self._moment.just_bound)

    def term(self, term: Term) -> Term:
        return self.value(term)[0]

    def value(self, term: Term) -> tuple[Term, bool]:
        """And whether any part of it had just been bound."""
        self._room, self._is_new = _MOST_PARTS, False
        return self._copy(term, ()), self._is_new

    def just_before(self, term: Term) -> Term:
        self._room = _MOST_PARTS
        return self._copy(term, self._just_bound)

    def _copy(self, term: Term, unbound: Container[object]) -> Term:
        while type(term) is Var:
            if term in unbound or (value := self._value_of(term)) is None:
                return self._renaming.setdefault(term, Var())
            self._is_new |= type(value) is not Var and term in self._just_bound
            term = value
        if type(term) is not tuple:
            return term
        self._room -= 1
        if self._room < 0:
            return _LEFT_OUT
        parts = []
        for part in term:
            parts.append(self._copy(part, unbound))  # a comprehension would double the depth
        return tuple(parts)

    def _value_of(self, variable: Var) -> Term:
        if variable not in self._values:
            self._values.update(self._unread)
        return self._values.get(variable)
