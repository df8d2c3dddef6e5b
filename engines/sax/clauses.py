"""The clauses of SAX, in the words of Matsumoto and Sugimura, with Matsumoto's gg for gaps.

A symbol reads the stream S before it, and writes the stream S' after it. An identifier is written as its
rule with a dot. `StreamTable` adds what these clauses write, and lays out the rules that they complete.
"""

from collections.abc import Sequence

from engines.core.search.events import Kind
from engines.core.streams.nodes import Identifier, Occurrence
from engines.core.streams.places import NO_PAST, Past, past_after, past_after_skip
from engines.core.streams.states import Link, Move, Opening
from engines.sax.stream_table import Stream, StreamTable


class Clauses(StreamTable):
    def symbol_arrives(self, symbol: Occurrence) -> None:
        start = symbol.start
        if symbol.link is not Link.ALONE:
            self.tell(Kind.READ, symbol)
        if self.has_loops:
            start.readers.append(symbol)
        if filtered := self.tp_filter(self.steps.openings(symbol.category), symbol, start):
            self.tell(Kind.FILTER, symbol, None, filtered)
        self.type_two(start.waiting.get(symbol.category.name, ()), symbol)
        for left in start.gaps:
            self.gg_skip(left, symbol)

    def identifier_arrives(self, identifier: Identifier) -> None:
        """Only where rules start without a symbol can a symbol have read its stream already."""
        state, stream = identifier.state, identifier.end
        names, predicts = self.steps.prediction(state, stream.can_start)
        for name in names:
            stream.waiting[name].append(identifier)
        if state.gap:
            stream.gaps.append(identifier)
            self.gg_close(identifier)
        for symbol in stream.readers:
            if state.gap:
                self.gg_skip(identifier, symbol)
            elif symbol.category.name in names:
                self.type_two([identifier], symbol)
        if predicts & ~stream.predicted:
            stream.predicted |= predicts
            self.retry_held(stream)

    def retry_held(self, stream: Stream) -> None:
        held, stream.held = stream.held, []
        for opening, symbol in held:
            self.tp_filter([opening], symbol, stream)

    def tp_filter(self, openings: list[Opening], symbol: Occurrence | None, start: Stream) -> list[Opening]:
        """Top-down prediction: start a rule only if S expects something that its head can begin.

        Gives the rules that were filtered out.
        """
        filtered = []
        for opening in openings:
            if opening.heads & start.predicted:
                self.type_one(opening, symbol, start)
            else:
                filtered.append(opening)
        if self.has_loops:
            start.held += [(opening, symbol) for opening in filtered]
        return filtered

    def type_one(self, opening: Opening, symbol: Occurrence | None, start: Stream) -> None:
        """The symbol a, and a rule b --> a, c ..., give b → a • c ... in S'.

        An empty rule needs no symbol, and nor does b --> gap, c ..., which gives b → • gap c ... in S.
        """
        moves = self.steps.move(opening, symbol.category if symbol else None)
        if not moves:
            self.tell(Kind.FAIL, symbol, None, (start, opening))
        self._write(moves, start, None, symbol, Kind.TYPE_ONE)

    def type_two(self, identifiers: Sequence[Identifier], symbol: Occurrence) -> None:
        """The symbol a, and b → ... • a c ... in S, give b → ... a • c ... in S'."""
        category, end, is_quiet = symbol.category, symbol.end, self.report is None
        for left in identifiers:
            moves = left.state.moves.get(category)
            if moves is None or not is_quiet or left.state.watched:
                moves = self.steps.move(left.state, category)
                if not moves and self.steps.refusal(left.state, category):
                    self.tell(Kind.FAIL, symbol, left)
                self._write(moves, left.origin, left, symbol, Kind.TYPE_TWO)
                continue
            for state, passage in moves:  # the same, for by far the most common case
                if known := end.identifiers.get((left.origin, state)):
                    known.ways.append((left, symbol, passage))
                else:
                    self.add(state, left.origin, end, NO_PAST, (left, symbol, passage), Kind.TYPE_TWO)

    def gg_close(self, left: Identifier) -> None:
        """b → ... • gap c ... in S gives b → ... gap • c ... in S: the gap ends here."""
        for closed, passage in self.steps.close_gap(left.state):
            self.add(closed, left.origin, left.end, Past(left.past.lineage), (left, None, passage), Kind.GAP)

    def gg_skip(self, left: Identifier, symbol: Occurrence) -> None:
        """The symbol a, and b → ... • gap ... in S, give the same in S', with a added to the gap."""
        if move := self.steps.skip(left.state, symbol.category, symbol.link):
            places = (left.origin.place, symbol.start.place, symbol.end.place)
            past = past_after_skip(move[0], left.past, *places, symbol.lineage, self.steps.gaps_can_loop)
            if past is not None:
                self.add(move[0], left.origin, symbol.end, past, (left, symbol, move[1]), Kind.GAP)
            elif left.state.reads_gap:
                self.cut_gaps.add(left.state.rule.number)

    def _write(
        self,
        moves: Sequence[Move],
        origin: Stream,
        left: Identifier | None,
        symbol: Occurrence | None,
        kind: Kind,
    ) -> None:
        for state, passage in moves:
            past = left.past if left else NO_PAST
            if symbol and state.watched:
                past = past_after(
                    state, past, origin.place, symbol.start.place, symbol.end.place, symbol.lineage
                )
            self.add(state, origin, symbol.end if symbol else origin, past, (left, symbol, passage), kind)
