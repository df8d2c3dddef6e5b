"""A stream has many writers and many readers, so it is a process too: the merge of GHC.

Equal identifiers and symbols meet here, which is where they are packed.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from engines.core.logic.terms import Indicator, Term
from engines.core.processes.process import HOST, Address, Process
from engines.core.search.dotted.categories import Category
from engines.core.streams.places import NO_PAST, Place, inner_places, is_overgrown, next_lap
from engines.core.streams.states import State, link_at
from engines.core.streams.steps import Steps
from engines.pax.messages import OPEN_GAPS, Entry, SymbolAt, Way, Written, stream_at
from engines.pax.symbols import processes_for, with_gap_ends


class Stream(Process):
    """It closes when its last writer is done, and then reports how each of its entries was made."""

    def __init__(self, address: Address, steps: Steps, words: Sequence[Term]) -> None:
        super().__init__(address)
        self._place: Place = address[1]
        self._steps = steps
        self._words = words
        self._is_open = self._was_closed = False
        self._size = 0
        self._writers: dict[Address, None] = {}
        self._early: set[Address] = set()  # writers that were done before the stream heard of them
        self._ways: dict[Entry, dict[Way, None]] = {}
        self._made: dict[SymbolAt, list[tuple[Entry, int]]] = {}
        self._entries: dict[Indicator, list[Entry]] = defaultdict(list)
        self._readers: dict[Indicator, list[Address]] = defaultdict(list)
        self._unpredicted: dict[Address, int] = {}
        self._predicted = steps.always_predicted
        self._unprompted = steps.unprompted

    def on_open(self, sender: Address, writers: Sequence[Address], written: Sequence[Written]) -> None:
        self._is_open = True
        self._writers.update(dict.fromkeys(each for each in writers if each not in self._early))
        self.on_write(sender, written, False)

    def on_subscribe(self, sender: Address, name: Indicator, heads: int) -> None:
        entries = tuple(self._entries.get(name, ()))
        if self._is_closed or entries or heads & self._predicted:
            self.send(sender, "read", entries, self._predicted, self._is_closed)
        if not self._is_closed:
            self._readers[name].append(sender)
            self._unpredicted[sender] = heads & ~self._predicted
        self._note_state()

    def on_write(self, sender: Address, written: Sequence[Written], is_last: bool) -> None:
        if self._was_closed:  # by the host, so this writer has nothing new
            self._note_state()
            return
        news: dict[Address, list[Entry]] = defaultdict(list)
        predicted_before, pending = self._predicted, list(reversed(written))
        while pending or (pending := self._start_unprompted()):
            entry, way = pending.pop()
            if entry not in self._ways:
                self._ways[entry] = {}
                self._add(entry, self._steps.state(entry.state), news)
            self._ways[entry][way] = None
        if self._predicted != predicted_before:
            for reader, heads in self._unpredicted.items():
                if heads & self._predicted:
                    self._unpredicted[reader] = heads & ~self._predicted
                    news.setdefault(reader, [])
        if is_last and self._writers.pop(sender, sender) is sender:
            self._early.add(sender)
        self._pass_on(news)

    def on_close(self, sender: Address) -> None:
        """From the host, once all is quiet. An empty symbol writes to the stream that it reads."""
        if not self._was_closed:
            self._writers.clear()
            self._pass_on({})
        self._note_state()

    def waits_for(self) -> Sequence[Address]:
        return list(self._writers)

    @property
    def _is_closed(self) -> bool:
        return self._is_open and not self._writers

    def _pass_on(self, news: dict[Address, list[Entry]]) -> None:
        self._was_closed = is_closed = self._is_closed
        for reader in self._unpredicted if is_closed else news:
            self.send(reader, "read", tuple(news.get(reader, ())), self._predicted, is_closed)
        if is_closed:
            ways = tuple((entry, tuple(each)) for entry, each in self._ways.items())
            made = tuple((symbol, tuple(each)) for symbol, each in self._made.items())
            # Its writers live with it, so this covers every test that they ran.
            early = tuple(sorted(rule.number for rule in self._steps.mover.early_tests.rules))
            self.send(HOST, "closed", ways, made, early)
            self._ways, self._made, self._unpredicted = {}, {}, {}
        self._note_state()

    def _note_state(self) -> None:
        self.note("stream", self._size, len(self._writers), self._is_closed)

    def _start_unprompted(self) -> list[Written]:
        steps, ready = self._steps, [each for each in self._unprompted if each.heads & self._predicted]
        if ready:
            self._unprompted = [each for each in self._unprompted if not each.heads & self._predicted]
        moves = [move for opening in ready for move in steps.move(opening, None)]
        ways = ((state, (None, None, how)) for state, how in moves)
        return [
            each for state, way in ways for each in with_gap_ends(steps, self._place, state, NO_PAST, way)
        ]

    def _add(self, entry: Entry, state: State, news: dict[Address, list[Entry]]) -> None:
        names, predicts = self._steps.prediction(state)
        self._predicted |= predicts
        self._size += len(state.finished) < len(state.positions)
        for name in [OPEN_GAPS] if state.gap else names:
            self._entries[name].append(entry)
            for reader in self._readers.get(name, ()):
                news[reader].append(entry)
        for number in range(len(state.finished)):
            self._lay_out(entry, state, number)

    def _ahead(self) -> Category | None:
        """The word, or the symbol of its chain, that reads this stream."""
        place, categories = self._place, self._steps.categories
        if place.is_in_chain:
            return categories[place.ahead]
        return categories.word(self._words[place.name]) if place.name < len(self._words) else None

    def _lay_out(self, entry: Entry, state: State, number: int) -> None:
        """Start a process for each symbol of a finished rule's left side, unless they are running already."""
        finish, start, end = state.finished[number], entry.origin, self._place
        if self._steps.neighbours and self._steps.neighbours.misfit(finish, self._ahead()):
            return
        left, lineage = finish.left, next_lap(entry.past.lineage, finish, start, end) if state.watched else ()
        if lineage and is_overgrown(lineage, self._steps.settings.laps):
            self.send(HOST, "cut_off", tuple(lap.rule for lap in lineage), ())
            return
        places = pairwise([start, *inner_places(start, end, left, lineage), end])
        chain = [
            SymbolAt(*ends, key, int(link_at(at, len(left.key))), lineage)
            for at, (ends, key) in enumerate(zip(places, left.key, strict=True))
        ]
        if chain[0] not in self._made:
            self.note("made", finish.rule.number, tuple(chain))
            for symbol in chain:
                writers = processes_for(self._steps, symbol)
                if symbol is chain[-1]:
                    self._writers.update(dict.fromkeys(writers))
                else:
                    self.send(stream_at(symbol.end), "open", tuple(writers), ())
                for writer in writers:
                    self.send(writer, "start")
        self._made.setdefault(chain[0], []).append((entry, number))
