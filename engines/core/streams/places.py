"""Where streams lie, and how cycles are cut off.

Chains can nest without end. So whatever a rule that may cycle makes carries a lineage: the laps taken
since the words covered last grew. A lineage is part of a symbol's identity, not a record of how it was
first found, so what is cut off does not depend on the order of steps.
"""

from typing import NamedTuple, TypeAlias

from engines.core.search.dotted.categories import NO_CATEGORY, CategoryKey
from engines.core.search.loop_check import STEADY_LAPS_FACTOR
from engines.core.streams.states import Finish, Left, State


class Lap(NamedTuple):
    """One application. `ends` and `content` are digests, and `size` is that of a lone nonterminal, or 0."""

    rule: int
    ends: int
    content: int
    name: str
    size: int


Lineage: TypeAlias = tuple[Lap, ...]


class Place(NamedTuple):
    """Between two words `name` is the position. Inside a chain it is a digest, and `low` and `high` are the
    positions that the chain lies between, and `ahead` is the chain's next symbol."""

    name: int
    low: int
    high: int
    lineage: Lineage = ()
    ahead: CategoryKey = NO_CATEGORY

    @property
    def is_in_chain(self) -> bool:
        return self.name < 0


class Past(NamedTuple):
    """What an identifier remembers of its way: its lineage, and the places that its open gap has been at."""

    lineage: Lineage = ()
    visited: tuple[int, ...] = ()


NO_PAST = Past()


def between_words(position: int) -> Place:
    return Place(position, position, position)


def inner_places(start: Place, end: Place, left: Left, lineage: Lineage) -> list[Place]:
    """The places between the symbols of a chain."""
    if len(left.key) == 1:
        return []
    name = _digest((start.name, end.name, left.key, lineage))
    return [Place(-name - at, start.low, end.high, lineage, left.key[at]) for at in range(1, len(left.key))]


def past_after(state: State, past: Past, origin: Place, start: Place, end: Place, lineage: Lineage) -> Past:
    """What an identifier takes along to `state`, over a symbol with this lineage."""
    return Past(_carried(past.lineage, origin, start, end, lineage)) if state.watched else NO_PAST


def past_after_skip(
    state: State, past: Past, origin: Place, start: Place, end: Place, lineage: Lineage, has_loops: bool
) -> Past | None:
    """None if the gap has been here before, having gone round symbols that stand for no word."""
    after = past_after(state, past, origin, start, end, lineage)
    if not has_loops:
        return after
    visited = (*past.visited, start.name)
    return None if end.name in visited else Past(after.lineage, visited)


def _carried(lineage: Lineage, origin: Place, start: Place, end: Place, of_symbol: Lineage) -> Lineage:
    """The lineage of an identifier from `origin`, once it has moved over a symbol from `start` to `end`."""
    width = end.high - origin.low
    return _deepest(
        lineage if start.high - origin.low == width else (),
        of_symbol if end.high - start.low == width else (),
        *_of_places(width, start, end),
    )


def _of_places(width: int, *places: Place) -> list[Lineage]:
    return [place.lineage for place in places if place.high - place.low == width]


def next_lap(lineage: Lineage, finish: Finish, start: Place, end: Place) -> Lineage:
    """The lineage of a left side. One that repeats an ancestor gets that one's, and so is packed with it."""
    lineage = _deepest(lineage, *_of_places(end.high - start.low, start, end))
    ends, content = _digest((start.name, end.name)), _digest(finish.left.key)
    for at, lap in enumerate(lineage):
        if (lap.ends, lap.content) == (ends, content):
            return lineage[: at + 1]
    first = finish.left.categories[0]
    size = len(first.key[1]) if finish.rule.is_context_free else 0
    kept = [lap for lap in lineage if not lap.size or lap.ends == ends]
    return (*kept, Lap(finish.rule.number, ends, content, first.name[0], size))


def is_overgrown(lineage: Lineage, laps: int) -> bool:
    last = lineage[-1]
    if not last.size:
        return sum(not lap.size for lap in lineage) > laps
    earlier = [lap.size for lap in lineage[:-1] if lap.size and lap.name == last.name]
    return sum(size < last.size for size in earlier) > laps or len(earlier) > laps * STEADY_LAPS_FACTOR


def _deepest(*lineages: Lineage) -> Lineage:
    return max(lineages, key=lambda lineage: (sum(not lap.size for lap in lineage), len(lineage), lineage))


def _digest(value: object) -> int:
    from hashlib import blake2b  # slow to import, and most grammars have no chain

    return int.from_bytes(blake2b(ascii(value).encode(), digest_size=12).digest()) | 1 << 96
