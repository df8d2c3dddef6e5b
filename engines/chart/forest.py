"""Counts the trees in a chart without listing them, and picks out any one by its number."""

from __future__ import annotations

from typing import Any, NamedTuple

from engines.budget import Budget
from engines.chart.edges import Active, Edge, Inactive
from engines.chart.items import Dotted
from engines.grammar.rules import Rule
from engines.recursion import Recursive, unwind

_NOWHERE = float("inf")
_EDGES_BETWEEN_CHECKS = 32


class Tree(NamedTuple):
    """`dotted` is the finished rule, or None for a word or a gap."""

    edge: Inactive
    dotted: Dotted | None
    children: list[Tree]


class Forest:
    """Where the chart has cycles, it holds the trees in which no edge contains itself."""

    def __init__(self, roots: list[Inactive], budget: Budget) -> None:
        self._budget = budget
        self.cyclic_rules: set[Rule] = set()
        self._counts: dict[Edge | None, int] = {None: 1}
        self.roots = roots
        if not all(map(self._count, roots)):
            self._unrolled: dict[Edge, Any] = {}
            self._path: dict[Inactive, tuple[int, Rule | None]] = {}
            self.roots = [unwind(self._unroll(root))[0] for root in roots]
            self._counts = {None: 1}
            all(map(self._count, self.roots))

    def count(self, root: Inactive) -> int:
        return self._counts[root]

    def tree(self, root: Inactive, number: int) -> Tree:
        counts = self._counts
        top: list[Tree] = []
        pending = [(root, number, top)]
        while pending:
            edge, number, siblings = pending.pop()
            matched, dotted, children = None, None, list[Tree]()
            for matched, dotted in edge.original.ways:  # noqa: B007
                if number < counts[matched]:
                    break
                number -= counts[matched]
            siblings.append(Tree(edge, dotted, children))
            while matched:
                for left, child in matched.ways:
                    if number < counts[left] * counts[child]:
                        break
                    number -= counts[left] * counts[child]
                number, of_child = divmod(number, counts[child])
                if child:
                    pending.append((child, of_child, children))
                matched = left
        return top[0]

    def _count(self, root: Inactive) -> bool:
        """False if a cycle is met. An edge is summed again once the parts that it lacked are counted."""
        counts, open_edges, check = self._counts, set[Edge](), self._budget.check
        stack: list[Any] = [root]
        while stack:
            edge = stack.pop()
            if edge in counts:
                continue
            total, lacking = 0, list[Edge | None]()
            if type(edge) is Active:
                for left, child in edge.ways:
                    if left in counts and child in counts:
                        total += counts[left] * counts[child]
                    else:
                        lacking += (left, child)
            else:
                for matched, _ in edge.original.ways:
                    if matched in counts:
                        total += counts[matched]
                    else:
                        lacking.append(matched)
            if not lacking:
                counts[edge] = total or 1
            elif edge in open_edges:
                return False
            else:
                if not len(open_edges) % _EDGES_BETWEEN_CHECKS:
                    check()
                open_edges.add(edge)
                stack += (edge, *lacking)
        return True

    def _unroll(self, edge: Edge | None) -> Recursive[tuple[Any, float]]:
        """A copy without the ways back to an edge on the path, and the depth of the highest such edge."""
        self._budget.check()
        if edge is None or edge in self._unrolled:
            return edge and self._unrolled[edge], _NOWHERE
        depth = len(self._path)
        result: Edge | None
        if isinstance(edge, Active):
            result, highest = yield from self._unroll_active(edge)
        elif edge.original in self._path:
            highest = self._path[edge.original][0]
            self.cyclic_rules.update(rule for at, rule in self._path.values() if at >= highest and rule)
            return None, highest
        else:
            result, highest = yield from self._unroll_inactive(edge)
        if highest >= depth:
            self._unrolled[edge], highest = result, _NOWHERE
        return result, highest

    def _unroll_active(self, edge: Active) -> Recursive[tuple[Active | None, float]]:
        ways, highest = [], _NOWHERE
        for left, child in edge.ways:
            (new_left, by_left), (new_child, by_child) = (
                (yield self._unroll(left)),
                (yield self._unroll(child)),
            )
            highest = min(highest, by_left, by_child)
            if bool(new_left) == bool(left) and bool(new_child) == bool(child):
                ways.append((new_left, new_child))
        if not ways:
            return None, highest
        unrolled = Active(edge.state, edge.start, edge.end, ways[0])
        unrolled.ways = ways
        return unrolled, highest

    def _unroll_inactive(self, edge: Inactive) -> Recursive[tuple[Inactive | None, float]]:
        ways, highest, depth = [], _NOWHERE, len(self._path)
        for matched, dotted in edge.original.ways:
            self._path[edge.original] = (depth, dotted.rule)
            unrolled, by_matched = yield self._unroll(matched)
            highest = min(highest, by_matched)
            ways += [(unrolled, dotted)] if unrolled else []
        self._path.pop(edge.original, None)
        is_lost = edge.original.ways and not ways
        return None if is_lost else Inactive(edge.category, edge.start, edge.end, ways), highest


def first_children(matched: Active | None, way: int = 0) -> list[Inactive]:
    """The children along the first way in which each edge was made, which never runs round a cycle."""
    children = []
    while matched:
        matched, child = matched.ways[way]
        children += [child] if child else []
        way = 0
    return children[::-1]
