"""What a search knows about a call: its distinct answers, and the ways in which each was found.

Calls and answers are compared by their `keys`, so phrases that differ only in a tree are one answer.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from engines.core.grammar.rules import Rule
from engines.core.logic.variants import Key
from engines.core.search.symbol_lists import Cell
from engines.top_down.keys import Instance


class Child(NamedTuple):
    """`site` is the item that called for it. It `is_committed` before a cut or in a condition."""

    site: Hashable
    answer: Answer
    is_committed: bool


class Way(NamedTuple):
    rule: Rule
    children: Sequence[Child]


class Answer:
    """`key` is that of what the call's variables are bound to, and of what is pushed back before `rest`."""

    __slots__ = ("instance", "key", "rest", "table", "ways")

    def __init__(self, table: Table, key: Key, rest: Cell) -> None:
        self.table = table
        self.key = key
        self.rest = rest
        self.instance: Instance | None = None  # kept only if it is ground
        self.ways: list[Way] = []


class Table:
    """`group` has the tables that it is left-recursive with, whose answers are not in the search's order.

    `before_commits` are the children on the way to a cut or to the end of a condition. They remove other ways
    even if they lead nowhere themselves. `shares_pushed` and `binds_pushed` say whether a left-recursive call
    has, or an answer binds, a variable of the symbols that are pushed back.
    """

    __slots__ = (
        "answers",
        "before_commits",
        "binds_pushed",
        "by_key",
        "group",
        "is_in_order",
        "shares_pushed",
    )

    def __init__(self) -> None:
        self.answers: list[Answer] = []
        self.by_key: dict[Hashable, Answer] = {}
        self.group: set[Table] | None = None
        self.is_in_order = True
        self.before_commits: set[Child] = set()
        self.shares_pushed = self.binds_pushed = False

    @property
    def is_steerable(self) -> bool:
        """Seeds grow from a copy of the call and keep their bindings, so their calls may have no tables."""
        return not (self.shares_pushed or (self.binds_pushed and self.group))
