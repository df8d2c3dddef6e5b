"""Earley's algorithm over calls, in levels: all that needs no suspect, then all that needs one, and so on.

A clash or a failed goal is a suspect wherever it happens. A word is one only near the furthest point.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import partial
from itertools import product
from typing import Any, NamedTuple

from engines.core.budget import Budget, LimitReached
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import ByClauses, Dynamic, Gap, Goal, Item, Nonterminal, Rule, Terminal
from engines.core.logic.terms import Term, Var, copy, deref, indicator, variables
from engines.core.recursion import Recursive, unwind
from engines.core.search.symbol_lists import UNUSUAL
from engines.top_down.frames import Both
from engines.top_down.lookahead import Lookahead
from gapide.tools.why.suspects.moves import Call, Conjunct, Moves, State

ARGUMENT, GOAL, LOOK_UP, CROSSING, EXTRA_WORD, MISSING_WORD, WRONG_WORD = (
    "argument", "goal", "look-up", "crossing", "extra word", "missing word", "wrong word",
)  # fmt: skip
_WEIGHTS = {ARGUMENT: 10, GOAL: 11, CROSSING: 11, SWAPPED_WORDS: 13, EXTRA_WORD: 14, MISSING_WORD: 15, WRONG_WORD: 17}
_MANY_RULES, _DEPTHS, _MOST_PUSHED, _MOST_SETS = 60, (8, 3), 8, 10


class Suspect(NamedTuple):
    """`detail` is the number of an argument, or a word. An argument that came from the caller `rises` to it
    as that argument of the head, and `leaf` is where it first clashed."""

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


class _Node:
    """Each of its `ways` is the node before it, the phrase that it took, and what had to be forgiven."""

    __slots__ = ("cost", "spared", "state", "ways")

    def __init__(self, state: State, cost: int, spared: int = 0) -> None:
        self.state, self.cost, self.spared = state, cost, spared
        self.ways: list[tuple[_Node | None, _Node | None, Suspect | None]] = []


class _Table:
    """`cost` is the least that any call for it had behind it."""

    __slots__ = ("answers", "call", "cost", "nodes", "position", "tried", "waiting")

    def __init__(self, call: Call, position: int, cost: int) -> None:
        self.call, self.position, self.cost = call, position, cost
        self.nodes: dict[tuple[State, int], _Node] = {}
        self.answers: dict[tuple[Call, int], _Node] = {}
        self.waiting: list[tuple[_Table, _Node]] = []
        self.tried: set[Rule] = set()


def can_search(grammar: Grammar) -> bool:
    def can_take(rule: Rule) -> bool:
        gaps = (each for each in rule.left + rule.right_items if isinstance(each, Gap))
        is_plain = rule.kinds.isdisjoint((Dynamic, ByClauses)) and all(each.bracketed for each in gaps)
        return bool(rule.head) and is_plain and not rule.has_slash

    return not grammar.has_features and all(map(can_take, grammar.analysis.elaborate_rules))


class SuspectChart:
    """`plausibility` weighs a look-up that failed on a word, given its goal and its item."""

    def __init__(
        self,
        grammar: Grammar,
        starts: list[Term],
        words: Sequence[Term],
        budget: Budget,
        plausibility: Callable[[Term, Item], float],
    ) -> None:
        self._grammar, self._words, self._budget, self._plausibility = grammar, words, budget, plausibility
        self._moves = Moves(grammar, starts, _DEPTHS[len(grammar.rules) > _MANY_RULES], budget)
        self._lookahead = grammar.derived("lookahead", lambda: Lookahead(grammar))
        self._tables: dict[tuple[Call, int], _Table] = {}
        self._agendas: dict[int, list[tuple[Any, ...]]] = defaultdict(list)
        self._reached: dict[int, list[tuple[_Table, _Node]]] = defaultdict(list)  # at this level, by position
        self._level = 0
        self._roots = [self._table(self._moves.call_of(copy(start)), 0, 0) for start in starts]
        self._offered: set[_Node] = set()
        self.furthest = 0
        self.expected: dict[Item, Rule] = {}
        for root in self._roots if words else ():
            self._agendas[1].append((self._skip_first_word, root))

    def phrases(self) -> Iterator[tuple[int, int, Term, Rule | None]]:
        """Those that need nothing forgiven."""
        for table in (each for each in self._tables.values() if not each.cost):
            for (answer, end), node in table.answers.items():
                if not node.cost and end > table.position and not (answer.pushed or table.call.pushed):
                    yield table.position, end, indicator(answer.goal)[0], node.state.rule

    def next_level(self, most_work: int) -> list[Proposal]:
        """The likeliest first. There may be none yet. A level that takes too much work is left unfinished."""
        try:
            with self._budget.capped(most_work):
                self._drain()
                furthest = max(self._reached, default=0)
                self._widen(furthest)
        except LimitReached:
            self._budget.check()
        self._level += 1
        self._reached.clear()
        ends = [
            node
            for root in self._roots
            for (answer, end), node in root.answers.items()
            if end == len(self._words) and not answer.pushed and node not in self._offered
        ]
        self._offered.update(ends)
        known: dict[_Node, list[Proposal]] = {}
        return _best([each for node in ends for each in unwind(self._proposals(node, known))])

    def _drain(self) -> None:
        agenda, check, done = self._agendas[self._level], self._budget.check, 0
        while agenda:
            action, *arguments = agenda.pop()
            action(*arguments)
            if not (done := done + 1) % 32:
                check()

    def _widen(self, furthest: int) -> None:
        """Near the furthest point, try the rules that the next word ruled out, and other words."""
        places = range(max(0, furthest - 1), furthest + 1)
        pending = True
        while pending:
            pending = [each for each in self._tables.values() if each.position in places and self._predict_all(each)] != []
            self._drain()
        if not self._level:
            self.furthest = furthest
            for _, node in self._reached[furthest]:
                if node.state.to_do and node.ways[0][0]:
                    self.expected[node.state.to_do[0]] = node.state.rule
        for place in places:
            for table, node in self._reached[place]:
                if node.state.to_do:
                    change = self._change_word if isinstance(node.state.to_do[0], Terminal) else self._spare_call
                    self._agendas[self._level + 1].append((change, table, node, place))

    def _predict_all(self, table: _Table) -> bool:
        rules = [each for each in self._grammar.rules_by_head.get(indicator(table.call.goal), ()) if each not in table.tried]
        self._predict(table, rules, table.position)
        return bool(rules)

    def _table(self, call: Call, position: int, cost: int) -> _Table:
        table = self._tables[call, position] = _Table(call, position, cost)
        self._predict(table, self._lookahead.rules_for(indicator(call.goal), self._key_ahead(call, position)), position)
        return table

    def _key_ahead(self, call: Call, position: int) -> Hashable:
        def key(word: Term) -> Hashable:
            return word if type(word) in (str, int) else UNUSUAL

        word = key(self._words[position]) if position < len(self._words) else None
        if not call.pushed:
            return word
        kind, term = call.pushed[0]
        own = key(term) if kind.startswith("word") else indicator(term)
        return UNUSUAL if UNUSUAL in (own, word) else Both(own, word) if kind.endswith("...") else own

    def _predict(self, table: _Table, rules: Sequence[Rule], position: int) -> None:
        table.tried.update(rules)
        for rule in rules:
            if states := self._moves.enter(table.call, rule):
                self._add(table, states, position, 0, (None, None, None))
            else:
                self._agendas[max(self._level, table.cost + 1)].append((self._spare_head, table, rule))

    def _spare_head(self, table: _Table, rule: Rule) -> None:
        for at in self._moves.bound_arguments(table.call.goal):
            suspect = Suspect(ARGUMENT, table.position, _WEIGHTS[ARGUMENT], rule, rule.head, at, at)
            self._add(table, self._moves.enter(table.call, rule, at), table.position, 1, (None, None, suspect))

    def _skip_first_word(self, root: _Table) -> None:
        suspect = Suspect(EXTRA_WORD, 0, _WEIGHTS[EXTRA_WORD])
        for rule in self._grammar.rules_by_head.get(indicator(root.call.goal), ()):
            self._add(root, self._moves.enter(root.call, rule), 1, 1, (None, None, suspect))

    def _add(self, table: _Table, states: Sequence[State], position: int, cost: int, way: Any) -> None:
        for state in states:
            if node := table.nodes.get((state, position)):
                node.ways += [way] * (node.cost == cost)
                continue
            node = table.nodes[state, position] = _Node(state, cost)
            node.ways.append(way)
            self._agendas[self._level].append((self._step, table, node, position))

    def _later(self, action: Callable[..., None], table: _Table, node: _Node, *arguments: object) -> None:
        self._agendas[max(self._level, table.cost + node.cost + 1)].append((action, table, node, *arguments))

    def _step(self, table: _Table, node: _Node, position: int) -> None:
        state, moves, way = node.state, self._moves, (node, None, None)
        item = state.to_do[0] if state.to_do else None
        if isinstance(item, Goal):
            self._add(table, states := moves.over_goal(state), position, node.cost, way)
            return None if states else self._later(self._spare_goal, table, node, position)
        self._reached[position].append((table, node))
        if item is None:
            return self._complete(table, node, position)
        if pushed := moves.pushed(state):
            self._add(table, (states := moves.over_pushed(state)) or (), position, node.cost, way)
            if not states and (states is not None or pushed[1:]):
                self._later(self._spare_pushed, table, node, position)
        if isinstance(item, Nonterminal):
            return self._call(table, node, position) if len(pushed) <= _MOST_PUSHED else None
        if position < len(self._words) and (states := self._over_word(state, position)):
            self._add(table, states, position + 1, node.cost, way)
            self._later(self._skip_word, table, node, states, position + 1)
        return None

    def _over_word(self, state: State, position: int) -> list[State]:
        word = self._words[position]
        return self._moves.over_word(state, word, ("word", word if type(word) is str else position))

    def _call(self, table: _Table, node: _Node, position: int) -> None:
        call = self._moves.called_by(node.state, node.spared)
        inner = self._tables.get((call, position)) or self._table(call, position, table.cost + node.cost)
        inner.waiting.append((table, node))
        for (answer, end), found in list(inner.answers.items()):
            self._combine(table, node, answer, end, found)

    def _complete(self, table: _Table, node: _Node, position: int) -> None:
        answer = self._moves.answer_of(node.state)
        if found := table.answers.get((answer, position)):
            found.ways += [(node, None, None)] * (found.cost == node.cost)
            return
        found = table.answers[answer, position] = _Node(node.state, node.cost)
        found.ways.append((node, None, None))
        for outer, waiting in list(table.waiting):
            self._combine(outer, waiting, answer, position, found)

    def _combine(self, table: _Table, node: _Node, answer: Call, end: int, found: _Node) -> None:
        if (total := table.cost + node.cost + found.cost) > self._level:
            self._agendas[total].append((self._combine, table, node, answer, end, found))
        else:
            self._add(table, self._moves.over_phrase(node.state, answer, node.spared), end, node.cost + found.cost, (node, found, None))

    def _forgive(self, table: _Table, node: _Node, states: Sequence[State], end: int, suspect: Suspect) -> None:
        self._add(table, states, end, node.cost + 1, (node, None, suspect))

    def _spare_call(self, table: _Table, node: _Node, position: int) -> None:
        """One wrong argument may clash several times inside a phrase."""
        rule, item = node.state.rule, node.state.to_do[0]
        for at in self._moves.bound_arguments(self._moves.wanted(node.state)):
            if not _rising(rule, item, item.term[at]) and (indicator(item.term), at) in self._moves.compared:
                spared = _Node(node.state, node.cost + 1, at)
                spared.ways.append((node, None, Suspect(ARGUMENT, position, _WEIGHTS[GOAL], rule, item, at)))
                self._call(table, spared, position)

    def _spare_goal(self, table: _Table, node: _Node, position: int) -> None:
        """By preference one argument, so that the others still get their values."""
        state, moves = node.state, self._moves
        item, goal, word = state.to_do[0], moves.wanted(state), self._words[position - 1] if position else None
        assert isinstance(item, Conjunct)
        bound = moves.bound_arguments(goal)
        own = [at for at in bound if type(word) is not tuple and deref(goal[at]) == word and type(item.term[at]) is Var]
        is_look_up = bool(own) and any(isinstance(each, Terminal) and each.term is item.term[own[0]] for each in state.rule.right_items)
        is_own = indicator(goal) in self._grammar.program.predicates if type(goal) in (str, tuple) else False
        spared = {at: moves.over_goal(state, at) for at in bound if is_own and not (is_look_up and at in own)}
        for at, states in spared.items():
            rises = _rising(state.rule, item.whole, item.term[at])
            suspect = Suspect(GOAL, position, _WEIGHTS[ARGUMENT], state.rule, item.whole, None, rises)
            self._forgive(table, node, states, position, suspect)
        if not any(spared.values()):
            weight = self._plausibility(goal, item) if is_look_up and is_own else _WEIGHTS[GOAL] + 5 * is_look_up
            suspect = Suspect(LOOK_UP if is_look_up else GOAL, position, weight, state.rule, item.whole)
            self._forgive(table, node, moves.over_goal(state, -1), position, suspect)

    def _spare_pushed(self, table: _Table, node: _Node, position: int) -> None:
        state, moves = node.state, self._moves
        item, rule = state.to_do[0], state.rule
        for at in moves.bound_arguments(moves.wanted(state)) if isinstance(item, Nonterminal) else ():
            suspect = Suspect(ARGUMENT, position, _WEIGHTS[ARGUMENT], rule, item, at, _rising(rule, item, item.term[at]))
            self._forgive(table, node, moves.over_pushed(state, 0, at) or (), position, suspect)
        if self._grammar.analysis.has_dots:
            self._forgive(table, node, moves.over_pushed(state, 1) or (), position, Suspect(CROSSING, position, _WEIGHTS[CROSSING]))

    def _skip_word(self, table: _Table, node: _Node, states: list[State], position: int) -> None:
        if position < len(self._words):
            self._forgive(table, node, states, position + 1, Suspect(EXTRA_WORD, position, _WEIGHTS[EXTRA_WORD]))

    def _change_word(self, table: _Table, node: _Node, position: int) -> None:
        state, moves = node.state, self._moves
        for word in moves.words_for(state):
            states = moves.over_word(state, word, ("word", word))
            for sort, end in ((MISSING_WORD, position), (WRONG_WORD, position + 1)):
                if end <= len(self._words):
                    self._forgive(table, node, states, end, Suspect(sort, position, _WEIGHTS[sort], detail=word))

    def _proposals(self, node: _Node, known: dict[_Node, list[Proposal]]) -> Recursive[list[Proposal]]:
        if node not in known:
            known[node], found = [], []
            for before, phrase, suspect in node.ways[: 1 if not node.cost else None]:
                starts = (yield self._proposals(before, known)) if before else [Proposal(0, (), frozenset([node.state.rule]))]
                inner = (yield self._proposals(phrase, known)) if phrase else [_of(suspect)]
                for one, other in product(starts, inner):
                    risen = tuple(map(partial(_risen, before.state), other.suspects)) if before and phrase else other.suspects
                    found.append(Proposal(one.weight + other.weight, one.suspects + risen, one.rules | other.rules))
            known[node] = _best(found)
        return known[node]


def _of(suspect: Suspect | None) -> Proposal:
    """Of two that are alike, the later is likelier, since the search got further with it."""
    return Proposal(suspect.weight - suspect.position / 100, (suspect,), frozenset()) if suspect else Proposal(0, (), frozenset())


def _best(proposals: list[Proposal]) -> list[Proposal]:
    """Of the changes to one word, one of each sort."""
    distinct: dict[Hashable, Proposal] = {}
    for each in sorted(proposals, key=lambda each: each.weight):
        distinct.setdefault(tuple([(one.sort, one.item or one.position) for one in each.suspects]), each)
    return list(distinct.values())[:_MOST_SETS]


def _rising(rule: Rule, item: Item, argument: Term) -> int:
    """The argument of the head that alone gives this one of an item its value, if any does."""
    head = rule.pattern[0].term
    earlier = rule.right_items[: rule.right_items.index(item)] if item in rule.right_items else ()
    if type(argument) is not Var or type(head) is not tuple or argument in variables(("", *[each.term for each in earlier])):
        return 0
    return next((at for at, each in enumerate(head) if each is argument), 0)


def _risen(caller: State, suspect: Suspect) -> Suspect:
    """A clash is told where its two values meet."""
    if not suspect.rises:
        return suspect
    rule, item, at = caller.rule, caller.to_do[0], suspect.rises
    rises = _rising(rule, item, item.term[at])
    return Suspect(ARGUMENT, suspect.position, suspect.weight, rule, item, at, rises, suspect.leaf or suspect)
