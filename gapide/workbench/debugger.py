"""Time travel through a search. Engines only go forwards, so going back replays them."""

from __future__ import annotations

from collections import OrderedDict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Timer

from engines.results.result import Result
from engines.run import Run
from engines.search.events import Event, Kind
from engines.source import GapideError
from gapide.workbench.steps import Snapshot, snapshot

# A replay keeps this many steps before its target, so that the next steps back are instant.
_STEPS_KEPT_BY_A_REPLAY = 200
_MOST_STEPS_KEPT = 2000
_SECONDS_TO_STOP_GENTLY = 0.2


class Debugger:
    """Moves are made from one thread at a time. Any thread may call `stop`.

    `total` and `outcome` are known once the end of the search has been seen.
    """

    def __init__(self, new_run: Callable[[], Run]) -> None:
        self._new_run = new_run
        self._run: Run | None = None
        self._events: Iterator[Event] = iter(())
        self._reached = 0
        self._kept: OrderedDict[int, Snapshot | Event] = OrderedDict()
        self._move: object = None
        self._is_closed = False
        self._is_stopping = False
        self._was_interrupted = False
        self.current: Snapshot | None = None
        self.total: int | None = None
        self.outcome: Result | GapideError | None = None

    @property
    def number(self) -> int:
        return self.current.number if self.current else 0

    @property
    def is_at_end(self) -> bool:
        return self.number == self.total

    def move(self, steps: int) -> None:
        self.go_to(self.number + steps)

    def go_to(self, number: int) -> None:
        with self._moving():
            self._go_to(number)

    def to_next_parse(self) -> None:
        """Go on to the next parse, or else to the end."""
        after = self.number
        if self.is_at_end:
            return
        if after < self._reached:
            self._run = None
        with self._moving():
            self._advance(lambda number, event: number > after and event.kind is Kind.PARSE, keep_from=None)

    def stop(self) -> None:
        """End the move at its next step. A search that is stuck between steps is given up instead."""
        if move := self._move:
            self._is_stopping = True
            timer = Timer(_SECONDS_TO_STOP_GENTLY, lambda: self._give_up() if self._move is move else None)
            timer.daemon = True
            timer.start()

    def close(self) -> None:
        self._is_closed = True
        self._give_up()

    def _give_up(self) -> None:
        """Abandon the live search at once. The next move replays it."""
        self._is_stopping = self._was_interrupted = True
        if run := self._run:
            run.interrupt()

    @contextmanager
    def _moving(self) -> Iterator[None]:
        self._is_stopping, self._move = False, object()
        try:
            yield
        finally:
            self._move = None

    def _go_to(self, number: int) -> None:
        number = max(0, number if self.total is None else min(number, self.total))
        if number == 0 or number in self._kept:
            self.current = self._recall(number) if number else None
            return
        if number <= self._reached:
            self._run = None
        self._advance(lambda reached, _: reached == number, keep_from=number - _STEPS_KEPT_BY_A_REPLAY)

    def _advance(self, is_target: Callable[[int, Event], bool], keep_from: int | None) -> None:
        try:
            if self._run is None or self._was_interrupted:
                self._reached, self._was_interrupted = 0, False
                self._run = self._new_run()
                self._events = self._run.events()
            for event in self._events:
                self._reached += 1
                arrived = self._is_stopping or is_target(self._reached, event)
                if event.lasts:
                    self._keep(event)
                elif arrived or (keep_from is not None and self._reached >= keep_from):
                    self._keep(snapshot(self._reached, event))
                if arrived:
                    self.current = self._recall(self._reached)
                    return
            outcome: Result | GapideError = self._run.result
        except GapideError as error:
            outcome = error
        self._run = None
        if not self._was_interrupted:
            self.total, self.outcome = self._reached, outcome
        if not self._is_closed:  # show the last step there was, which is where a stuck search stuck
            self._is_stopping, self._move = False, object()
            self._go_to(self._reached)

    def _keep(self, step: Snapshot | Event) -> None:
        self._kept[self._reached] = step
        self._kept.move_to_end(self._reached)
        if len(self._kept) > _MOST_STEPS_KEPT:
            self._kept.popitem(last=False)

    def _recall(self, number: int) -> Snapshot:
        kept = self._kept[number]
        return snapshot(number, kept) if isinstance(kept, Event) else kept
