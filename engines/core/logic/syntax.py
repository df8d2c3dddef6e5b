"""A term together with where each of its parts was written."""

from __future__ import annotations

from collections.abc import Sequence

from engines.core.logic.terms import CONS, Term, deref, is_compound
from engines.core.source import Source, Span


class Syntax:
    """`text` is the content of a double-quoted literal, whatever term the flags made of it."""

    __slots__ = ("arguments", "depth", "end", "source", "start", "term", "text")

    def __init__(
        self,
        term: Term,
        source: Source | None = None,
        start: int = 0,
        end: int = 0,
        arguments: Sequence[Syntax] = (),
    ) -> None:
        self.term = term
        self.source = source
        self.start = start
        self.end = end
        self.arguments = arguments
        self.depth = 0
        self.text: str | None = None

    @property
    def span(self) -> Span | None:
        return Span(self.source, self.start, self.end) if self.source else None

    def __getitem__(self, number: int) -> Syntax:
        """An argument, counted from 1. One that was not read from text takes its parent's place."""
        if self.arguments:
            return self.arguments[number - 1]
        return Syntax(deref(self.term[number]), self.source, self.start, self.end)

    def has_form(self, name: str, arity: int) -> bool:
        return is_compound(self.term, name, arity)

    def operands(self, *names: str) -> list[Syntax]:
        """The members of a right-nested chain such as `a, b, c`."""
        found, rest = [], self
        while type(rest.term) is tuple and len(rest.term) == 3 and rest.term[0] in names:
            found.append(rest[1])
            rest = rest[2]
        return [*found, rest]

    def list_parts(self) -> tuple[list[Syntax], Syntax]:
        *items, tail = self.operands(CONS)
        return items, tail
