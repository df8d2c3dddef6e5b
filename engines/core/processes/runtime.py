"""What both ways of running processes offer."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from engines.core.processes.process import Address, Message, Process, Program


class Turn(NamedTuple):
    """One process handling one message. A message for the host is a turn of no cost."""

    address: Address
    sender: Address
    message: Message
    time: int = 0
    cost: int = 0
    processor: int = 0
    sent: Sequence[tuple[Address, Message]] = ()
    notes: Sequence[Message] = ()
    is_last: bool = False


class Runtime(ABC):
    @abstractmethod
    def send(self, to: Address, *message: Any) -> None:
        """From the host."""

    @abstractmethod
    def run(self) -> Iterator[Turn]:
        """Until no message is left. Gives those for the host, and to a listener every turn."""

    @abstractmethod
    def waiting(self) -> dict[Address, Sequence[Address]]:
        """Once all is quiet: who still waits, and for whom."""

    @abstractmethod
    def figures(self) -> dict[str, Any]: ...

    def close(self) -> None:  # noqa: B027 (only workers hold anything)
        pass


class ProcessTable:
    """The processes that live in one place, and a tally of their turns."""

    def __init__(self, program: Program) -> None:
        self._program = program
        self._living: dict[Address, Process] = {}
        self._done: set[Address] = set()
        self.tally = {"processes": 0, "messages": 0, "work": 0, "hops": 0}

    def deliver(self, address: Address, sender: Address, message: Message) -> Process | None:
        """The process, once it has had its turn, or None if it was done already."""
        process, tally = self._living.get(address), self.tally
        if process is None:
            if address in self._done:
                return None
            process = self._living[address] = self._program.create(address)
            tally["processes"] += 1
        checks = self._program.prolog.budget.checks
        process.take_turn(sender, message)
        process.cost = 1 + self._program.prolog.budget.checks - checks
        tally["messages"] += 1
        tally["work"] += process.cost
        tally["hops"] += self._program.hops(sender, address)
        if process.is_done:
            del self._living[address]
            self._done.add(address)
        return process

    def waiting(self) -> dict[Address, Sequence[Address]]:
        return {
            address: others for address, each in self._living.items() if (others := tuple(each.waits_for()))
        }


def deadlock(waiting: Mapping[Address, Sequence[Address]], name: Callable[[Address], str]) -> str | None:
    """A ring of processes that each wait for the next, in words."""
    finished: set[Address] = set()
    for start in sorted(waiting):
        path, pending = [start], [iter(waiting[start])]
        while path:
            other = next(pending[-1], None)
            if other is None:
                finished.add(path.pop())
                pending.pop()
            elif other in path:
                first, *others = map(name, [*path[path.index(other) :], other])
                return f"{first} waits for {', which waits for '.join(others)}"
            elif other in waiting and other not in finished:
                path.append(other)
                pending.append(iter(waiting[other]))
    return None
