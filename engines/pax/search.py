"""The PAX engine."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from engines.core.grammar.modes import modes_for
from engines.core.processes.launch import running
from engines.core.processes.process import HOST, Address, Message, Process, Program
from engines.core.processes.runtime import Runtime
from engines.core.search.binding_order import EarlyTests
from engines.core.search.dotted.mover import IDLY, Mover
from engines.core.search.events import Event, Scene
from engines.core.search.standing import Standing
from engines.core.streams.places import NO_PAST, between_words
from engines.core.streams.search import StreamSearch
from engines.core.streams.states import Link
from engines.core.streams.steps import Steps
from engines.pax.forest import Reports
from engines.pax.messages import Entry, SymbolAt, stream_at
from engines.pax.stream import Stream
from engines.pax.symbols import Gg, Symbol, processes_for

if TYPE_CHECKING:
    from engines.pax.view import PaxView

_READERS: dict[str, Callable[[Address, Steps], Process]] = {"symbol": Symbol, "gg": Gg}


class PaxProgram(Program):
    @cached_property
    def steps(self) -> Steps:
        task = self.task
        steps = Steps(task, self.shortcuts, self.prolog)
        early_tests = EarlyTests(modes_for(task.grammar, task.starts, task.words), self.prolog)
        steps.mover = Mover(self.prolog, early_tests, self.listening, task.settings.conditions == "first")
        return steps

    def create(self, address: Address) -> Process:
        if address[0] == "stream":
            return Stream(address, self.steps, self.task.words)
        return _READERS[address[0]](address, self.steps)

    def home(self, address: Address) -> int:
        """A symbol lives with the stream that it writes."""
        position: int = (address[1] if address[0] == "stream" else address[1].end).high
        return position


class Pax(StreamSearch):
    name = "pax"
    _view: PaxView

    def parse(self) -> Iterator[Event]:
        program = PaxProgram(self.task, self.prolog, self.shortcuts, self.listening)
        steps, reports = program.steps, Reports(program.steps)
        if self.listening:
            from engines.pax.view import PaxView  # only stepping needs it

            self._view = PaxView(self.task, steps)
        with running(program, self.figures) as runtime:
            yield from self._run(runtime, self._first_messages(steps), reports)
            if left_open := [address for address in runtime.waiting() if address[0] == "stream"]:
                yield from self._run(
                    runtime, [(address, ("close",)) for address in sorted(left_open)], reports
                )
        self.note_opened_gaps(reports.rules_with_gaps())
        yield from self.read_forest(
            steps, reports.ends(between_words(len(self.task.words)), self.prolog.budget)
        )

    def built_so_far(self) -> Standing:
        return self._view.standing()

    def scene(self, text: str) -> Scene:
        return self._view.last_scene(text)

    def _first_messages(self, steps: Steps) -> Iterator[tuple[Address, Message]]:
        """All the words start at once."""
        first = between_words(0)
        begin = tuple((Entry(first, state.key, NO_PAST), (None, None, IDLY)) for state in steps.begin)
        yield stream_at(first), ("open", (), begin)
        for at, word in enumerate(self.task.words):
            symbol = SymbolAt(
                between_words(at), between_words(at + 1), steps.categories.word(word).key, int(Link.SENTENCE)
            )
            writers = processes_for(steps, symbol)
            yield stream_at(symbol.end), ("open", tuple(writers), ())
            yield from ((writer, ("start",)) for writer in writers)

    def _run(
        self, runtime: Runtime, messages: Iterable[tuple[Address, Message]], reports: Reports
    ) -> Iterator[Event]:
        for to, message in messages:
            runtime.send(to, *message)
            if self.listening:
                self._view.history.post(to)
        for turn in runtime.run():
            if turn.address != HOST:
                yield from self._view.events(turn)
            elif turn.message[0] == "closed":
                _, ways, made, early = turn.message
                reports.add(turn.sender[1], ways, made)
                self.early_tests.rules.update(self.grammar.rules_by_number[number] for number in early)
            else:
                self.doubt_for_cutting_off(*turn.message[1:])
