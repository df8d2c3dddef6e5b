"""Dotted rules as states. A move is worked out the first time that it is needed, and remembered."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from typing import Generic, TypeVar

from engines.core.grammar.analysis import word_key
from engines.core.grammar.rules import Nonterminal, Terminal
from engines.core.logic.terms import Indicator
from engines.core.search.dotted.categories import WORD, Categories, Category
from engines.core.search.dotted.mover import DottedRule, Mover, Refusal
from engines.core.search.dotted.restrictor import restrictor_for
from engines.core.search.engine import lists_for
from engines.core.search.left_corners import EVERYTHING, LeftCorners
from engines.core.search.settings import Task

T = TypeVar("T")
M = TypeVar("M")  # where a move leads


def filed_under(
    category: Category, by_name: dict[Indicator, list[T]], by_word: dict[Hashable, list[T]]
) -> list[T]:
    if category.name is not WORD:
        return by_name.get(category.name, [])
    if category.word is None:
        return [each for group in by_word.values() for each in group]
    return by_word.get(category.word, []) + by_word.get(None, [])


class RuleSet(Generic[M]):
    """Dotted rules that move together. Those that are `waiting` are filed by the symbol after the dot.

    `heads` is the mask of the rules' heads, and `wanted` that of the nonterminals that can come next.
    """

    __slots__ = ("by_name", "by_word", "heads", "moves", "waiting", "wanted")

    def __init__(self) -> None:
        self.waiting: list[DottedRule] = []
        self.by_name: dict[Indicator, list[DottedRule]] = {}
        self.by_word: dict[Hashable, list[DottedRule]] = {}
        self.heads = self.wanted = 0
        self.moves: dict[Category | None, Sequence[M]] = {}


class Automaton(ABC, Generic[M]):
    """It belongs to one search at a time, which gives it a `mover`.

    For a listener, `refusals` says why rules did not take part in a move. `size` measures what it remembers.
    """

    mover: Mover
    always_awaited: Sequence[Indicator] = ()

    def __init__(self, corners: LeftCorners, task: Task) -> None:
        self.restrictor = restrictor_for(task)
        self.lists = lists_for(task)
        self.corners = corners
        self.categories = Categories(corners.bits)
        self.refusals: dict[tuple[RuleSet[M], Category | None], list[Refusal]] = {}
        self.size = 0
        self._expectations: dict[tuple[int, bool], tuple[list[Indicator], int]] = {}

    @abstractmethod
    def grouped(self, moved: list[DottedRule], rules: RuleSet[M], category: Category | None) -> Sequence[M]:
        """Where the rules are that have moved from `rules` over `category`."""

    def move(self, rules: RuleSet[M], category: Category | None) -> Sequence[M]:
        """With None, the rules must be those that have no symbol."""
        moves = rules.moves.get(category)
        if moves is None:
            mover = self.mover
            if category:
                moved = mover.over(filed_under(category, rules.by_name, rules.by_word), category)
            else:
                moved = [each for dotted in rules.waiting for each in mover.over_nothing(dotted)]
            if self.lists:
                moved = list(filter(self._meets_its_list, moved))
            if mover.refusals:
                self.refusals[rules, category], mover.refusals = mover.refusals, []
            moves = rules.moves[category] = self.grouped(moved, rules, category)
            self.size += 1 + len(moved) * (1 + len(moved[0].bindings) // 8) if moved else 1
        return moves

    def _meets_its_list(self, dotted: DottedRule) -> bool:
        head = dotted.rule.head
        return not (head and self.lists) or self.lists.allows(dotted.instance.term(head))

    def file(self, rules: RuleSet[M], dotted: DottedRule) -> None:
        item, head, bits = dotted.position.item, dotted.position.rule.head, self.corners.bits
        rules.heads |= bits[head.name] if head else EVERYTHING
        if item:
            rules.waiting.append(dotted)
        if isinstance(item, Nonterminal):
            rules.wanted |= bits[item.name]
            rules.by_name.setdefault(item.name, []).append(dotted)
        elif isinstance(item, Terminal):
            rules.by_word.setdefault(self.word_wanted(dotted, item), []).append(dotted)

    def word_wanted(self, dotted: DottedRule, item: Terminal) -> Hashable:
        return word_key(item.term)

    def expectation(self, rules: RuleSet[M], can_start: int = EVERYTHING) -> tuple[list[Indicator], int]:
        """The names of the symbols that the rules wait for, and the mask of all that can begin those."""
        key = wanted, wants_word = rules.wanted & can_start, bool(rules.by_word)
        if not (found := self._expectations.get(key)):
            names = self.corners.names_in(wanted)
            awaited = [*names, *[WORD] * wants_word, *self.always_awaited]
            found = self._expectations[key] = (awaited, self.corners.corners(names))
        return found
