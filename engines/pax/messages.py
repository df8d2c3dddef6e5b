"""The addresses and the contents of PAX's messages."""

from typing import NamedTuple, TypeAlias

from engines.core.processes.process import Address
from engines.core.search.dotted.categories import CategoryKey
from engines.core.search.dotted.mover import Passage
from engines.core.streams.places import Lineage, Past, Place
from engines.core.streams.states import StateKey

OPEN_GAPS = ("", -3)  # what gg reads, in place of the name of a symbol


class SymbolAt(NamedTuple):
    start: Place
    end: Place
    category: CategoryKey
    link: int
    lineage: Lineage = ()


class Entry(NamedTuple):
    """An identifier, as it stands in a stream."""

    origin: Place
    state: StateKey
    past: Past


# The identifier extended, and the symbol that it moved over. Without a symbol it is in the same stream.
Way: TypeAlias = tuple[Entry | None, SymbolAt | None, Passage]
Written: TypeAlias = tuple[Entry, Way]


def stream_at(place: Place) -> Address:
    return "stream", place
