"""The turns of a scheduled run so far. They are only added to, so any earlier moment can be looked at."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence

from engines.core.processes.process import HOST, Address
from engines.core.processes.runtime import Turn
from engines.core.search.pictures import Load, Status

_MOST_TICKS_SHOWN = 200


class History:
    """A moment is given as the number of turns that have begun. A kind is the first part of an address."""

    def __init__(self, processors: int) -> None:
        self.turns: list[Turn] = []
        self._processors = processors
        self._taken: dict[Address, list[int]] = defaultdict(list)
        self._posted: dict[Address, list[int]] = defaultdict(list)
        self._busy: list[int] = []
        self._started: dict[str, list[Address]] = defaultdict(list)
        self._ended: dict[str, list[int]] = defaultdict(list)

    def post(self, to: Address) -> None:
        posted = self._posted[to]
        if not posted:
            self._started[to[0]].append(to)
        posted.append(len(self.turns))

    def record(self, turn: Turn) -> None:
        """Messages are left out, since there may be millions."""
        self.turns.append(turn._replace(sender=(), message=(), sent=(), notes=turn.notes[-1:]))
        self._taken[turn.address].append(len(self.turns))
        if turn.is_last:
            self._ended[turn.address[0]].append(len(self.turns))
        for to, _ in turn.sent:
            if to != HOST:
                self.post(to)
        self._busy += [0] * (turn.time + turn.cost - len(self._busy))
        for tick in range(turn.time, turn.time + turn.cost):
            self._busy[tick] += 1

    def started(self, kind: str, moment: int) -> int:
        """How many processes have been sent a message."""
        return bisect_right(self._started.get(kind, []), moment, key=lambda each: self._posted[each][0])

    def ended(self, kind: str, moment: int) -> int:
        return bisect_right(self._ended.get(kind, []), moment)

    def latest(self, kinds: Sequence[str], moment: int, most: int) -> list[Address]:
        """The processes that had one of the last `most` turns, then as many of the newest of each kind."""
        recent = reversed(self.turns[max(0, moment - most) : moment])
        found = [turn.address for turn in recent if turn.address[0] in kinds]
        for kind in kinds:
            count = self.started(kind, moment)
            found += reversed(self._started.get(kind, [])[max(0, count - most) : count])
        return list(dict.fromkeys(found))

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
        has_mail = bisect_right(self._posted.get(address, []), moment) > bisect_right(
            self._taken.get(address, []), moment
        )
        return Status.READY if has_mail else Status.SUSPENDED

    def parallelism(self, moment: int) -> Load:
        """The ticks before the present one, which no later turn can add to."""
        now = self.turns[moment - 1].time if moment else 0
        starting = moment - bisect_left(self.turns, now, hi=moment, key=lambda turn: turn.time)
        return Load([*self._busy[max(0, now - _MOST_TICKS_SHOWN) : now], starting], self._processors, now)
