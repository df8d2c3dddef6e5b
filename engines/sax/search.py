"""The SAX engine."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from engines.logic.order import variant_key
from engines.sax.lattice import Lattice
from engines.search.events import Event, Scene
from engines.streams.base import StreamSearch
from engines.streams.steps import Steps

if TYPE_CHECKING:
    from engines.sax.view import SaxView

_MOST_STEPS_KEPT = 200_000


class Sax(StreamSearch):
    name = "sax"
    _view: SaxView

    def explore(self) -> Iterator[Event]:
        task = self.task
        with self._steps() as steps:
            if self.listening:
                from engines.sax.view import SaxView  # only stepping needs it

                self._view = SaxView(self.grammar, steps)
            report = self._view.record if self.listening else None
            lattice = Lattice(steps, task.words, task.starts, self.world.budget, report)
            if self.listening:
                self._view.streams = lattice.streams
            for _ in lattice.fill():
                yield from self._view.events() if self.listening else ()
            self.doubt_for_cutting_off(lattice.cut_cycles, lattice.cut_gaps)
            yield from self.harvest(steps, lattice.ends())
        if not self.listening:
            lattice.release()

    def scene(self, text: str) -> Scene:
        return self._view.last_scene(text)

    @contextmanager
    def _steps(self) -> Iterator[Steps]:
        """Steps are kept for later sentences, unless they need a note or a listener holds on to them."""
        grammar, task = self.grammar, self.task
        key = ("sax", self.shortcuts, task.settings, variant_key(("", *task.starts)), self.early_tests.modes)
        spare: list[Steps] = [] if self.listening else grammar.derived(key, list)
        steps = (
            spare.pop() if spare else Steps(grammar, task.starts, task.settings, self.shortcuts, self.world)
        )
        steps.work_in(self.world, self.early_tests, explains=self.listening)
        yield steps
        if steps.size < _MOST_STEPS_KEPT and not (self.world.has_had_effects or self.early_tests.rules):
            spare.append(steps)
