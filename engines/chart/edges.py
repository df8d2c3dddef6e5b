"""Vertices and edges. Each edge lists every way in which it was made, so the chart is a packed forest."""

from __future__ import annotations

from collections import defaultdict
from typing import Any, TypeAlias

from engines.chart.states import State
from engines.core.logic.terms import Indicator
from engines.core.search.dotted.categories import Category
from engines.core.search.dotted.mover import DottedRule
from engines.core.search.forest import Phrase, Prefix


class Vertex:
    """A place between words. It is imaginary if `open_gaps` has the names of gaps still to be filled."""

    __slots__ = ("actives", "first_waiting", "inactives", "open_gaps", "place", "waiting")

    def __init__(self, place: Place, open_gaps: tuple[Indicator, ...]) -> None:
        self.place = place
        self.open_gaps = open_gaps
        # Those that end here, by their start and then their state or category.
        self.actives: dict[tuple[Vertex, State], Active] = {}
        self.inactives: dict[tuple[Vertex, Category], Inactive] = {}
        self.waiting: dict[Indicator, list[Active]] = defaultdict(list)
        self.first_waiting: Active | None = None


class Place:
    """What a real vertex shares with its imaginary ones. The masks are those of the shortcuts."""

    __slots__ = ("can_end", "can_start", "empty_edges", "imaginary", "position", "predicted", "real", "word")

    def __init__(
        self, position: int, word: Category | None, can_start: int, can_end: int, predicted: int
    ) -> None:
        self.position = position
        self.word = word
        self.can_start = can_start
        self.can_end = can_end
        self.predicted = predicted
        self.real = Vertex(self, ())
        self.imaginary: dict[tuple[Indicator, ...], Vertex] = {}
        self.empty_edges: list[Inactive] = []

    def vertex(self, open_gaps: tuple[Indicator, ...]) -> Vertex:
        if open_gaps and open_gaps not in self.imaginary:
            self.imaginary[open_gaps] = Vertex(self, open_gaps)
        return self.imaginary[open_gaps] if open_gaps else self.real


class Active(Prefix):
    """The rules of one state, matched so far. Each of its `ways` is the edge it extends, and the child added.

    A rule that has just begun has no such edge, and one that has matched nothing has no child either.
    """

    __slots__ = ("end", "start", "state")
    ways: list[tuple[Active | None, Inactive | None, None]]

    def __init__(
        self, state: State, start: Vertex, end: Vertex, way: tuple[Active | None, Inactive | None, None]
    ) -> None:
        self.state = state
        self.start = start
        self.end = end
        self.ways = [way]


class Inactive(Phrase):
    """Each of its `ways` is a matched right side with its rule. A word or a gap has none, nor has a copy."""

    __slots__ = ("category", "end", "start")
    original: Inactive
    ways: list[tuple[Active, DottedRule]]

    def __init__(
        self, category: Category, start: Vertex, end: Vertex, ways: list[tuple[Active, DottedRule]]
    ) -> None:
        self.category = category
        self.start = start
        self.end = end
        self.ways = ways
        self.original = self


Edge: TypeAlias = Active | Inactive


def way_key(way: tuple[Any, ...]) -> tuple[Any, ...]:
    """By rule, branch and split, so that trees have the same order whichever arguments are packed."""
    if len(way) == 2:
        return way[1].rule.number, tuple(way[1].passages)
    left, child, _ = way
    split = (child.start.place.position, child.start.open_gaps, child.category.is_gap) if child else ()
    return split, left is None


def first_children(matched: Active | None, way: int = 0) -> list[Inactive]:
    """The children along the first way in which each edge was made, which never runs round a cycle."""
    children = []
    while matched:
        matched, child, _ = matched.ways[way]
        children += [child] if child else []
        way = 0
    return children[::-1]
