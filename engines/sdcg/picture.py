"""What SDCG's masters have done and said. It is only added to, so any earlier turn can still be drawn."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator
from operator import itemgetter
from typing import Any, NamedTuple

from engines.core.grammar.process_network import SYNTACTIC
from engines.core.processes.process import HOST, Address, Message
from engines.core.processes.runtime import Turn
from engines.core.search.marks import Mark, Role
from engines.core.search.pictures import Arrow, Lane, Listing, SequenceChart
from engines.sdcg.masters import MASTER_CLASSES
from engines.sdcg.messages import SHEEP, Answer, Request, handler, master, name_of
from engines.sdcg.network import Network
from engines.sdcg.pool import BUSY, FREE

_MOST_WORDS_QUOTED = 3
_Timeline = list[tuple[int, Any]]


class Wording(NamedTuple):
    """How a message, the note of a blocked path and the word at a position are written."""

    label: Callable[[Message], str]
    reason: Callable[[Message], str]
    word: Callable[[int], str]


class _Sent(NamedTuple):
    """`asked` is the request that a reply is to. `start` is the position that a phrase is wanted at."""

    sender: str
    receiver: str
    gist: Message
    asked: Message | None
    start: int | None


class Traffic:
    """A moment is the number of turns so far, and each timeline is a list of (moment, value)."""

    def __init__(self, network: Network, wording: Wording) -> None:
        self._network, self._layout, self._wording = network, network.layout, wording
        recurs = any(self._layout.is_recursive(handler(name, 0), name) for name in self._layout.masters)
        has_sheep = recurs and network.task.settings.black_sheep
        self._owners = [*map(master, self._layout.masters), *[SHEEP] * has_sheep]
        self._pools: dict[Address, _Timeline] = defaultdict(list)
        self._messages: _Timeline = []
        self._blocked: _Timeline = []
        self._distinct: dict[_Sent, _Sent] = {}  # equal ones are kept once
        self._open: dict[tuple[Address, int], tuple[Message, int | None]] = {}
        self._queued: dict[tuple[Address, int], tuple[Address, Request]] = {}

    def record(self, turn: Turn, moment: int) -> None:
        for note in turn.notes:
            if note[0] == "pool":
                timeline = self._pools[turn.address]
                timeline += [(moment, note[1:])] * (not timeline or timeline[-1][1] != note[1:])
            elif note[0] in ("blocked", "left_over"):
                self._blocked.append((moment, note))
        if turn.address == SHEEP:
            goes_on = turn.message[0] == "serve" or any(to == SHEEP for to, _ in turn.sent)
            self._pools[SHEEP].append((moment, (0, (BUSY if goes_on else FREE,))))
        if turn.message[0] == "request":
            self._open_request(turn.address, turn.message[1])
            self._queued[turn.message[1][:2]] = (turn.address, turn.message[1])
            if turn.sender == HOST:
                self._record_message(HOST, turn.address, turn.message, moment)
        for to, what in turn.sent:
            if what[0] == "request":
                self._open_request(to, what[1])
            elif what[0] == "serve":
                self._queued.pop(what[1][:2], None)
            if _is_drawn(turn.address, to, what):
                self._record_message(turn.address, to, what, moment)

    def _open_request(self, server: Address, request: Request) -> None:
        self._open[request[:2]] = (
            _gist(("request", request)),
            request.position if server[1] in SYNTACTIC else None,
        )

    def _record_message(self, sender: Address, to: Address, what: Message, moment: int) -> None:
        asked, start = None, None
        if what[0] in ("request", "serve"):
            start = self._open[what[1][:2]][1]
        elif sender == SHEEP:
            asked, start = self._open[what[1], what[2]]
        elif what[0] in ("answer", "finished"):
            asked, start = (self._open.pop if what[0] == "finished" else self._open.__getitem__)(
                (to, what[1])
            )
        sent = _Sent(_lane(sender), _lane(to), _gist(what), asked, start)
        self._messages.append((moment, self._distinct.setdefault(sent, sent)))

    def closing_request(self) -> str:
        """Once all is stuck: the last request queued by a master whose handlers may wait for the asker."""
        for server, request in reversed(self._queued.values()):
            if self._layout.is_recursive(request.client, server[1]):
                goal = self._wording.label(("request", request)).removesuffix("?")
                asks = f"{name_of(request.client)} asks {name_of(server)} for {goal}"
                return f"The ring closes as {asks} from word {request.position + 1}, and no handler is free."
        return ""

    def picture(self, moment: int, hops: int, current: Address | None, closing: str = "") -> SequenceChart:
        lanes = [self._lane_at(each, moment, current) for each in self._owners]
        numbers = {each.abbreviation: number for number, each in enumerate(lanes)}
        arrows = (
            Arrow(numbers.get(sent.sender), numbers.get(sent.receiver), *self._texts(sent), at == moment)
            for at, sent in _latest(self._messages, moment)
        )
        reasons = (
            Mark(self._wording.reason(note), Role.NEW if at == moment else Role.PLAIN)
            for at, note in _latest(self._blocked, moment)
        )
        blocked = Listing("Blocked paths", reasons, _count(self._blocked, moment))
        return SequenceChart(lanes, arrows, hops, blocked, closing)

    def _lane_at(self, owner: Address, moment: int, current: Address | None) -> Lane:
        size = 1 if owner == SHEEP else self._layout.sizes[owner[1]]
        _, (queued, handlers) = next(_latest(self._pools.get(owner, []), moment), (0, (0, (FREE,) * size)))
        name = "black sheep" if owner == SHEEP else owner[1].replace("_", "-")
        return Lane(_lane(owner), name, handlers, queued, bool(current and _lane(current) == _lane(owner)))

    def _texts(self, sent: _Sent) -> tuple[str, str]:
        label, last = self._wording.label(sent.gist), sent.gist[-1]
        if sent.gist[0] == "finished" and sent.asked:
            label += " " + self._wording.label(sent.asked).removesuffix("?")
        end = last.position if isinstance(last, Answer) else None
        return label, "" if sent.start is None else self._words(sent.start, end)

    def _words(self, start: int, end: int | None) -> str:
        """Counted from 1. A request has no end yet."""
        word, length = self._wording.word, len(self._network.task.words)
        if end is None:
            return f"{start + 1}- {word(start)} …" if start < length else "at the end"
        if end == start:
            return "no words"
        if end - start > _MOST_WORDS_QUOTED:
            return f"{start + 1}-{end} {word(start)} … {word(end - 1)}"
        return f"{start + 1}-{end} {' '.join(map(word, range(start, end)))}"


def _is_drawn(sender: Address, to: Address, what: Message) -> bool:
    """Within one lane, only a handler's request to its own master is, with the replies."""
    is_reply = sender[0] == "master" and what[0] in ("answer", "finished")
    return what[0] == "request" or is_reply or (to != HOST and _lane(to) != _lane(sender))


def _gist(message: Message) -> Message:
    """All that its label needs."""
    kind, last = message[0], message[-1]
    if isinstance(last, Request):
        return kind, Request((), 0, last.terms)
    if isinstance(last, Answer):
        return kind, Answer(last.terms, position=last.position, cost=last.cost)
    return message if kind == "cache" else (kind,)


def _lane(address: Address) -> str:
    if address == HOST:
        return ""
    return "BS" if address == SHEEP else MASTER_CLASSES[address[1]].abbreviation


def _count(timeline: _Timeline, moment: int) -> int:
    return bisect_right(timeline, moment, key=itemgetter(0))


def _latest(timeline: _Timeline, moment: int) -> Iterator[tuple[int, Any]]:
    return map(timeline.__getitem__, reversed(range(_count(timeline, moment))))
