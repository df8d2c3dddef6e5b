"""A syntactic handler shares the paths of one request among its children."""

from collections import deque
from collections.abc import Sequence

from engines.core.grammar.process_network import SYNTACTIC
from engines.core.logic.terms import indicator
from engines.core.logic.variants import term_of_key
from engines.core.processes.process import Address
from engines.sdcg.growth import Growth
from engines.sdcg.layout import CHILDREN
from engines.sdcg.messages import ALONE, GROWN, Answer, Request, master
from engines.sdcg.network import Network, Node
from engines.sdcg.path_state import Outcome, Path, first_path
from engines.sdcg.paths import PathFollower
from engines.sdcg.pool import BUSY, WAITING
from engines.sdcg.sequential import Solver


class _Parked:
    """A path that waits for the answers to its request."""

    def __init__(self, path: Path, server: str, request: Request) -> None:
        self.path, self.server, self.request = path, server, request
        self.is_answered = False


class Handler(Node):
    def __init__(self, address: Address, network: Network) -> None:
        super().__init__(address, network)
        self._master = master(address[1])
        self._idle = deque(("child", *address[1:], number) for number in range(CHILDREN))
        self._jobs: deque[tuple[object, ...]] = deque()
        self._parked: dict[int, _Parked] = {}
        self._not_syntactic = 0  # how many of those
        self._growths: dict[int, Growth] = {}
        self._requests_made = 0
        self._status = BUSY

    def on_serve(self, sender: Address, request: Request) -> None:
        self._request, self._status = request, BUSY
        self._jobs.append(("follow", first_path(request), None))
        self._go_on()

    def on_outcome(self, sender: Address, outcome: Outcome) -> None:
        self._idle.append(sender)
        self._jobs += (("follow", path, None) for path in outcome.forks)
        if outcome.answer and outcome.growth:
            self._jobs += (("follow", *each) for each in self._growths[outcome.growth].add(outcome.answer))
        elif outcome.answer:
            self.send(self._master, "answer", self._request.client, self._request.number, outcome.answer)
        if outcome.need:
            path, server, request = outcome.need
            self._requests_made += 1
            request = request._replace(client=self.address, number=self._requests_made)
            if server == GROWN:
                self._grow(path, request)
            else:
                self._park(path, server, request)
        self._go_on()

    def _park(self, path: Path, server: str, request: Request) -> None:
        self._parked[request.number] = _Parked(path, server, request)
        self._not_syntactic += server not in SYNTACTIC
        if server == ALONE:
            self._jobs.append(("search", request))
        else:
            self.send(master(server), "request", request)

    def _grow(self, path: Path, request: Request) -> None:
        """A growth is over when the handler has nothing else to do, so nobody has to say when."""
        growth = Growth(request, self._growths.get(path.growth))
        if variant := growth.enclosing_variant():
            self._jobs += (("follow", *each) for each in variant.wait(path))
            self.note("recurs", request.terms)
        elif growth.keeps_changing():
            self._park(path, ALONE, request)
        else:
            self._growths[request.number] = growth
            growth.wait(path)
            self._jobs.append(("follow", first_path(request, request.number), None))

    def on_answer(self, sender: Address, number: int, answer: Answer) -> None:
        parked = self._parked[number]
        parked.is_answered = True
        self._jobs.append(("follow", parked.path, answer))
        self._go_on()

    def on_finished(self, sender: Address, number: int) -> None:
        parked = self._parked.pop(number)
        self._not_syntactic -= parked.server not in SYNTACTIC
        if parked.server == ALONE:
            self._idle.append(sender)
        if not parked.is_answered:
            request = parked.request
            self.note("blocked", parked.server, request.terms, request.position, parked.path.rule_place)
        self._go_on()

    def waits_for(self) -> Sequence[Address]:
        return [master(each.server) for each in self._parked.values()]

    def _go_on(self) -> None:
        while self._jobs and self._idle:
            self.send(self._idle.popleft(), *self._jobs.popleft())
        is_idle = len(self._idle) == CHILDREN
        if is_idle and not self._parked:
            self._growths.clear()
            self.send(self._master, "finished", self._request.client, self._request.number)
            return
        is_waiting = is_idle and not self._not_syntactic
        if (status := WAITING if is_waiting else BUSY) != self._status:
            self._status = status
            self.send(self._master, "status", status)


class Child(Solver):
    def __init__(self, address: Address, network: Network) -> None:
        super().__init__(address, network)
        self._handler = ("handler", *address[1:3])
        self._follower = PathFollower(network, self.note)

    def on_follow(self, sender: Address, path: Path, answer: Answer | None) -> None:
        self.send(sender, "outcome", self._follower.follow(path, answer))

    def on_search(self, sender: Address, request: Request) -> None:
        self._number = request.number
        self._answers = self._phrases(request, self.network.new_state())
        name = indicator(term_of_key(request.terms)[1])
        self.note("alone", self.layout.alone.get(name, "its left recursion never repeats exactly"))
        self.on_more(sender)

    def waits_for(self) -> Sequence[Address]:
        return ()

    def _found(self, answer: Answer) -> None:
        self.send(self._handler, "answer", self._number, answer)

    def _exhausted(self) -> None:
        self.send(self._handler, "finished", self._number)
