"""Processes, and the programs that they belong to."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, TypeAlias

from engines.core.logic.program import PrologState
from engines.core.search.settings import Task

# Both are tuples of strings, numbers and further tuples, and start with a word that says what they are.
Address: TypeAlias = tuple[Any, ...]
Message: TypeAlias = tuple[Any, ...]
HOST: Address = ("host",)  # the engine itself, which sends the first messages and gathers the results


class Process(ABC):
    """It is made when its first message arrives, and handles one message in each turn.

    Messages from one process to another arrive in order. Those to a process that `is_done` are dropped.
    `notes` tell a listener what a turn did besides sending. Its `cost` is one unit of work, and one more
    for each time that it checked the budget.
    """

    def __init__(self, address: Address) -> None:
        self.address = address
        self.outbox: list[tuple[Address, Message]] = []
        self.notes: list[Message] = []
        self.cost = 1
        self.is_done = False

    def send(self, to: Address, *message: Any) -> None:
        self.outbox.append((to, message))

    def note(self, *note: Any) -> None:
        self.notes.append(note)

    def take_turn(self, sender: Address, message: Message) -> None:
        """A message `("word", ...)` is handled by the method `on_word(sender, ...)`."""
        self.outbox, self.notes = [], []
        getattr(self, f"on_{message[0]}")(sender, *message[1:])

    @abstractmethod
    def waits_for(self) -> Sequence[Address]:
        """Those whose messages it needs before it can finish what it has begun."""


class Program(ABC):
    """The code that processes run, and the grammar. Each worker has its own copy."""

    def __init__(self, task: Task, prolog: PrologState, shortcuts: bool, listening: bool) -> None:
        self.task = task
        self.prolog = prolog
        self.shortcuts = shortcuts
        self.listening = listening

    @abstractmethod
    def create(self, address: Address) -> Process: ...

    @abstractmethod
    def home(self, address: Address) -> int:
        """A number that processes share if they had better be in one worker."""

    def hops(self, sender: Address, receiver: Address) -> int:
        """How many links a message crosses, if the program has a topology."""
        return 0
