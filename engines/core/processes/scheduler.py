"""Runs processes on virtual processors. One seed always gives one schedule.

A turn takes its cost in ticks, and what it sends arrives when it ends. Messages themselves take no time.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from random import Random
from typing import Any

from engines.core.processes.process import HOST, Address, Message, Program
from engines.core.processes.runtime import ProcessTable, Runtime, Turn

_MOST_SAMPLES = 50


class Scheduler(Runtime):
    """Each message carries its depth: the work along the longest chain of turns that led to it."""

    def __init__(self, program: Program) -> None:
        settings = program.task.settings
        self._program = program
        self._household = ProcessTable(program)
        self._random = Random(settings.seed)
        self._free: list[int] = []
        self._processors = settings.processors
        # A process has a mailbox only while it is ready or running.
        self._mailboxes: dict[Address, deque[tuple[Address, Message, int]]] = {}
        self._ready: list[Address] = []
        self._running: list[tuple[int, int, Address, Sequence[tuple[Address, Message]]]] = []
        self._depths: dict[Address, int] = {}
        self._time = self._critical_path = 0
        self._busy: list[tuple[int, int]] = []  # how many processors were busy, and for how long

    def send(self, to: Address, *message: Any) -> None:
        self._post(to, HOST, message, self._critical_path)

    def run(self) -> Iterator[Turn]:
        check = self._program.prolog.budget.check
        while self._ready or self._running:
            check()
            while self._ready and len(self._running) < self._processors:
                if turn := self._start_turn():
                    yield turn
            if self._running:
                yield from self._end_turns()

    def _start_turn(self) -> Turn | None:
        ready, at = self._ready, self._random.randrange(len(self._ready))
        ready[at], ready[-1] = ready[-1], ready[at]
        address = ready.pop()
        sender, message, depth = self._mailboxes[address].popleft()
        process = self._household.deliver(address, sender, message)
        if process is None:
            del self._mailboxes[address]
            return None
        depth = self._depths[address] = max(depth, self._depths.get(address, 0)) + process.cost
        self._critical_path = max(self._critical_path, depth)
        processor = heappop(self._free) if self._free else len(self._running)
        heappush(self._running, (self._time + process.cost, processor, address, process.outbox))
        if not self._program.listening:
            return None
        details = (process.cost, processor, process.outbox, process.notes, process.is_done)
        return Turn(address, sender, message, self._time, *details)

    def _end_turns(self) -> Iterator[Turn]:
        running, time = self._running, self._running[0][0]
        self._busy.append((len(running), time - self._time))
        self._time = time
        while running and running[0][0] == time:
            _, processor, address, outbox = heappop(running)
            heappush(self._free, processor)
            if self._mailboxes[address]:
                self._ready.append(address)
            else:
                del self._mailboxes[address]
            for to, message in outbox:
                if to == HOST:
                    yield Turn(HOST, address, message, time)
                else:
                    self._post(to, address, message, self._depths[address])

    def _post(self, to: Address, sender: Address, message: Message, depth: int) -> None:
        mailbox = self._mailboxes.get(to)
        if mailbox is None:
            mailbox = self._mailboxes[to] = deque()
            self._ready.append(to)
        mailbox.append((sender, message, depth))

    def waiting(self) -> dict[Address, Sequence[Address]]:
        return self._household.waiting()

    def figures(self) -> dict[str, Any]:
        tally = self._household.tally
        done = sum(busy * ticks for busy, ticks in self._busy)
        return {
            **tally,
            "processors": self._processors,
            "critical_path": self._critical_path,
            "time": self._time,
            "speed_up": round(done / max(1, self._time), 2),
            "parallelism": sampled(self._busy, _MOST_SAMPLES),
        }


def sampled(stretches: Sequence[tuple[int, int]], most: int) -> list[float]:
    """The mean of each of `most` equal periods, or of each tick if there are fewer."""
    total = sum(ticks for _, ticks in stretches)
    count = min(most, total)
    sums, time = [0] * count, 0  # in units of 1/count of a tick, so that a period is `total` long
    for value, ticks in stretches:
        end = time + ticks * count
        while time < end:
            step = min(end, (time // total + 1) * total) - time
            sums[time // total] += value * step
            time += step
    return [round(each / total, 1) for each in sums]
