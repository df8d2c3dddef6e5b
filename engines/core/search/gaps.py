"""Gaps as machine operations, and the left side that is built from what they held."""

from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from engines.core.grammar.rules import Gap, Item, Terminal
from engines.core.logic.machine import Machine, Op, fail
from engines.core.logic.term_code import Builder, Frame
from engines.core.logic.terms import Var, make_list
from engines.core.logic.unify import assign
from engines.core.results.derivation import Symbol
from engines.core.search.symbol_lists import UNUSUAL, Cell, symbols_between


class Run(NamedTuple):
    """The stretch that one gap holds. It is also the gap's entry in the log."""

    gap: Gap
    start: Cell
    end: Cell

    @property
    def symbols(self) -> list[Symbol]:
        return symbols_between(self.start, self.end)


class GapMatcher:
    """One gap of a right side. `slot` collects the runs of its variable.

    `follower` is the key of the symbol that must come next, if that is known. With `skips`, lengths
    that it rules out are never tried.
    """

    def __init__(
        self,
        gap: Gap,
        slot: int,
        variable: Builder | None,
        follower: Hashable,
        skips: bool,
        exits: Sequence[Op],
    ) -> None:
        self.gap = gap
        self._slot = slot
        self._variable = variable
        self._follower = follower
        self._skips = skips and follower is not None
        self._opened, self._resized, self._failed = exits

    def start(self, machine: Machine) -> Op:
        if earlier := machine.frame[self._slot]:
            return self._repeat(machine, earlier[0])
        ends = self._ends(machine.cursor)
        if self.gap.decreasing:
            ends = reversed(list(ends))
        first = next(ends, None)
        return self._failed if first is None else self._take(machine, first, ends, self._opened)

    def can_go_on(self, end: Cell) -> bool:
        return self._follower is None or end.key == self._follower or end.key is UNUSUAL

    def _ends(self, cell: Cell) -> Iterator[Cell]:
        skips, follower = self._skips, self._follower
        while True:
            if not skips or cell.key == follower or cell.key is UNUSUAL:
                yield cell
            if not isinstance(cell.symbol, Symbol):  # the end, or a marker of the engine's
                return
            cell = cell.next

    def _take(self, machine: Machine, end: Cell, later: Iterator[Cell], after: Op) -> Op:
        if (following := next(later, None)) is not None:
            machine.push(self._retry, OtherLengths(self, following, later))
        return self._hold(machine, end, after)

    def _retry(self, machine: Machine) -> Op:
        return self._take(machine, machine.saved.first, machine.saved.later, self._resized)

    def _repeat(self, machine: Machine, earlier: Run) -> Op:
        cell = machine.cursor
        for symbol in earlier.symbols:
            other = cell.symbol
            same_kind = isinstance(other, Symbol) and other.is_word == symbol.is_word
            if not same_kind or not machine.unify(symbol.term, other.term):
                return self._failed
            cell = cell.next
        return self._hold(machine, cell, self._opened)

    def _hold(self, machine: Machine, end: Cell, after: Op) -> Op:
        run, frame = Run(self.gap, machine.cursor, end), machine.frame
        if self._variable:
            contents = make_list([symbol.term for symbol in run.symbols])
            if not machine.unify(self._variable(frame), contents):
                return fail
        assign(frame, self._slot, (*(frame[self._slot] or ()), run), machine.trail)
        machine.cursor, machine.log = end, (run, machine.log)
        return after


class OtherLengths(NamedTuple):
    """What a gap's choice point holds."""

    matcher: GapMatcher
    first: Cell
    later: Iterator[Cell]

    def describe(self) -> str:
        span = self.matcher.gap.span
        return f"other lengths of {span.text if span else 'a gap'}"

    def any_can_go_on(self) -> bool:
        """This uses up the lengths, so ask only when they are being cut away."""
        return self.matcher.can_go_on(self.first) or any(map(self.matcher.can_go_on, self.later))


class LeftSide:
    """Builds the symbols of a left side from a frame whose right side has matched."""

    def __init__(self, parts: Sequence[tuple[Item, Builder | int]]) -> None:
        self._parts = parts  # each item with the builder of its term, or with its gap's slot

    def build(self, frame: Frame) -> Iterator[tuple[Item, list[Symbol], bool]]:
        """Each item, its symbols, and whether they are new.

        The nth use of a gap on the left passes on its nth run on the right. Further uses are copies.
        """
        uses: dict[Var, int] = {}
        for item, source in self._parts:
            if not isinstance(source, int):
                yield item, [Symbol(source(frame), isinstance(item, Terminal))], True
                continue
            runs = frame[source] or ()
            uses[item.term] = use = uses.get(item.term, -1) + 1
            if use < len(runs):
                yield item, runs[use].symbols, False
            else:
                copies = [Symbol(each.term, each.is_word) for run in runs[:1] for each in run.symbols]
                yield item, copies, True
