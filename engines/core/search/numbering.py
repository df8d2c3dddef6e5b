"""Picks a tree out of a packed forest by its number."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple, TypeAlias, TypeVar

from engines.core.recursion import Recursive, unwind

T = TypeVar("T")
_Weights: TypeAlias = dict[Any, int]  # some nodes, and how many numbers each tree of each takes up
_Group: TypeAlias = list[tuple[Any, Any]]  # nodes, each with a way


class Tree(NamedTuple):
    """`label` is None for a leaf. `parts` has the label and the subtree, if any, of each prefix in turn."""

    phrase: Any
    label: Any
    parts: list[tuple[Any, Any]]

    @property
    def children(self) -> list[Tree]:
        return [child for _, child in self.parts if child]


class Order(NamedTuple):
    """Ways with an equal `key` are taken together, even those of different nodes, and their subtrees decide.

    So the order of trees need not depend on which phrases were packed. `tie` settles what nothing else does.
    """

    key: Callable[[Any], Any]
    tie: Callable[[Any], Any] | None = None


class Numbering:
    """`counts` has each node's number of trees. Without an `order`, ways are taken as they were found."""

    def __init__(self, counts: Mapping[Any, int], order: Order | None) -> None:
        self._counts = counts
        self._order = order
        self._groups: dict[tuple[Any, ...], list[_Group]] = {}

    def tree(self, roots: list[Any], number: int) -> Tree:
        return unwind(self._phrase(dict.fromkeys(roots, 1), number))[2]

    def local_trees(self, phrase: Any) -> Iterator[tuple[Any, list[tuple[Any, Any]]]]:
        """Each label of a phrase, with the label and the phrase, if any, of each prefix in turn."""
        for matched, label in self._ways(phrase):
            pending: list[tuple[Any, list[tuple[Any, Any]]]] = [(matched, [])]
            while pending:
                prefix, parts = pending.pop()
                if prefix is None:
                    yield label, parts
                else:
                    ways = reversed(self._ways(prefix))
                    pending += [(left, [(own, child), *parts]) for left, child, own in ways]

    def _phrase(self, weights: _Weights, number: int) -> Recursive[tuple[Any, int, Tree]]:
        """The phrase that has the tree with this number, which of that tree's numbers it is, and the tree."""
        if not next(iter(weights)).original.ways:
            leaf, number = _pick(weights.items(), number)
            return leaf, number, Tree(leaf, None, [])
        levels, counts = [], self._counts
        while None not in weights:  # the rule, and then its splits from right to left
            group, number = self._group(weights, number)
            levels.append((weights, group))
            lefts: _Weights = {}
            for node, way in group:
                lefts[way[0]] = lefts.get(way[0], 0) + weights[node] * counts[_child(way)]
            weights = lefts
        node, parts = None, []
        for weights, whole in reversed(levels):  # the subtrees, from left to right
            group, subtree = [each for each in whole if each[1][0] is node], None
            if _child(group[0][1]):
                children: _Weights = {}
                for node, way in group:
                    children[way[1]] = children.get(way[1], 0) + weights[node]
                child, number, subtree = yield self._phrase(children, number)
                group = [each for each in group if each[1][1] is child]
            (node, way), number = _pick([(each, weights[each[0]]) for each in group], number)
            parts.append((way[-1], subtree))
        return node, number, Tree(node, parts.pop()[0], parts)

    def _group(self, weights: _Weights, number: int) -> tuple[_Group, int]:
        counts = self._counts
        for group in self._groups_of(tuple(weights)):
            size = 0
            for node, way in group:
                size += weights[node] * counts[way[0]] * counts[_child(way)]
            if number < size:
                break
            number -= size
        return group, number

    def _groups_of(self, nodes: tuple[Any, ...]) -> list[_Group]:
        if nodes not in self._groups:
            ways = [(node, way) for node in nodes for way in getattr(node, "original", node).ways]
            self._groups[nodes] = (
                _grouped(ways, self._order) if self._order and ways[1:] else [[each] for each in ways]
            )
        return self._groups[nodes]

    def _ways(self, node: Any) -> list[Any]:
        return [way for group in self._groups_of((node,)) for _, way in group]


def _grouped(ways: _Group, order: Order) -> list[_Group]:
    key, tie = order
    by_key: dict[Any, _Group] = {}
    for each in ways:
        by_key.setdefault(key(each[1]), []).append(each)
    groups = [by_key[each] for each in sorted(by_key)]
    return [sorted(group, key=lambda each: tie(each[1])) if tie and group[1:] else group for group in groups]


def _child(way: tuple[Any, ...]) -> Any:
    return way[1] if len(way) == 3 else None


def _pick(options: Iterable[tuple[T, int]], number: int) -> tuple[T, int]:
    for option, weight in options:  # noqa: B007
        if number < weight:
            break
        number -= weight
    return option, number
