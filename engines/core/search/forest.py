"""A packed forest: counts its trees without listing them, and picks out any one by its number."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from engines.core.budget import Budget
from engines.core.grammar.rules import Rule
from engines.core.graphs import components
from engines.core.recursion import Recursive, unwind

INFINITE = "The cycle through {lines} gives infinitely many parses; those that avoid it are counted."
_NODES_BETWEEN_CHECKS = 32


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


class Tree(NamedTuple):
    """`label` is None for a leaf. `parts` has the label and the subtree, if any, of each prefix in turn."""

    phrase: Any
    label: Any
    parts: list[tuple[Any, Any]]

    @property
    def children(self) -> list[Tree]:
        return [child for _, child in self.parts if child]


class Forest:
    """Where there are cycles, it holds the trees in which no phrase contains itself.

    `order` is a sort key for ways, so that the numbers of trees do not depend on how they were found.
    `prefixes_loop` says that a prefix can extend itself, without any phrase doing so.
    """

    def __init__(
        self,
        roots: list[Any],
        budget: Budget,
        order: Callable[[Any], Any] | None = None,
        prefixes_loop: bool = False,
    ) -> None:
        self._budget = budget
        self._order = order
        self._prefixes_loop = prefixes_loop
        self._sorted: set[object] = set()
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

    def count(self, root: Phrase) -> int:
        return self._counts[root]

    def labels(self) -> Iterator[Any]:
        """Those of all the phrases that some tree has."""
        phrases = (node for node in self._counts if isinstance(node, Phrase))
        return (label for phrase in phrases for _, label in phrase.ways)

    def tree(self, root: Phrase, number: int) -> Tree:
        counts = self._counts
        top: list[Any] = [None]
        pending = [(root, number, top, 0, None)]
        while pending:
            phrase, number, siblings, at, above = pending.pop()
            matched, label, parts = None, None, list[Any]()
            for matched, label in self._ways(phrase.original):  # noqa: B007
                if number < counts[matched]:
                    break
                number -= counts[matched]
            siblings[at] = (above, Tree(phrase, label, parts))
            while matched:
                for left, child, label in self._ways(matched):  # noqa: B007
                    if number < counts[left] * counts[child]:
                        break
                    number -= counts[left] * counts[child]
                number, of_child = divmod(number, counts[child])
                parts.append((label, None))
                if child:
                    pending.append((child, of_child, parts, -len(parts), label))
                matched = left
            parts.reverse()
        tree: Tree = top[0][1]
        return tree

    def _ways(self, node: Any) -> list[Any]:
        ways: list[Any] = node.ways
        if self._order and len(ways) > 1 and node not in self._sorted:
            self._sorted.add(node)
            ways.sort(key=self._order)
        return ways

    def _count(self, root: Phrase) -> bool:
        """False if a cycle is met. A node is summed again once the parts that it lacked are counted."""
        counts, open_nodes, check = self._counts, set[object](), self._budget.check
        stack: list[Any] = [root]
        while stack:
            node = stack.pop()
            if node in counts:
                continue
            total, lacking = 0, list[object]()
            if isinstance(node, Prefix):
                for left, child, _ in node.ways:
                    if left in counts and child in counts:
                        total += counts[left] * counts[child]
                    else:
                        lacking += (left, child)
            else:
                for matched, _ in node.original.ways:
                    if matched in counts:
                        total += counts[matched]
                    else:
                        lacking.append(matched)
            if not lacking:
                counts[node] = total or 1
            elif node in open_nodes:
                return False
            else:
                if not len(open_nodes) % _NODES_BETWEEN_CHECKS:
                    check()
                open_nodes.add(node)
                stack += (node, *lacking)
        return True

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
