"""The processes that read one stream and write the next."""

from abc import abstractmethod
from collections.abc import Sequence

from engines.core.processes.process import HOST, Address, Process
from engines.core.streams.places import NO_PAST, Past, Place, past_after, past_after_skip
from engines.core.streams.states import Link, Opening, State
from engines.core.streams.steps import Steps
from engines.pax.messages import OPEN_GAPS, Entry, SymbolAt, Way, Written, stream_at


def with_gap_ends(steps: Steps, origin: Place, state: State, past: Past, way: Way) -> list[Written]:
    """An identifier, and if its gap is open, those that come of ending the gap at once."""
    found, pending = [], [(state, past, way)]
    while pending:
        state, past, way = pending.pop()
        found.append((entry := Entry(origin, state.key, past), way))
        if state.gap:
            pending += [
                (closed, Past(past.lineage), (entry, None, how)) for closed, how in steps.close_gap(state)
            ]
    return found


class Reader(Process):
    """It is suspended until its stream has something for it, and done when that stream closes."""

    def __init__(self, address: Address, steps: Steps) -> None:
        super().__init__(address)
        self._symbol: SymbolAt = address[1]
        self._steps = steps
        self._category = steps.categories[self._symbol.category]

    def on_read(self, sender: Address, entries: Sequence[Entry], predicted: int, is_closed: bool) -> None:
        written = tuple(self._consume(entries, predicted))
        if written or is_closed:
            self.send(stream_at(self._symbol.end), "write", written, is_closed)
        self.is_done = is_closed

    @abstractmethod
    def _consume(self, entries: Sequence[Entry], predicted: int) -> list[Written]: ...

    def waits_for(self) -> Sequence[Address]:
        return [stream_at(self._symbol.start)]


class Symbol(Reader):
    """A word or a completed symbol. It holds each rule that it can start until the stream predicts it."""

    def on_start(self, sender: Address) -> None:
        self._held = self._steps.openings(self._category)
        heads = 0
        for opening in self._held:
            heads |= opening.heads
        self.send(stream_at(self._symbol.start), "subscribe", self._category.name, heads)

    def on_read(self, sender: Address, entries: Sequence[Entry], predicted: int, is_closed: bool) -> None:
        super().on_read(sender, entries, predicted, is_closed)
        if is_closed and self._held:
            self.note("filtered", len(self._held))

    def _consume(self, entries: Sequence[Entry], predicted: int) -> list[Written]:
        released = self.tp_filter(predicted)
        written = [each for opening in released for each in self.type_one(opening)]
        written += [each for entry in entries for each in self.type_two(entry)]
        steps = self._steps
        for tried in (*released, *(steps.state(each.state) for each in entries)) if steps.refusals else ():
            if not tried.moves[self._category] and (refusal := steps.refusal(tried, self._category)):
                self.note("refused", refusal.dotted.rule.number, refusal)
        return written

    def tp_filter(self, predicted: int) -> list[Opening]:
        """Top-down prediction: release a rule only once the stream expects something that its head begins."""
        released = [opening for opening in self._held if opening.heads & predicted]
        self._held = [opening for opening in self._held if not opening.heads & predicted]
        return released

    def type_one(self, opening: Opening) -> list[Written]:
        """The symbol a, and a rule b --> a, c ..., give the identifier b → a • c ... in the next stream."""
        return self._moved(opening, None, self._symbol.start, NO_PAST)

    def type_two(self, left: Entry) -> list[Written]:
        """The symbol a, and b → ... • a ... in the stream before it, give b → ... a • ... in the next."""
        return self._moved(self._steps.state(left.state), left, left.origin, left.past)

    def _moved(self, rules: Opening | State, left: Entry | None, origin: Place, past: Past) -> list[Written]:
        symbol, written = self._symbol, []
        for state, passage in self._steps.move(rules, self._category):
            after = past_after(state, past, origin, symbol.start, symbol.end, symbol.lineage)
            written += with_gap_ends(self._steps, origin, state, after, (left, symbol, passage))
        return written


class Gg(Reader):
    """Matsumoto's gg. A symbol, and b → ... • gap ... before it, give the same with the symbol in the gap."""

    def on_start(self, sender: Address) -> None:
        self.send(stream_at(self._symbol.start), "subscribe", OPEN_GAPS, 0)

    def _consume(self, entries: Sequence[Entry], predicted: int) -> list[Written]:
        steps, (start, end, _, link, lineage), written = self._steps, self._symbol, []
        for left in entries:
            state = steps.state(left.state)
            if move := steps.skip(state, self._category, Link(link)):
                past = past_after_skip(
                    move[0], left.past, left.origin, start, end, lineage, steps.gaps_can_loop
                )
                if past is not None:
                    written += with_gap_ends(steps, left.origin, move[0], past, (left, self._symbol, move[1]))
                elif state.reads_gap:
                    self.send(HOST, "cut_off", (), (state.rule.number,))
        return written


def processes_for(steps: Steps, symbol: SymbolAt) -> list[Address]:
    has_gg = steps.can_be_skipped(steps.categories[symbol.category], Link(symbol.link))
    return [("symbol", symbol), *[("gg", symbol)] * has_gg]
