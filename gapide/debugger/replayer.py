"""Reaches any step of a search. Engines only go forwards, so it plays the search more than once.

One replay, the leader, runs ahead to find where a move ends. A follower keeps snapshots of the last
steps before the end, so that stepping back from there is instant. Going further back takes a new follower.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from threading import Lock, Timer

from engines.core.search.events import Event
from gapide.debugger.breakpoints import Breakpoint
from gapide.debugger.conditions import Test, tests_for
from gapide.debugger.replay import Outcome, Playable, Replay
from gapide.debugger.step_log import StepLog
from gapide.debugger.steps import Snapshot, snapshot, with_culprit

_STEPS_PICTURED, _STEPS_PREPARED, _STEPS_KEPT = 100, 1000, 1500
_STEPS_AHEAD = 20_000
_SECONDS_TO_STOP_GENTLY, _SECONDS_TO_PREPARE = 0.2, 5


class Replayer:
    """Any thread may move, `prepare` or `stop`. A move that takes over `seconds` stops where it has got to.

    `total` and `outcome` are known once the end of the search has been seen. `hits` has, for each step that
    is known to be at a breakpoint, that breakpoint. `passed_over` counts the set-up messages that the last
    move went past. With `into_goals`, the ports of goals are steps too, and so steps have other numbers.
    """

    def __init__(
        self,
        new_run: Callable[[], Playable],
        seconds: float,
        breakpoints: Sequence[Breakpoint] = (),
        into_goals: bool = False,
    ) -> None:
        self._new_run = new_run
        self._seconds = seconds
        self._breakpoints = breakpoints
        self._playing: Replay | None = None
        self._lock = Lock()
        self._move: object = None
        self._is_stopping = self._is_preparing = self._is_closed = self.was_stopped = False
        self._has_changed_state = False  # after which a goal cannot be run again to explain it
        self.passed_over, self.remark = 0, ""
        self._begin(into_goals)

    def _begin(self, into_goals: bool) -> None:
        self.into_goals = into_goals
        self.current: Snapshot | None = None
        self.total: int | None = None
        self.outcome: Outcome | None = None
        self.log = StepLog()
        self.hits: dict[int, Breakpoint] = {}
        self._watched: tuple[Breakpoint, ...] = ()
        self._tests: list[Test] = []
        self._replays: dict[str, Replay] = {}
        self._kept: dict[int, Snapshot | Event] = {}
        self._pinned: dict[int, Snapshot] = {}
        self._focus = 0
        self._events_last, self._can_run_ahead = False, True

    def _new_replay(self) -> Replay:
        return Replay(self._new_run(), self.into_goals)

    @property
    def number(self) -> int:
        return self.current.number if self.current else 0

    @property
    def is_at_end(self) -> bool:
        return self.number == self.total

    def prepare(self) -> None:
        """While nobody is moving: picture the steps before this one, and find out how long the search is."""
        if not self._lock.acquire(blocking=False):
            return
        self._is_preparing = True
        with self._working(_SECONDS_TO_PREPARE):
            now = self._focus = self.number
            missing = next(
                (at for at in range(now, max(0, now - _STEPS_PREPARED // 2), -1) if at not in self._kept), 0
            )
            if missing:
                self._take_snapshots("rewinder", missing, missing - _STEPS_PREPARED // 2)
            if self._can_run_ahead and self.total is None:
                leader = self._leader()
                while leader.number < now + _STEPS_AHEAD and not self._is_stopping and self._pull(leader):
                    pass
                self._can_run_ahead = not leader.run.was_interrupted

    def stop(self) -> None:
        """End the move at its next step. A search that is stuck between steps is given up instead."""
        if move := self._move:
            self._is_stopping = True
            after(_SECONDS_TO_STOP_GENTLY, lambda: self._give_up(move))

    def close(self) -> None:
        self._is_closed = self._is_stopping = True
        self._give_up(self._move)

    def _give_up(self, move: object) -> None:
        if move is self._move and (replay := self._playing):
            replay.run.interrupt()

    @contextmanager
    def _moving(self) -> Iterator[None]:
        while not self._lock.acquire(timeout=0.002):
            if self._is_preparing and not self._is_stopping:
                self.stop()
        self._is_preparing = False
        with self._working(self._seconds):
            self.was_stopped, self.passed_over, self.remark = False, 0, ""
            yield
            self.was_stopped |= self._is_stopping

    @contextmanager
    def _working(self, seconds: float) -> Iterator[None]:
        """The caller holds the lock."""
        self._is_stopping, self._move = self._is_closed, object()
        move = self._move
        watchdog = after(seconds, lambda: self.stop() if self._move is move else None)
        try:
            yield
        finally:
            watchdog.cancel()
            self._move = self._playing = None
            self._lock.release()

    def _tape(self, name: str, before: int) -> Replay:
        """One that has not yet given this step."""
        replay = self._replays.get(name)
        if replay is None or replay.number >= before or replay.run.was_interrupted:
            replay = self._replays[name] = self._new_replay()
        return replay

    def _leader(self) -> Replay:
        """It has tested every step so far against the present breakpoints."""
        leader = self._replays.get("leader")
        if leader is None or leader.run.was_interrupted or self._watched != tuple(self._breakpoints):
            leader = self._replays["leader"] = self._new_replay()
            self._watched, self.hits = tuple(self._breakpoints), {}
            self._tests = tests_for(self._watched, leader.run.grammar)
        return leader

    def _pull(self, replay: Replay) -> Event | None:
        self._playing, self._grammar = replay, replay.run.grammar
        event, number = replay.next(), replay.number
        if event is None:
            if replay.outcome and number >= self.log.size:
                self.total, self.outcome = number, replay.outcome
            return None
        if number > self.log.size:
            self.log.append(event, search := replay.run.search)
            self._has_changed_state |= bool(search and search.prolog.changes)
        if self._tests and replay is self._replays.get("leader"):
            for point, test in zip(self._watched, self._tests, strict=True):
                if test(event, number):
                    self.hits[number] = point
        self._events_last |= event.lasts
        if self._events_last:  # the few that do not last come at the end
            self._keep(number, event if event.lasts else replay.snapshot(event))
        return event

    def _scan(self, after: int, is_stop: Callable[[int], bool]) -> int:
        """The first stop after a step, or else the last step reached."""
        leader, number = self._leader(), after
        while not self._is_stopping:
            if leader.number <= number:
                self._focus = max(leader.number, after)
                if not self._pull(leader):
                    break
                if not leader.number % _STEPS_PREPARED and leader.number > after and not self._events_last:
                    self._follow(leader.number - _STEPS_PICTURED)
            elif is_stop(number := number + 1):
                return number
        has_moved = not self._is_stopping or leader.number > after
        return min(max(number, after), leader.number) if has_moved else self.number

    def _follow(self, number: int) -> None:
        follower = self._replays.get("follower")
        if follower is None or follower.number < number:
            self._take_snapshots("follower", number, number + 1)

    def _show(self, number: int, despite_stopping: bool = False) -> None:
        """A move that is stopped on its way forwards ends where it has got to."""
        if despite_stopping and self._is_stopping and not self._is_closed:
            self.was_stopped, self._is_stopping, self._move = True, False, object()
        self._focus = number = max(0, number if self.total is None else min(number, self.total))
        if number in self._pinned:
            self._keep(number, self._pinned[number])
        if number and number not in self._kept:
            reached = self._take_snapshots("follower", number, number - _STEPS_PICTURED)
            if reached < number:
                if reached > self.number:
                    self._show(reached, despite_stopping=True)
                return
        kept = self._kept[number] if number else None
        step = snapshot(number, kept, self._grammar) if isinstance(kept, Event) else kept
        self.current = with_culprit(step, self._grammar) if step and not self._has_changed_state else step

    def _pin(self, numbers: Sequence[int]) -> None:
        """Keep these steps, however far apart they are."""
        wanted, replay, self._pinned = set(numbers), self._new_replay(), {}
        while numbers and replay.number < numbers[-1] and not self._is_stopping:
            if not (event := self._pull(replay)) or self._events_last:
                return
            if replay.number in wanted:
                self._pinned[replay.number] = replay.snapshot(event)

    def _take_snapshots(self, name: str, last: int, first: int) -> int:
        """Play up to a step, picturing those from `first` on. Gives the step that was reached."""
        replay = self._tape(name, last)
        while replay.number < last and (event := self._pull(replay)):
            if (replay.number >= first or self._is_stopping) and replay.number not in self._kept:
                self._keep(replay.number, replay.snapshot(event))
            if self._is_stopping:
                break
        return replay.number

    def _keep(self, number: int, step: Snapshot | Event) -> None:
        if len(self._kept) > 3 * _STEPS_KEPT:
            self._kept = {at: each for at, each in self._kept.items() if abs(at - self._focus) <= _STEPS_KEPT}
        self._kept[number] = step


def after(seconds: float, action: Callable[[], object]) -> Timer:
    timer = Timer(min(seconds, 1e6), action)
    timer.daemon = True
    timer.start()
    return timer
