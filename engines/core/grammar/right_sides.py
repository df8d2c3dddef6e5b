"""Questions about a side of a rule that take all its branches into account."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable

from engines.core.grammar.rules import NESTED, Item, Items, Nested, Nonterminal, Rule, is_symbol
from engines.core.logic.terms import Indicator
from engines.core.recursion import Recursive, unwind

Cost = Callable[[Item], float]


def least(items: Items, cost: Cost) -> float:
    """The lowest total cost of any way through the items."""
    return sum(map(cost, items)) if NESTED.isdisjoint(map(type, items)) else unwind(_least(items, cost))


def _least(items: Items, cost: Cost) -> Recursive[float]:
    total = 0.0
    for item in items:
        if isinstance(item, Nested):
            best = math.inf
            for branch in item.branches:
                best = min(best, (yield _least(branch, cost)))
            total += best
        else:
            total += cost(item)
    return total


def leading(items: Items, can_be_passed: Callable[[Item], bool]) -> tuple[list[Item], bool]:
    """The items that can be reached by passing others, and whether the end can be."""
    if items and not isinstance(items[0], Nested) and not can_be_passed(items[0]):
        return [items[0]], False
    found: list[Item] = []
    return found, unwind(_leading(items, can_be_passed, found))


def _leading(items: Items, can_be_passed: Callable[[Item], bool], found: list[Item]) -> Recursive[bool]:
    for item in items:
        found.append(item)
        if isinstance(item, Nested):
            passed = False
            for branch in item.branches:
                passed |= yield _leading(branch, can_be_passed, found)
        else:
            passed = can_be_passed(item)
        if not passed:
            return False
    return True


def neighbours(items: Items, can_be_empty: Callable[[Item], bool]) -> list[tuple[Item, Item | None]]:
    """Each symbol with each that can come just after it, or with None where it can end the items."""
    pairs: list[tuple[Item, Item | None]] = []

    def read(rest: Items, lasts: set[Item]) -> Recursive[set[Item]]:
        for item in rest:
            if isinstance(item, Nested):
                after_branches: set[Item] = set()
                for branch in item.branches:
                    after_branches |= yield read(branch, lasts)
                lasts = after_branches
            elif is_symbol(item):
                pairs.extend((last, item) for last in lasts)
                lasts = lasts | {item} if can_be_empty(item) else {item}
        return lasts

    ends = unwind(read(items, set()))
    return [*pairs, *((last, None) for last in ends)]


def least_costs(rules: list[Rule], cost: Cost, free: Iterable[Indicator] = ()) -> dict[Indicator, float]:
    """The cheapest derivation of each head. `cost` prices the other items, and `free` ones cost nothing."""
    costs: dict[Indicator, float] = dict.fromkeys(free, 0)
    users: dict[Indicator, list[Rule]] = {}
    for rule in rules:
        for item in rule.right_items:
            if isinstance(item, Nonterminal):
                users.setdefault(item.name, []).append(rule)

    def current(item: Item) -> float:
        return costs.get(item.name, math.inf) if isinstance(item, Nonterminal) else cost(item)

    pending = dict.fromkeys(rules)
    while pending:
        rule, _ = pending.popitem()
        if rule.head and (total := least(rule.right, current)) < costs.get(rule.head.name, math.inf):
            costs[rule.head.name] = total
            pending.update(dict.fromkeys(users.get(rule.head.name, ())))
    return costs
