"""What a search knows about a call: its distinct answers, and the ways in which each was found.

Calls and answers are compared without their carriers, so phrases that differ only in a tree are one answer.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from engines.core.grammar.carriers import Carriers, without_carriers
from engines.core.grammar.rules import Rule
from engines.core.logic.terms import Term
from engines.core.logic.variants import Key, variant_key
from engines.core.results.derivation import Symbol
from engines.core.search.symbol_lists import END, Cell
from engines.top_down.frames import Extraposed, Seed, Word

_MOST_PARTS = 500


class Unsuitable(Exception):
    """Tables cannot stand for this search."""


class Child(NamedTuple):
    """`site` is the item that called for it. It `is_committed` before a cut or in a condition."""

    site: Hashable
    answer: Answer
    is_committed: bool


class Way(NamedTuple):
    rule: Rule
    children: Sequence[Child]


class Answer:
    """`key` is that of the call's terms as they end up, and of what is pushed back in front of `rest`."""

    __slots__ = ("key", "rest", "table", "terms", "ways")

    def __init__(self, table: Table, key: Key, rest: Cell) -> None:
        self.table = table
        self.key = key
        self.rest = rest
        self.terms: Term = None  # kept only if they are ground
        self.ways: list[Way] = []


class Table:
    """`group` has the tables that it is left-recursive with, whose answers are not in the search's order.

    `before_commits` are the children on the way to a cut or to the end of a condition. They remove other ways
    even if they lead nowhere themselves.
    """

    __slots__ = ("answers", "before_commits", "by_key", "group", "is_in_order")

    def __init__(self) -> None:
        self.answers: list[Answer] = []
        self.by_key: dict[Hashable, Answer] = {}
        self.group: set[Table] | None = None
        self.is_in_order = True
        self.before_commits: set[Child] = set()


class Keys:
    def __init__(self, carriers: Carriers) -> None:
        self._carriers = carriers

    def of_call(self, goal: Term, cursor: Cell) -> tuple[Term, Hashable]:
        """The terms that a call may bind, and its key."""
        if type(goal) is tuple and (carried := self._carriers.get((goal[0], len(goal) - 1))):
            goal = tuple(["" if at in carried else part for at, part in enumerate(goal)])
        return self.after(goal, cursor)

    def after(self, terms: Term, cursor: Cell) -> tuple[Term, tuple[Key, Cell]]:
        """Some terms together with the pushed-back symbols, and the key of those and of the place."""
        parts = ["", terms]
        while type(symbol := cursor.symbol) is not Word and cursor is not END:
            if type(cursor) is Seed:  # it stands for the input that it was found from
                cursor = cursor.origin
                continue
            parts.append(
                ("...", *map(self._term, symbol.symbols))
                if type(symbol) is Extraposed
                else self._term(symbol)
            )
            cursor = cursor.next
        key = variant_key(terms := tuple(parts), _MOST_PARTS)
        if len(key) > _MOST_PARTS:
            raise Unsuitable
        return terms, (key, cursor)

    def _term(self, symbol: Symbol) -> Term:
        return (
            ("word", symbol.term)
            if symbol.is_word
            else ("phrase", without_carriers(symbol.term, self._carriers))
        )


def pushed_symbols(terms: Term) -> list[Symbol | Extraposed]:
    """Those of the terms that `Keys.after` gives."""

    def symbol(term: Term) -> Symbol:
        return Symbol(term[1], term[0] == "word")

    return [
        Extraposed(list(map(symbol, each[1:]))) if each[0] == "..." else symbol(each) for each in terms[2:]
    ]
