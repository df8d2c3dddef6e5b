"""What the engines' pictures hold. A renderer lays them out, and reads only as much as it has room for."""

from collections.abc import Callable, Iterable, Sequence
from enum import StrEnum
from typing import NamedTuple, TypeAlias

from engines.core.search.marks import Mark


class Listing(NamedTuple):
    """Lines under a title, the most important first. They can be read once, and `total` counts them."""

    title: str
    lines: Iterable[Mark]
    total: int


class StreamRow(NamedTuple):
    """Symbols in a row, with a stream on each side of each. The step reads one stream and writes another."""

    symbols: Sequence[Mark]
    streams: Sequence[Listing]
    read: int
    written: int


class Status(StrEnum):
    RUNNING = "running"
    READY = "ready"
    SUSPENDED = "suspended"
    DONE = "done"


class Process(NamedTuple):
    """`start` and `end` are positions between words."""

    name: str
    start: int
    end: int
    status: Status
    has_turn: bool


class StreamState(NamedTuple):
    name: str
    size: int
    is_closed: bool
    has_turn: bool


class Load(NamedTuple):
    """How many processors were busy at each of the ticks up to `now`."""

    busy: Sequence[int]
    processors: int
    now: int


class ProcessMap(NamedTuple):
    """The process of each of `length` words, the stream at each position, and the latest other processes.

    `focus` is the position that the step is about. `started` and `done` count every process.
    """

    length: int
    word: Callable[[int], Process]
    stream: Callable[[int], StreamState]
    phrases: Sequence[Process]
    focus: int
    started: int
    done: int
    load: Load


class Lane(NamedTuple):
    """A master. `handlers` has the state of each of its handlers: free, busy or waiting."""

    abbreviation: str
    name: str
    handlers: Sequence[str]
    queued: int
    has_turn: bool


class Arrow(NamedTuple):
    """A message between lanes, where None is the parser's caller. `words` are those that it is about."""

    start: int | None
    end: int | None
    label: str
    words: str
    is_new: bool


class SequenceChart(NamedTuple):
    """`arrows` has the latest first. `closing` tells of the request that closed a deadlock."""

    lanes: Sequence[Lane]
    arrows: Iterable[Arrow]
    hops: int
    blocked: Listing
    closing: str = ""


Figure: TypeAlias = StreamRow | ProcessMap | SequenceChart
Picture: TypeAlias = Callable[[], Figure]
