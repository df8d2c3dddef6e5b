"""A few numbers for every step that has been seen: enough to find a step, but not to show it."""

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from engines.core.search.backtracking import BacktrackingSearch
from engines.core.search.engine import Search
from engines.core.search.events import Event, Kind

_KINDS = list(Kind)
_CODES = {kind: code for code, kind in enumerate(_KINDS)}
NO_RULE = -1


class Removal(NamedTuple):
    step: int
    what: str


class StepLog:
    """Steps count from 1. For a search that backtracks it holds the tree too, with step 0 as the root.

    `removals` lists what cuts removed, by the step that it would have continued from.
    """

    def __init__(self) -> None:
        self.size = 0
        self.parses: list[int] = []
        self.set_up: set[int] = set()
        self.is_tree = False
        self.removals: dict[int, list[Removal]] = {}
        self._kinds = bytearray(1)
        self._goal_steps, self._goal_depths = array("i"), array("i", [0])
        self._rules = array("i", [NO_RULE])
        self._origins, self._depths = array("i", [0]), array("i", [0])
        self._last_children, self._earlier_siblings = array("i", [0]), array("i", [0])
        self._opening: frozenset[Kind] = frozenset()
        self._closing: Kind | None = None

    def append(self, event: Event, search: Search | None) -> None:
        self.size = number = self.size + 1
        kind, origin = event.kind, event.origin
        self._kinds.append(_CODES[kind])
        self._rules.append(event.rule.number if event.rule else NO_RULE)
        self._goal_depths.append(event.in_goal.depth if event.in_goal else 0)
        if event.in_goal:
            self._goal_steps.append(number)
        if kind is Kind.PARSE:
            self.parses.append(number)
        if event.is_set_up:
            self.set_up.add(number)
        if origin is None:
            return
        if number == 1 and isinstance(search, BacktrackingSearch):
            self.is_tree, self._opening, self._closing = True, search.opening_kinds, search.closing_kind
        self._origins.append(origin)
        self._depths.append(self.depth_after(origin) + (kind in self._opening))
        self._earlier_siblings.append(self._last_children[origin])
        self._last_children[origin] = number
        self._last_children.append(0)
        for pruned in event.pruned:
            self.removals.setdefault(pruned.origin, []).append(Removal(number, pruned.what))

    def kind(self, number: int) -> Kind:
        return _KINDS[self._kinds[number]]

    def rule_number(self, number: int) -> int:
        return self._rules[number]

    def goal_depth(self, number: int) -> int:
        """How many calls deep a step lies, or 0 for one of the engine's own."""
        return self._goal_depths[number]

    def plain_number(self, number: int) -> int:
        """How many of the steps up to this one are the engine's own."""
        return number - bisect_right(self._goal_steps, number)

    def ends_call(self, depth: int, number: int) -> bool:
        """Whether a later step is no longer inside a call of this depth."""
        now = self._goal_depths[number]
        return now < depth or (now == depth and (not depth or self.kind(number) is not Kind.REDO))

    def origin(self, number: int) -> int:
        return self._origins[number]

    def depth_after(self, number: int) -> int:
        return self._depths[number] - (number > 0 and _KINDS[self._kinds[number]] is self._closing)

    def opens(self, number: int) -> bool:
        return number > 0 and self.kind(number) in self._opening

    def enclosing(self, number: int) -> int:
        """The step that opened the level around this one, or around the level that it opens or closes."""
        level = self._depths[number] - (self.opens(number) or self.kind(number) is self._closing)
        while number and not (self.opens(number) and self._depths[number] == level):
            number = self._origins[number]
        return number

    def ends(self, opening: int, number: int) -> bool:
        """Whether a later step finishes what an opening step began, or backs out of it."""
        is_closing = self.kind(number) is self._closing and self._depths[number] == self._depths[opening]
        return is_closing or self._origins[number] < opening or self.kind(number) is Kind.PARSE

    def earlier_siblings(self, number: int) -> Iterator[tuple[int, int]]:
        """The branches tried before this one from the same step, latest first, each with its last step."""
        while sibling := self._earlier_siblings[number]:
            yield sibling, number - 1
            number = sibling

    def parses_between(self, first: int, last: int) -> int:
        return bisect_right(self.parses, last) - bisect_left(self.parses, first)
