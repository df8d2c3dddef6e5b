"""The likeliest sets of suspects behind a node of the chart."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from itertools import product
from typing import Any, NamedTuple

from engines.core.grammar.rules import Item, Rule
from engines.core.logic.terms import Term, Var, variables
from engines.core.recursion import Recursive, unwind
from gapide.tools.why.relaxations import ARGUMENT
from gapide.tools.why.suspects.moves import State

_MOST_SETS = 10


class Suspect(NamedTuple):
    """The lower its `weight`, the likelier. `detail` is the number of an argument, or a word.

    An argument that came from the caller `rises` to it, as that argument of the head. `leaf` is where it
    first clashed.
    """

    sort: str
    position: int
    weight: float
    rule: Rule | None = None
    item: Item | None = None
    detail: Any = None
    rises: int = 0
    leaf: Suspect | None = None


class Proposal(NamedTuple):
    """`rules` are those of one parse that needs no more than the `suspects`."""

    weight: float
    suspects: tuple[Suspect, ...]
    rules: frozenset[Rule]


class Node:
    """`cost` counts suspects. One that waits for a phrase may have an argument of that `spared`."""

    __slots__ = ("cost", "spared", "state", "ways")

    def __init__(self, state: State, cost: int, way: Way, spared: int = 0) -> None:
        self.state, self.cost, self.ways, self.spared = state, cost, [way], spared


# The node before, the phrase that was taken, and what had to be forgiven.
Way = tuple[Node | None, Node | None, Suspect | None]


def proposals_of(nodes: Iterable[Node]) -> list[Proposal]:
    known: dict[Node, list[Proposal]] = {}
    return _best([each for node in nodes for each in unwind(_proposals(node, known))])


def _proposals(node: Node, known: dict[Node, list[Proposal]]) -> Recursive[list[Proposal]]:
    if node not in known:
        known[node], found = [], []
        for before, phrase, suspect in node.ways[: None if node.cost else 1]:
            opening = Proposal(0, (), frozenset([node.state.rule]))
            starts = (yield _proposals(before, known)) if before else [opening]
            inner = (yield _proposals(phrase, known)) if phrase else [_of(suspect)]
            for one, other in product(starts, inner):
                risen = [_risen(before.state, each) if before and phrase else each for each in other.suspects]
                found.append(
                    Proposal(one.weight + other.weight, (*one.suspects, *risen), one.rules | other.rules)
                )
        known[node] = _best(found)
    return known[node]


def _of(suspect: Suspect | None) -> Proposal:
    """Of two that are alike, the later is likelier, since the search got further without it."""
    if suspect is None:
        return Proposal(0, (), frozenset())
    return Proposal(suspect.weight - suspect.position / 100, (suspect,), frozenset())


def _best(proposals: list[Proposal]) -> list[Proposal]:
    """Of the changes to one word, one of each sort."""
    distinct: dict[Hashable, Proposal] = {}
    for each in sorted(proposals, key=lambda each: each.weight):
        distinct.setdefault(tuple([(one.sort, one.item or one.position) for one in each.suspects]), each)
    return list(distinct.values())[:_MOST_SETS]


def rising(rule: Rule, item: Item, argument: Term) -> int:
    """The argument of the head that alone gives this one of an item its value, if any does."""
    head, items = rule.pattern[0].term, rule.right_items
    if type(argument) is not Var or type(head) is not tuple:
        return 0
    earlier = variables(("", *[each.term for each in items[: items.index(item) if item in items else 0]]))
    return 0 if argument in earlier else next((at for at, each in enumerate(head) if each is argument), 0)


def _risen(caller: State, suspect: Suspect) -> Suspect:
    """A clash is told where its two values meet."""
    if not (at := suspect.rises):
        return suspect
    rule, item, leaf = caller.rule, caller.to_do[0], suspect.leaf or suspect
    return Suspect(
        ARGUMENT, suspect.position, suspect.weight, rule, item, at, rising(rule, item, item.term[at]), leaf
    )
