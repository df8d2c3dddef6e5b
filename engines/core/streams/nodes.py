"""Identifiers and symbols at their places. Each lists the ways in which it was made, so they are a forest."""

from typing import Any

from engines.core.search.dotted.categories import Category
from engines.core.search.forest import Phrase, Prefix
from engines.core.streams.places import Lineage, Past, Place
from engines.core.streams.states import Link, State


class Site:
    """A place, with whatever an engine keeps there."""

    __slots__ = ("place",)

    def __init__(self, place: Place) -> None:
        self.place = place


class Identifier(Prefix):
    """A rule matched from `origin`, whose stream is its left context, up to `end`."""

    __slots__ = ("end", "origin", "past", "state")

    def __init__(self, state: State, origin: Any, end: Any, past: Past, ways: list[Any]) -> None:
        self.state = state
        self.origin = origin
        self.end = end
        self.past = past
        self.ways = ways


class Occurrence(Phrase):
    """A symbol between two places. Of a chain, only the first has ways."""

    __slots__ = ("category", "end", "lineage", "link", "start")

    def __init__(self, category: Category, start: Any, end: Any, link: Link, lineage: Lineage = ()) -> None:
        self.category = category
        self.start = start
        self.end = end
        self.link = link
        self.lineage = lineage
        self.ways = []
        self.original = self


def way_key(way: tuple[Any, ...]) -> tuple[Any, ...]:
    """By rule, split and branch, so that trees have the same order whichever arguments are packed."""
    if len(way) == 2:
        return (abs(way[1].rule.number),)
    left, child, passage = way
    if not child:
        return (), passage, left is None
    place = child.start.place
    return (place.low, place.high, child.category.name, child.link, bool(child.ways)), passage, left is None


def way_order(way: tuple[Any, ...]) -> tuple[Any, ...]:
    """A sort key that is the same whatever the schedule, and whether or not rules share states."""
    if len(way) == 2:
        matched, finish = way
        return abs(finish.rule.number), ascii((finish.bindings, finish.runs)), matched.past
    left, child, passage = way
    symbol = (child.start.place, ascii(child.category.key), child.link, child.lineage) if child else ()
    return symbol, passage[1:], (left.state.key.positions, ascii(left.state.key), left.past) if left else ()
