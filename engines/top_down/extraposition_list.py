"""Symbols pushed back by `...` rules.

Their place is not guessed when they are pushed. They float at the front of the input, words are read
from beneath them, and only the newest can be taken. That is the extraposition list of Pereira's
translation, so it keeps both his order of answers and the bracketing constraint.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement

from engines.core.logic.machine import Machine, Op
from engines.core.logic.terms import Copier
from engines.core.results.derivation import Symbol
from engines.core.search.symbol_lists import END, UNUSUAL, Cell, key_of, prepend, symbols_between
from engines.top_down.frames import Both, Extraposed, Word


class Floating(Cell):
    """The cell of an `Extraposed` group. In an extraposition grammar its key is a `Both`."""

    __slots__ = ("_beneath", "_is_xg", "_next_word")

    def __init__(self, group: Extraposed, rest: Cell, is_xg: bool) -> None:
        self.symbol, self.next, self.size = group, rest, rest.size + 1
        self._is_xg = is_xg
        self._next_word: Cell | None = None
        while type(rest) is Floating or (is_xg and type(rest.symbol) is Symbol):  # Pereira skips any symbol
            rest = rest._beneath if type(rest) is Floating else rest.next
        self._beneath: Cell = rest
        self.key = Both(key_of(group.symbols[0]), rest.key) if is_xg else UNUSUAL

    @property
    def read_from_beneath(self) -> Cell:
        """The input with the next symbol beneath lifted to its front. With none, `END`."""
        if self._next_word is None:
            beneath = self._beneath
            if not isinstance(beneath.symbol, Symbol):
                return END
            above = push_back(symbols_between(self, beneath), beneath.next, self._is_xg)
            self._next_word = Cell(beneath.symbol, beneath.key, above)
        return self._next_word


def push_back(pushed: Sequence[Symbol | Extraposed], rest: Cell, is_xg: bool) -> Cell:
    for each in reversed(pushed):
        rest = Floating(each, rest, is_xg) if isinstance(each, Extraposed) else Cell(each, key_of(each), rest)
    return rest


def copied(cursor: Cell, copier: Copier, is_xg: bool) -> Cell:
    """The input with copies of the symbols that are pushed back."""

    def fresh(symbol: Symbol) -> Symbol:
        return Symbol(copier.copy(symbol.term), symbol.is_word)

    pushed: list[Symbol | Extraposed] = []
    while cursor is not END and type(each := cursor.symbol) is not Word:
        pushed.append(Extraposed(list(map(fresh, each.symbols))) if type(each) is Extraposed else fresh(each))
        cursor = cursor.next
    return push_back(pushed, cursor, is_xg)


def next_symbols(cell: Cell) -> list[tuple[Symbol, Cell]]:
    """Each symbol that can come next, with the input after it."""
    if type(cell) is not Floating:
        return [(cell.symbol, cell.next)] if isinstance(cell.symbol, Symbol) else []
    first, *attached = cell.symbol.symbols
    return [(first, prepend(attached, cell.next)), *next_symbols(cell.read_from_beneath)]


def landing(after: Op) -> Op:
    """Give every floating symbol a place, in each possible way. A gap must know what it holds."""

    def start(machine: Machine) -> Op:
        machine.saved = _landings(machine.cursor)
        machine.saved = (next(machine.saved), machine.saved)
        return land

    def land(machine: Machine) -> Op:
        landed, later = machine.saved
        if (following := next(later, None)) is not None:
            machine.push(land, (following, later))
        machine.cursor = landed
        return after

    return start


def _landings(start: Cell) -> Iterator[Cell]:
    fixed: list[Symbol] = []
    floating: list[tuple[int, Extraposed]] = []
    end = start
    while end.symbol is not None:
        if isinstance(end.symbol, Extraposed):
            floating.append((len(fixed), end.symbol))
        else:
            fixed.append(end.symbol)
        end = end.next
    if not floating:
        yield start
        return
    for places in combinations_with_replacement(range(len(fixed) + 1), len(floating)):
        if all(place >= earliest for place, (earliest, _) in zip(places, floating, strict=True)):
            landed = list(fixed)
            for place, (_, group) in reversed(list(zip(places, floating, strict=True))):
                landed[place:place] = group.symbols
            yield prepend(landed, end)
