"""The list of symbols that a right side is matched against. Lists share their tails."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from engines.core.logic.terms import deref, indicator
from engines.core.results.derivation import Symbol

# The key of a cell that takes more than one comparison to match.
UNUSUAL = object()


class Cell:
    """`key` is a word that is an atom or an integer, or a nonterminal's name and arity."""

    __slots__ = ("key", "next", "size", "symbol")

    def __init__(self, symbol: Any, key: Hashable, rest: Cell) -> None:
        self.symbol = symbol
        self.key = key
        self.next = rest
        self.size: int = rest.size + 1


END = object.__new__(Cell)
END.symbol, END.key, END.next, END.size = None, None, END, 0


def key_of(symbol: Symbol) -> Hashable:
    term = deref(symbol.term)
    if not symbol.is_word:
        return indicator(term)
    key: Hashable = term if type(term) in (str, int) else UNUSUAL
    return key


def prepend(symbols: Sequence[Symbol], rest: Cell) -> Cell:
    for symbol in reversed(symbols):
        rest = Cell(symbol, key_of(symbol), rest)
    return rest


def cells_between(start: Cell, end: Cell | None = None) -> Iterator[Cell]:
    while start is not end and start.size:
        yield start
        start = start.next


def symbols_between(start: Cell, end: Cell | None = None) -> list[Any]:
    return [cell.symbol for cell in cells_between(start, end)]
