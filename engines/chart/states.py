"""The states of active edges. Each stands for the dotted rules that one series of categories leads to.

With `shares_prefixes`, rules that start alike share states. Without it each state is one dotted rule, as in
the paper.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence

from engines.core.grammar.analysis import word_key
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Item, Terminal, is_symbol
from engines.core.logic.terms import Indicator, deref, indicator, skeleton
from engines.core.search.dotted.automaton import Automaton, RuleSet
from engines.core.search.dotted.categories import Category, category_key
from engines.core.search.dotted.mover import DottedRule, Mover
from engines.core.search.dotted.positions import first_paths, positions_of
from engines.core.search.dotted.trees import slash_of
from engines.core.search.left_corners import LeftCorners
from engines.core.search.settings import Task


class State(RuleSet["State"]):
    """`opens` names the gap of the `c/g` that comes next, if one does. `path` is the series of categories.

    `made` is the mask of the categories that its `finished` rules make.
    """

    __slots__ = ("finished", "made", "opens", "path")

    def __init__(self, opens: Indicator | None = None, path: tuple[Category | None, ...] = ()) -> None:
        super().__init__()
        self.opens = opens
        self.path = path
        self.finished: list[tuple[Category, DottedRule]] = []
        self.made = 0

    def finish(self, category: Category, dotted: DottedRule) -> None:
        self.finished.append((category, dotted))
        self.made |= category.bit


class ChartAutomaton(Automaton[State]):
    """`all_rules` and `no_islands` hold the rules before their first symbol."""

    def __init__(self, task: Task, corners: LeftCorners, shares_prefixes: bool, mover: Mover) -> None:
        super().__init__(corners, task)
        grammar = task.grammar
        self.merges_equal_trees = grammar.has_features
        self.inspected = (
            grammar.meanings.inspected if grammar.meanings else set()
        )  # the collector merges those
        self._shares_prefixes = shares_prefixes
        self._gaps: dict[Indicator, Category] = {}
        self.all_rules, self.no_islands = State(), State()
        # The rules that no inactive edge starts: empty ones, and those that begin with a slash.
        self.openings: list[State] = []
        self.openings_in_gap: list[State] = []
        self.file_rules(grammar, mover)

    def file_rules(self, grammar: Grammar, mover: Mover) -> None:
        wordless, slashed = [], []
        for path in first_paths(positions_of(grammar), mover.prolog.budget):
            dotted = DottedRule.opening(path)
            if path.stop.item is None:
                wordless += mover.over_nothing(dotted)
            elif _opened_gap(dotted):
                slashed.append(dotted)
            else:
                self.file(self.all_rules, dotted)
                if self.corners.gap_names and not dotted.rule.island:
                    self.file(self.no_islands, dotted)
        mover.refusals.clear()
        self.openings = self._states(wordless + slashed)
        self.openings_in_gap = self._states(each for each in slashed if not each.rule.island)

    def gap(self, name: Indicator) -> Category:
        """The empty constituent, which has itself as its one unclaimed gap."""
        if name not in self._gaps:
            term = skeleton(*name)
            self._gaps[name] = category = Category(category_key(term, False, gaps=[term]))
            category.is_gap, category.bit = True, self.corners.bits[name]
        return self._gaps[name]

    def grouped(
        self, moved: list[DottedRule], rules: RuleSet[State], category: Category | None
    ) -> Sequence[State]:
        assert isinstance(rules, State)
        return self._states(moved, (*rules.path, category)) if moved else ()

    def word_wanted(self, dotted: DottedRule, item: Terminal) -> Hashable:
        return word_key(deref(dotted.wanted) if dotted.bindings else item.term)

    def _states(self, dotteds: Iterable[DottedRule], path: tuple[Category | None, ...] = ()) -> list[State]:
        states: dict[Hashable, State] = {}
        for number, dotted in enumerate(dotteds):
            opens = _opened_gap(dotted)
            key = opens if self._shares_prefixes else number
            if key not in states:
                states[key] = State(opens, path)
            self.file(states[key], dotted)
            if dotted.position.item is None:
                states[key].finish(self._made_by(dotted), dotted)
        return list(states.values())

    def _made_by(self, dotted: DottedRule) -> Category:
        head = dotted.rule.head
        assert head
        if not dotted.bindings and type(head.term) is str:
            return self.categories[category_key(head.term, False)]
        return self.categories[self.restrictor.category_key(dotted.instance.term(head), dotted.instance)]


def symbols_to_do(dotted: DottedRule) -> list[Item]:
    position, items = dotted.position, []
    while position.item:
        items += [position.item] * is_symbol(position.item)
        position = position.next
    return items


def _opened_gap(dotted: DottedRule) -> Indicator | None:
    slash = slash_of(dotted.position.item) if dotted.position.rule.has_slash else None
    return None if slash is None else indicator(slash)
