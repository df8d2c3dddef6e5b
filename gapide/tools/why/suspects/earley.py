"""Earley's algorithm over calls with their arguments. It runs at one level of cost, and puts off the rest."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from typing import Any

from engines.core.budget import Budget
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Goal, Nonterminal, Rule
from engines.core.logic.terms import Term, indicator
from engines.core.search.symbol_lists import UNUSUAL
from engines.top_down.frames import Both
from engines.top_down.lookahead import Lookahead
from gapide.tools.why.suspects.moves import Call, Moves, State
from gapide.tools.why.suspects.proposals import Node, Way

_MOST_PUSHED, _ACTIONS_IN_A_UNIT_OF_WORK = 8, 8
Action = tuple[Any, ...]  # a method, and its arguments


class Table:
    """`cost` is the least that any call for it had behind it."""

    __slots__ = ("answers", "call", "cost", "nodes", "position", "tried", "waiting")

    def __init__(self, call: Call, position: int, cost: int) -> None:
        self.call, self.position, self.cost = call, position, cost
        self.nodes: dict[tuple[State, int], Node] = {}
        self.answers: dict[tuple[Call, int], Node] = {}
        self.waiting: list[tuple[Table, Node]] = []
        self.tried: set[Rule] = set()


class Earley(ABC):
    """`reached` has this level's nodes by position. `put_off` has, by level, actions with their urgency."""

    def __init__(self, grammar: Grammar, words: Sequence[Term], moves: Moves, budget: Budget) -> None:
        self.grammar, self.words, self.moves, self._budget = grammar, words, moves, budget
        self._lookahead = grammar.derived("lookahead", lambda: Lookahead(grammar))
        self.tables: dict[tuple[Call, int], Table] = {}
        self.agenda: list[Action] = []
        self.put_off: dict[int, list[tuple[float, Action]]] = defaultdict(list)
        self.reached: dict[int, list[tuple[Table, Node]]] = defaultdict(list)
        self.level = self._actions = 0

    @abstractmethod
    def spare_head(self, table: Table, rule: Rule) -> None: ...

    @abstractmethod
    def spare_goal(self, table: Table, node: Node, position: int) -> None: ...

    @abstractmethod
    def spare_pushed(self, table: Table, node: Node, position: int) -> None: ...

    @abstractmethod
    def skip_word(self, table: Table, node: Node, position: int) -> None:
        """The one after that which the node takes."""

    @property
    def work(self) -> int:
        return self.moves.size + self._actions // _ACTIONS_IN_A_UNIT_OF_WORK

    def drain(self, most_work: int) -> None:
        while self.agenda and self.work < most_work:
            self._budget.check()
            for _ in range(min(len(self.agenda), _ACTIONS_IN_A_UNIT_OF_WORK)):
                action, *arguments = self.agenda.pop()
                action(*arguments)
                self._actions += 1

    def table_for(self, call: Call, position: int, cost: int) -> Table:
        table = self.tables.get((call, position))
        if table is None:
            table = self.tables[call, position] = Table(call, position, cost)
            self.predict(
                table, self._lookahead.rules_for(indicator(call.goal), self._key_ahead(call, position))
            )
        return table

    def _key_ahead(self, call: Call, position: int) -> Hashable:
        def key(word: Term) -> Hashable:
            return word if type(word) in (str, int) else UNUSUAL

        word = key(self.words[position]) if position < len(self.words) else None
        if not call.pushed:
            return word
        kind, term = call.pushed[0]
        own = key(term) if kind.startswith("word") else indicator(term)
        return UNUSUAL if UNUSUAL in (own, word) else Both(own, word) if kind.endswith("...") else own

    def predict(self, table: Table, rules: Sequence[Rule]) -> None:
        table.tried.update(rules)
        for rule in rules:
            if states := self.moves.enter(table.call, rule):
                self.add(table, states, table.position, 0, (None, None, None))
            else:
                self._schedule(table.cost + 1, table.position, (self.spare_head, table, rule))

    def add(self, table: Table, states: Sequence[State], position: int, cost: int, way: Way) -> None:
        for state in states:
            if node := table.nodes.get((state, position)):
                node.ways += [way] * (node.cost == cost)
            else:
                node = table.nodes[state, position] = Node(state, cost, way)
                self.agenda.append((self._step, table, node, position))

    def _schedule(self, level: int, urgency: float, action: Action) -> None:
        self.put_off[level].append((urgency, action)) if level > self.level else self.agenda.append(action)

    def later(
        self, forgive: Callable[[Table, Node, int], None], table: Table, node: Node, position: int
    ) -> None:
        self._schedule(table.cost + node.cost + 1, position, (forgive, table, node, position))

    def _step(self, table: Table, node: Node, position: int) -> None:
        state, moves, way = node.state, self.moves, (node, None, None)
        item = state.to_do[0] if state.to_do else None
        if isinstance(item, Goal):
            self.add(table, states := moves.over_goal(state), position, node.cost, way)
            return None if states else self.later(self.spare_goal, table, node, position)
        self.reached[position].append((table, node))
        if item is None:
            return self._complete(table, node, position)
        if pushed := moves.pushed(state):
            self.add(table, (taken := moves.over_pushed(state)) or (), position, node.cost, way)
            if not taken and (taken is not None or pushed[1:]):
                self.later(self.spare_pushed, table, node, position)
        if isinstance(item, Nonterminal):
            return self.call(table, node, position) if len(pushed) <= _MOST_PUSHED else None
        if states := self.over_word(state, position):
            self.add(table, states, position + 1, node.cost, way)
            self.later(self.skip_word, table, node, position)
        return None

    def over_word(self, state: State, position: int) -> list[State]:
        if position == len(self.words):
            return []
        word = self.words[position]
        return self.moves.over_word(state, word, word if type(word) is str else position)

    def call(self, table: Table, node: Node, position: int) -> None:
        inner = self.table_for(
            self.moves.called_by(node.state, node.spared), position, table.cost + node.cost
        )
        inner.waiting.append((table, node))
        for (answer, end), found in list(inner.answers.items()):
            self._combine(table, node, answer, end, found)

    def _complete(self, table: Table, node: Node, position: int) -> None:
        answer, way = self.moves.answer_of(node.state), (node, None, None)
        if found := table.answers.get((answer, position)):
            found.ways += [way] * (found.cost == node.cost)
            return
        found = table.answers[answer, position] = Node(node.state, node.cost, way)
        for outer, waiting in list(table.waiting):
            self._combine(outer, waiting, answer, position, found)

    def _combine(self, table: Table, node: Node, answer: Call, end: int, found: Node) -> None:
        if (total := table.cost + node.cost + found.cost) > self.level:
            self._schedule(total, end, (self._combine, table, node, answer, end, found))
        else:
            states = self.moves.over_phrase(node.state, answer, node.spared)
            self.add(table, states, end, node.cost + found.cost, (node, found, None))
