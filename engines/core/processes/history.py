"""The turns of a scheduled run so far. They are only added to, so any earlier moment can be looked at."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from enum import StrEnum

from engines.core.processes.process import HOST, Address
from engines.core.processes.runtime import Turn
from engines.core.search.pictures import Histogram

_MOST_TICKS_SHOWN = 200


class Status(StrEnum):
    RUNNING = "running"
    READY = "ready"
    SUSPENDED = "suspended"
    DONE = "done"


class History:
    """A moment is given as the number of turns that have begun."""

    def __init__(self, processors: int) -> None:
        self.turns: list[Turn] = []
        self._processors = processors
        self._taken: dict[Address, list[int]] = defaultdict(list)
        self._posted: dict[Address, list[int]] = defaultdict(list)
        self._busy: list[int] = []

    def post(self, to: Address) -> None:
        self._posted[to].append(len(self.turns))

    def record(self, turn: Turn) -> None:
        """Messages are left out, since there may be millions."""
        self.turns.append(turn._replace(sender=(), message=(), sent=(), notes=turn.notes[-1:]))
        self._taken[turn.address].append(len(self.turns))
        for to, _ in turn.sent:
            if to != HOST:
                self.post(to)
        self._busy += [0] * (turn.time + turn.cost - len(self._busy))
        for tick in range(turn.time, turn.time + turn.cost):
            self._busy[tick] += 1

    def addresses(self, moment: int) -> list[Address]:
        """Every process that has been sent a message, oldest first."""
        return [address for address, posted in self._posted.items() if posted[0] <= moment]

    def last_turn(self, address: Address, moment: int) -> Turn | None:
        taken = self._taken.get(address, [])
        count = bisect_right(taken, moment)
        return self.turns[taken[count - 1] - 1] if count else None

    def status(self, address: Address, moment: int, is_over: bool = False) -> Status:
        last = self.last_turn(address, moment)
        if last and not is_over and last.time + last.cost > self.turns[moment - 1].time:
            return Status.RUNNING
        if last and last.is_last:
            return Status.DONE
        has_mail = bisect_right(self._posted[address], moment) > bisect_right(
            self._taken.get(address, []), moment
        )
        return Status.READY if has_mail else Status.SUSPENDED

    def parallelism(self, moment: int) -> Histogram:
        """The ticks before the present one, which no later turn can add to."""
        now = self.turns[moment - 1].time if moment else 0
        starting = moment - bisect_left(self.turns, now, hi=moment, key=lambda turn: turn.time)
        title = f"Busy processors, of {self._processors}, up to tick {now}"
        return Histogram(
            title, [*self._busy[max(0, now - _MOST_TICKS_SHOWN) : now], starting], self._processors
        )
