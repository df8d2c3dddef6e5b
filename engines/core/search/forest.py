"""A packed forest, which counts its trees without listing them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from engines.core.budget import Budget
from engines.core.grammar.rules import Rule
from engines.core.graphs import components
from engines.core.recursion import Recursive, unwind
from engines.core.search.numbering import Numbering, Order, Tree

_NODES_BETWEEN_CHECKS = 32
_DEEPEST_RECURSION = 48


class _CannotGoDeeper(Exception):
    """`path` has the node that was not entered, and then those above it."""

    def __init__(self, node: object) -> None:
        super().__init__()
        self.path: list[Any] = [node]


class Prefix:
    """Part of a right side. Each way is the prefix that it extends, the phrase added, and a label.

    Any of the three may be None.
    """

    __slots__ = ("ways",)
    ways: list[tuple[Any, Any, Any]]


class Phrase:
    """Each way is a whole right side, and a label that has its `rule`. A copy has those of its `original`."""

    __slots__ = ("original", "ways")
    ways: list[tuple[Any, Any]]
    original: Any


class Forest:
    """Where there are cycles, it holds the trees in which no phrase contains itself. `size` counts them.

    `prefixes_loop` says that a prefix can extend itself, without any phrase doing so.
    """

    def __init__(
        self, roots: list[Any], budget: Budget, order: Order | None = None, prefixes_loop: bool = False
    ) -> None:
        self._budget = budget
        self._prefixes_loop = prefixes_loop
        self._counts: dict[Any, int] = {None: 1}
        self.cyclic_rules: set[Rule] = set()
        self.roots = roots
        self.is_cyclic = not all(map(self._count, roots))
        if self.is_cyclic:
            self._groups = self._find_cycles()
            self._unrolled: dict[tuple[object, frozenset[object]], Any] = {}
            self.roots = [unwind(self._unroll(root, frozenset())) for root in roots]
            self._counts = {None: 1}
            all(map(self._count, self.roots))

        self.size = sum(self._counts[root] for root in self.roots)
        self.numbering = Numbering(self._counts, order)

    def labels(self) -> Iterator[Any]:
        """Those of all the phrases that some tree has."""
        phrases = (node for node in self._counts if isinstance(node, Phrase))
        return (label for phrase in phrases for _, label in phrase.original.ways)

    def bottom_up(self) -> Iterator[Any]:
        """Each node that some tree has, after its parts."""
        done: set[Any] = {None}
        stack = [(None, iter(self.roots))]
        while stack:
            for part in stack[-1][1]:
                if part not in done:
                    done.add(part)
                    stack.append((part, (each for way in _own_ways(part) for each in way[:-1])))
                    break
            else:
                if node := stack.pop()[0]:
                    yield node

    def tree(self, number: int) -> Tree:
        return self.numbering.tree(self.roots, number)

    def _count(self, root: Phrase) -> bool:
        """False if a cycle is met. Python's stack is the quickest, so this one only holds what overflows."""
        stack = [] if root in self._counts else [root]
        while stack:
            try:
                self._sum(stack.pop(), _DEEPEST_RECURSION)
            except _CannotGoDeeper as stop:
                if stop.path[0] in self._counts:
                    return False
                stack += reversed(stop.path)
        return True

    def _sum(self, node: Any, room: int) -> int:
        """A node that is being counted has 0 meanwhile."""
        counts = self._counts
        if not room or (node in counts and room < _DEEPEST_RECURSION):
            raise _CannotGoDeeper(node)
        counts[node] = total = 0
        if not len(counts) % _NODES_BETWEEN_CHECKS:
            self._budget.check()
        room -= 1
        try:
            if isinstance(node, Prefix):
                for left, child, _ in node.ways:
                    lefts = counts.get(left) or self._sum(left, room)
                    total += lefts * (counts.get(child) or self._sum(child, room))
            else:
                for matched, _ in node.original.ways:
                    total += counts.get(matched) or self._sum(matched, room)
        except _CannotGoDeeper as stop:
            stop.path.append(node)
            raise
        counts[node] = total = total or 1
        return total

    def _find_cycles(self) -> dict[Any, int]:
        """A number for each node, which it shares with the nodes that it is on a cycle with."""
        below: dict[Any, list[Any]] = {}
        pending = list(self.roots)
        while pending:
            self._budget.check()
            if (node := pending.pop()) not in below:
                below[node] = [part for way in _own_ways(node) for part in way[:-1] if part]
                pending += below[node]
        groups = {node: number for number, group in enumerate(components(below)) for node in group}
        for node in below:
            if isinstance(node, Phrase):
                ways = node.original.ways
                self.cyclic_rules.update(way[1].rule for way in ways if groups[way[0]] == groups[node])
        return groups

    def _unroll(self, node: Any, above: frozenset[object]) -> Recursive[Any]:
        """A copy without the ways back to a node `above` it on its cycle, or None if that leaves no way."""
        self._budget.check()
        if (node, above) in self._unrolled:
            return self._unrolled[node, above]
        is_phrase = isinstance(node, Phrase)
        itself = node.original if is_phrase else node
        if itself in above:
            return None
        path = above | {itself} if is_phrase or self._prefixes_loop else above
        ways = []
        for *parts, label in _own_ways(node):
            copies = []
            for part in parts:
                is_on_cycle = part and self._groups[part] == self._groups[node]
                copies.append(part and (yield self._unroll(part, path if is_on_cycle else frozenset())))
            if list(map(bool, copies)) == list(map(bool, parts)):
                ways.append((*copies, label))
        self._unrolled[node, above] = result = _with_ways(node, ways) if ways or not itself.ways else None
        return result


def _own_ways(node: Any) -> list[Any]:
    ways: list[Any] = (node.original if isinstance(node, Phrase) else node).ways
    return ways


def _with_ways(node: Any, ways: list[Any]) -> Any:
    from copy import copy  # only cycles need it

    changed = copy(node)
    changed.ways = ways
    if isinstance(changed, Phrase):
        changed.original = changed
    return changed
