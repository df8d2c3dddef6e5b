"""Directed graphs, given as each node's successors."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping
from typing import TypeVar

from engines.core.recursion import Recursive, unwind

Node = TypeVar("Node", bound=Hashable)


def reachable(starts: Iterable[Node], edges: Mapping[Node, Iterable[Node]]) -> set[Node]:
    """The starts and all that they lead to."""
    found = set(starts)
    pending = list(found)
    while pending:
        for target in edges.get(pending.pop(), ()):
            if target not in found:
                found.add(target)
                pending.append(target)
    return found


def components(edges: Mapping[Node, Iterable[Node]]) -> list[list[Node]]:
    """The strongly connected components by Tarjan's algorithm, each after all that it leads to."""
    low: dict[Node, float] = {}
    stack: list[Node] = []
    found: list[list[Node]] = []

    def visit(node: Node) -> Recursive[None]:
        lowest: float
        low[node] = lowest = height = len(stack)
        stack.append(node)
        for target in edges.get(node, ()):
            reached = low.get(target)
            if reached is None:
                yield visit(target)
                reached = low[target]
            if reached < lowest:
                low[node] = lowest = reached
        if lowest == height:
            found.append(stack[height:])
            del stack[height:]
            low.update(dict.fromkeys(found[-1], math.inf))

    for start in edges:
        if start not in low:
            unwind(visit(start))
    return found


def on_cycles(edges: Mapping[Node, Iterable[Node]]) -> set[Node]:
    """The nodes that lead back to themselves."""
    cyclic = (group for group in components(edges) if len(group) > 1 or group[0] in edges.get(group[0], ()))
    return {node for group in cyclic for node in group}


def gathered(
    edges: Mapping[Node, Iterable[Node]], masks: Mapping[Node, int], groups: Iterable[list[Node]]
) -> dict[Node, int]:
    """For each node, the union of its own bit mask and those of all that it leads to.

    `groups` are the `components` of the graph.
    """
    found = dict(masks)
    for group in groups:
        union = 0
        for node in group:
            union |= found.get(node, 0)
            for target in edges.get(node, ()):
                union |= found.get(target, 0)
        for node in group:
            found[node] = union
    return found
