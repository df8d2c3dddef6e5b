"""One rule moved along, with its bindings. Each step works on a fresh copy of them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engines.grammar.rules import Delayed, Gap, Item, is_symbol
from engines.logic.compiler import solve
from engines.logic.order import Key, variant_key
from engines.logic.program import World
from engines.logic.terms import Term, make_list
from engines.logic.unify import can_unify, identical, undo, unify
from engines.search.early_tests import EarlyTests
from engines.search.instances import Instance
from engines.search.positions import Position
from engines.streams.values import Category, Passage


class Refusal(NamedTuple):
    """The item at which a step failed, and the key of its term."""

    item: Item
    term: Key


class Arrival(NamedTuple):
    position: Position
    bindings: Key
    passage: Passage


class Unifier:
    """Works in one run's world. If it `explains`, `refusal` says where a step last failed."""

    def __init__(
        self, world: World, early_tests: EarlyTests, first_solution_only: bool, explains: bool
    ) -> None:
        self._early_tests = early_tests
        self._world = world
        self._first_solution_only = first_solution_only
        self._explains = explains
        self.refusal: Refusal | None = None

    def advance(
        self, position: Position, bindings: Key, taken: Sequence[Category], passage: Passage
    ) -> list[Arrival]:
        """Let the symbol or gap at a position take these, and go on to the next symbol, gap or end."""
        item, world = position.item, self._world
        assert item
        instance, mark = Instance(position.rule, bindings), len(world.trail)
        world.keep_apart(instance.difs)
        if is_symbol(item):
            matches = self._take(instance.term(item), taken[0].term, taken)
        elif item.term in position.rule.observed_gaps:
            copies = [Category(each.key) if each.is_open else each for each in taken]
            matches = self._take(instance.term(item), make_list([each.term for each in copies]), copies)
        else:
            matches = True
        found = self._settle(position.next, instance, passage) if matches else []
        undo(world.trail, mark)
        if not matches and self._explains:
            self.refusal = Refusal(item, variant_key(instance.term(item)))
        return found

    def begin(self, position: Position, passage: Passage) -> list[Arrival]:
        """Run a rule that has no symbol."""
        return self._settle(position, Instance(position.rule), passage)

    def _take(self, wanted: Term, found: Term, categories: Sequence[Category]) -> bool:
        world = self._world
        world.keep_apart((pair[1], pair[2]) for category in categories for pair in category.difs)
        return unify(wanted, found, world.trail) and not any(identical(*pair) for pair in world.difs)

    def _settle(self, position: Position, instance: Instance, passage: Passage) -> list[Arrival]:
        found = []
        stack = [iter([(position, passage)])]
        while stack:
            if (point := next(stack[-1], None)) is None:
                stack.pop()
            elif point[0].stops:
                found.append(Arrival(point[0], self._frozen(instance), point[1]))
            else:
                stack.append(self._past(*point, instance))
        return found

    def _past(self, at: Position, passage: Passage, instance: Instance) -> Iterator[tuple[Position, Passage]]:
        taker, choices, delayed = passage
        assert at.item and not isinstance(at.item, Gap)
        if at.branches:
            self._world.budget.check()
            for number, branch in enumerate(at.branches):
                yield branch, Passage(taker, (*choices, number), delayed)
        elif isinstance(at.item, Delayed):
            yield at.next, Passage(taker, choices, (*delayed, at.number))
        else:
            goal, number = instance.term(at.item), 0
            called = ("->", goal, "true") if self._first_solution_only else goal
            watch = self._early_tests.watch_in_item(at.rule, at.item, instance.filled)
            for number, _ in enumerate(solve(self._world, [(called, at.item.span)], watch), 1):
                yield at.next, Passage(taker, (*choices, number), delayed)
            if not number and self._explains:
                self.refusal = Refusal(at.item, variant_key(goal))

    def _frozen(self, instance: Instance) -> Key:
        if not instance.values:
            return ()
        undecided = [("dif", *pair) for pair in self._world.difs if can_unify(*pair)]
        return variant_key(("", *instance.values, *undecided))
