"""A master's queue of requests, and its pool of handlers."""

from abc import ABC
from collections import deque
from collections.abc import Sequence

from engines.core.processes.process import Address
from engines.sdcg.messages import SHEEP, Answer, Request, handler
from engines.sdcg.network import Network, Node

FREE, BUSY, WAITING = "free", "busy", "waiting"


class Master(Node, ABC):
    """`blocking_reason` is the paper's number for a parse that it blocks."""

    abbreviation: str
    handler_class: type[Node]
    blocking_reason = 1


class Pool(Master):
    """A handler serves one request until it has no more answers, even while it only waits for others."""

    def __init__(self, address: Address, network: Network) -> None:
        super().__init__(address, network)
        self.name: str = address[1]
        self.queue: deque[Request] = deque()
        self.handlers = {handler(self.name, at): FREE for at in range(self.layout.sizes[self.name])}

    def on_request(self, sender: Address, request: Request) -> None:
        self.queue.append(request)
        self.go_on()

    def on_answer(self, sender: Address, client: Address, number: int, answer: Answer) -> None:
        self.send(client, "answer", number, answer)

    def on_finished(self, sender: Address, client: Address, number: int) -> None:
        self.send(client, "finished", number)
        if sender != SHEEP:
            self.on_status(sender, FREE)

    def on_status(self, sender: Address, status: str) -> None:
        self.handlers[sender] = status
        self.go_on()

    def waits_for(self) -> Sequence[Address]:
        return [each for each, status in self.handlers.items() if status != FREE]

    def go_on(self) -> None:
        self.allocate()
        self.note("pool", len(self.queue), tuple(self.handlers.values()))

    def allocate(self) -> None:
        for each, status in self.handlers.items():
            if status == FREE and self.queue:
                self.handlers[each] = BUSY
                self.send(each, "serve", self.queue.popleft())
