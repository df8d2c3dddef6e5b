"""The places in the right sides of rules, numbered, so that a half-matched rule is a plain value."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engines.core.budget import Budget
from engines.core.grammar.branches import goal_branches
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Cut, Gap, Goal, Item, Items, Nested, Rule, is_symbol
from engines.core.recursion import Recursive, unwind


class Position:
    """The place just before `item`, or with None the end of the rule. A nested item has `branches`."""

    __slots__ = ("branches", "item", "next", "number", "rule", "stops")
    next: Position

    def __init__(self, number: int, rule: Rule, item: Item | None, after: Position | None) -> None:
        self.number = number
        self.rule = rule
        self.item = item
        self.next = after or self
        self.branches: Sequence[Position] = ()
        self.stops = item is None or type(item) is Gap or is_symbol(item)


class Path(NamedTuple):
    """A way to the next symbol, gap or end, with the goals that it passes and the branches that it takes."""

    stop: Position
    passed: tuple[Position, ...] = ()
    branches: tuple[int, ...] = ()


class Positions:
    """The goals of a left side come after the right side. Cuts are left out."""

    def __init__(self, rules: Sequence[Rule], first_number: int = 0) -> None:
        self._first_number = first_number
        self.all: list[Position] = []
        self.first = {rule: self._compile(rule) for rule in rules}

    def _compile(self, rule: Rule) -> Position:
        after = self._new(rule, None, None)
        if not rule.is_plain_sequence:
            items = rule.right + tuple(item for item in rule.left if isinstance(item, Goal))
            return unwind(self._sequence(rule, items, after))
        for item in reversed(rule.right):  # the same, at a fraction of the cost
            after = self._new(rule, item, after)
        return after

    def _sequence(self, rule: Rule, items: Items, after: Position) -> Recursive[Position]:
        for item in reversed(items):
            branches = []
            for branch in goal_branches(item) if isinstance(item, Nested) else ():
                branches.append((yield self._sequence(rule, branch, after)))
            if not isinstance(item, Cut):
                after = self._new(rule, item, after)
                after.branches = branches
        return after

    def _new(self, rule: Rule, item: Item | None, after: Position | None) -> Position:
        self.all.append(Position(self._first_number + len(self.all), rule, item, after))
        return self.all[-1]


def positions_of(grammar: Grammar) -> Positions:
    return grammar.derived("positions", lambda: Positions(grammar.rules))


def first_paths(positions: Positions, budget: Budget) -> Iterator[Path]:
    """Each way in which a rule can begin."""
    for first in positions.first.values():
        for path in [Path(first)] if first.stops else paths_from(first):
            yield path
            if path.branches:
                budget.check()


def paths_from(position: Position) -> Iterator[Path]:
    pending = [Path(position)]
    while pending:
        path = pending.pop()
        at, passed, branches = path
        if at.stops:
            yield path
        elif at.branches:
            numbered = reversed(list(enumerate(at.branches)))
            pending += [Path(branch, passed, (*branches, number)) for number, branch in numbered]
        else:
            pending.append(Path(at.next, (*passed, at), branches))
