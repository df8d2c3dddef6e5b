"""Symbols pushed back by `...` rules.

Their place is not guessed when they are pushed. They float at the front of the input, words are read
from beneath them, and only the newest can be taken. That is the extraposition list of Pereira's
translation, so it keeps both his order of answers and the bracketing constraint.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement

from engines.core.logic.machine import Machine, Op
from engines.core.results.derivation import Symbol
from engines.core.search.symbol_lists import UNUSUAL, Cell, prepend
from engines.top_down.frames import Extraposed


def push_back(pushed: Sequence[Symbol | Extraposed], rest: Cell) -> Cell:
    for each in reversed(pushed):
        rest = Cell(each, UNUSUAL, rest) if isinstance(each, Extraposed) else prepend([each], rest)
    return rest


def next_symbols(cell: Cell) -> list[tuple[Symbol, Cell]]:
    """Each symbol that can come next, with the input after it."""
    if type(cell.symbol) is not Extraposed:
        return [(cell.symbol, cell.next)] if isinstance(cell.symbol, Symbol) else []
    first, *attached = cell.symbol.symbols
    options = [(first, prepend(attached, cell.next))]
    floating = []
    while type(cell.symbol) is Extraposed:
        floating.append(cell.symbol)
        cell = cell.next
    if isinstance(cell.symbol, Symbol):
        options.append((cell.symbol, push_back(floating, cell.next)))
    return options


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
