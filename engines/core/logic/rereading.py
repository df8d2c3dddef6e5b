"""Reads a text again after an edit. A clause that the edit left alone is only moved to its new place."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from engines.core.logic.syntax import Syntax
from engines.core.logic.terms import Var
from engines.core.source import Source

_COMPARED_AT_ONCE = 1024


class Known(NamedTuple):
    """A clause as it was first read, by a reader in some `state`. It has moved by `shift` since."""

    syntax: Syntax
    names: dict[Var, str]
    start: int
    end: int
    state: Hashable
    has_character_codes: bool
    has_qualifiers: bool
    shift: int = 0


class Reading(NamedTuple):
    """Each clause of a text, under the end of the one before it."""

    text: str
    clauses: dict[int, Known]

    def left_alone_in(self, text: str) -> dict[int, Known]:
        """A full stop is one only because of the character after it, so that must be unchanged too."""
        if text == self.text:
            return self.clauses
        prefix = _common_length(self.text, text)
        suffix = _common_length(self.text[prefix:][::-1], text[prefix:][::-1])
        shift, kept = len(text) - len(self.text), {}
        for after, known in self.clauses.items():
            if known.end + known.shift < prefix:
                kept[after] = known
            elif after >= len(self.text) - suffix and after > 0 and after + shift > 0:
                kept[after + shift] = known._replace(shift=known.shift + shift)
        return kept


class Moved(Syntax):
    """Its parts are moved only if they are looked at, and those of most facts never are."""

    __slots__ = ("_original", "_parts", "_shift")

    def __init__(self, original: Syntax, source: Source, shift: int) -> None:
        self.term, self.text, self.depth, self.source = original.term, original.text, original.depth, source
        self.start, self.end = original.start + shift, original.end + shift
        self._original, self._shift = original, shift
        self._parts: Sequence[Syntax] | None = None

    @property
    def arguments(self) -> Sequence[Syntax]:  # type: ignore[override]
        if self._parts is None:
            assert self.source
            self._parts = [Moved(each, self.source, self._shift) for each in self._original.arguments]
        return self._parts


def _common_length(one: str, other: str) -> int:
    length, most = 0, min(len(one), len(other))
    for step in (_COMPARED_AT_ONCE, 1):
        while length + step <= most and one[length : length + step] == other[length : length + step]:
            length += step
    return length
