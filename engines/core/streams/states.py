"""The values that streams carry. Equal ones are one object, and each has a plain `key` that rebuilds it."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple, TypeAlias

from engines.core.grammar.rules import Gap, Rule
from engines.core.logic.variants import Key
from engines.core.search.dotted.automaton import RuleSet
from engines.core.search.dotted.categories import Category, CategoryKey
from engines.core.search.dotted.mover import Passage
from engines.core.search.dotted.positions import Position

# The number of a gap's position, and what it has skipped.
Run: TypeAlias = tuple[int, tuple[CategoryKey, ...]]


class Link(IntEnum):
    """Where a symbol stands in the left side that made it."""

    SENTENCE = 0  # a word of the sentence, which no rule made
    ALONE = 1
    FIRST = 2
    MIDDLE = 3
    LAST = 4


def link_at(index: int, length: int) -> Link:
    if length == 1:
        return Link.ALONE
    return Link.FIRST if index == 0 else Link.LAST if index == length - 1 else Link.MIDDLE


class Left:
    """A left side with its gaps filled in. An empty one has a single category, named VANISHED."""

    __slots__ = ("bit", "categories", "key")

    def __init__(self, categories: tuple[Category, ...]) -> None:
        self.categories = categories
        self.key = tuple(category.key for category in categories)
        self.bit = categories[0].bit


class Finish(NamedTuple):
    """A rule whose right side has matched. It is `entangled` if symbols of its left side share variables.

    Streams keep a private copy of each symbol, so only a whole parse shows whether those agree.
    """

    rule: Rule
    left: Left
    bindings: Key = ()
    runs: tuple[Run, ...] = ()
    entangled: bool = False


class StateKey(NamedTuple):
    """`bindings` is the key of the rule's variables and dif/2 pairs, or empty if it has no variable.

    `in_chain` says that an open gap has skipped every symbol so far of the left side that it is in.
    """

    positions: tuple[int, ...]
    bindings: Key = ()
    runs: tuple[Run, ...] = ()
    in_chain: bool = False


class Opening(RuleSet["Move"]):
    """Rules that one symbol can start, the first of them at `stop`. A stream must predict one of `heads`."""

    __slots__ = ("stop",)
    stop: Position


class State(RuleSet["Move"]):
    """What an identifier says about its rule. With shortcuts, plain rules that start alike share one.

    `gap` is the gap that is open, if any. A `watched` state may be going round a cycle.
    """

    __slots__ = ("closings", "finished", "gap", "is_end", "key", "positions", "watched")

    def __init__(self, key: StateKey, positions: Sequence[Position]) -> None:
        super().__init__()
        self.key = key
        self.positions = positions
        self.finished: list[Finish] = []
        self.gap: Gap | None = None
        self.is_end = self.watched = False
        self.closings: Sequence[Move] | None = None

    @property
    def rule(self) -> Rule:
        return self.positions[0].rule

    @property
    def reads_gap(self) -> bool:
        """Whether the open gap's rule does more with its symbols than pass them on."""
        return self.gap is not None and self.gap.term in self.rule.read_gaps


Move: TypeAlias = tuple[State, Passage]
