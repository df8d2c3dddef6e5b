"""The panels that an engine's view is made of. A renderer lays them out for the room that it has."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from engines.core.search.marks import Mark


class Listing(NamedTuple):
    """Lines under a title, the most important first. `total` counts those left out too."""

    title: str
    lines: Sequence[Mark]
    total: int = 0


class Stream(NamedTuple):
    name: str
    contents: Listing


class StreamRow(NamedTuple):
    """Symbols in a row, with a stream on each side of each. The step reads one stream and writes another."""

    symbols: Sequence[Mark]
    streams: Sequence[Stream]
    read: int
    written: int


class Histogram(NamedTuple):
    """A value for each tick, the latest last."""

    title: str
    values: Sequence[float]
    most: int


class Arrow(NamedTuple):
    start: int
    end: int
    label: Mark


class SequenceChart(NamedTuple):
    """Messages between lanes, the latest last."""

    lanes: Sequence[str]
    arrows: Sequence[Arrow]


Panel: TypeAlias = StreamRow | Listing | Histogram | SequenceChart
Picture: TypeAlias = Callable[[], Sequence[Panel]]
