"""The SAX engine."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from engines.core.logic.variants import variant_key
from engines.core.search.dotted.mover import Mover
from engines.core.search.events import Event, Scene
from engines.core.search.standing import Standing
from engines.core.streams.search import StreamSearch
from engines.core.streams.steps import Steps
from engines.sax.clauses import Clauses

if TYPE_CHECKING:
    from engines.sax.view import SaxView


class Sax(StreamSearch):
    name = "sax"
    _view: SaxView

    def parse(self) -> Iterator[Event]:
        task = self.task
        mover = Mover(self.prolog, self.early_tests, self.listening, task.settings.conditions == "first")
        make = partial(Steps, task, self.shortcuts, self.prolog)
        with self.automaton((task.settings, variant_key(("", *task.starts))), mover, make) as steps:
            if self.listening:
                from engines.sax.view import SaxView  # only stepping needs it

                self._view = SaxView(self.grammar, steps)
            report = self._view.record if self.listening else None
            table = Clauses(steps, task.words, task.starts, self.prolog.budget, report)
            if self.listening:
                self._view.streams = table.streams
            for _ in table.fill():
                yield from self._view.events() if self.listening else ()
            self.doubt_for_cutting_off(table.cut_cycles, table.cut_gaps)
            self.note_opened_gaps(table.rules_with_gaps())
            yield from self.read_forest(steps, table.ends())
        if not self.listening:
            table.release()

    def built_so_far(self) -> Standing:
        return self._view.standing()

    def scene(self, text: str) -> Scene:
        return self._view.last_scene(text)
