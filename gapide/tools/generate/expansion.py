"""Sentences of a context-free or an extraposition grammar, by expanding the leftmost symbol."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from random import Random
from typing import Any, NamedTuple, TypeVar

from engines.core.budget import Budget
from engines.core.grammar.analysis import word_key
from engines.core.grammar.branches import goal_branches
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.right_sides import least, least_costs
from engines.core.grammar.rules import Gap, Goal, Item, Items, Nested, Nonterminal, Rule, Terminal
from engines.core.logic.errors import PrologError
from engines.core.logic.program import PrologState
from engines.core.logic.terms import Term, copy, indicator
from engines.core.logic.unify import undo, unify
from engines.core.search.dotted.instances import Instance
from gapide.tools.generate.lexicon import Impure, pure_solutions

T = TypeVar("T")
_MOST_WORDLESS_RULES = 4  # of one name, inside each other, with no word more to come
_SOLUTIONS_SHUFFLED = 1000


class Pending(NamedTuple):
    """An item still to expand, in front of `rest`. With no item, the slash whose gap is `instance` ends.

    A rule stands for the end of its right side, where it pushes the rest of its left side back.
    """

    item: Item | Rule | None
    instance: Any
    above: Any
    rest: Pending | None
    least_words: float


class _Pushed(NamedTuple):
    """An entry of Pereira's list. Words may be made beneath one that `floats`."""

    item: Item
    term: Term
    floats: bool


class Waiting(NamedTuple):
    """A goal that runs when it can. `depth` counts the clauses unfolded above it."""

    term: Term
    depth: int


class State(NamedTuple):
    pending: Pending | None
    words: tuple[Term, ...] = ()
    gaps: tuple[list[Term], ...] = ()
    pushed: tuple[_Pushed, ...] = ()
    waiting: tuple[Waiting, ...] = ()
    shared: tuple[tuple[Instance, tuple[list[Term], ...]], ...] = ()  # the gaps at a rule's first conjunct


class Expander:
    """It ignores cuts, islands and delayed goals, so its sentences still have to be parsed."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self.begin(Budget(), None)
        slashes = [
            item.slash for rule in grammar.rules for item in rule.right_items if isinstance(item, Nonterminal)
        ]
        gaps = [indicator(each) for each in slashes if each is not None]
        pushed = [
            item.name for rule in grammar.rules for item in rule.pattern[1:] if isinstance(item, Nonterminal)
        ]
        self._least = least_costs(grammar.rules, self._cost_of_word, gaps + pushed)
        self._movable = {*gaps, *pushed}
        self._costs: dict[Item, float] = {}

    def begin(self, budget: Budget, chance: Random | None) -> None:
        """A new search, which is in order unless it is left to `chance`."""
        self._chance = chance
        self._prolog = PrologState(self._grammar.program, budget, lambda text: None)
        self._prolog.has_watches = True
        self.has_longer = False  # whether it left something out for its length

    def sentences(self, start: Term, shortest: int, longest: int) -> Iterator[tuple[Term, ...]]:
        undo(self._prolog.trail, 0)
        stack = [self._rules(copy(start), None, State(None))]
        while stack:
            self._prolog.budget.check()
            state = next(stack[-1], None)
            if state is None:
                stack.pop()
            elif state.pending is None and not state.waiting:
                yield from [copy(("", *state.words))[1:]] * (
                    len(state.words) >= shortest and not state.pushed
                )
            elif (length := len(state.words) + owed(state.pending)) <= longest:
                stack.append(self._ways_on(state))
            else:
                self.has_longer |= length < math.inf

    def _ways_on(self, state: State) -> Iterator[State]:
        assert state.pending
        return self._steps(state, state.pending)

    def _steps(self, state: State, first: Pending) -> Iterator[State]:
        item, instance, above, rest, _ = first
        state = state._replace(pending=rest)
        if item is None:
            yield from [state] * all(gap is not instance for gap in state.gaps)
        elif isinstance(item, Rule):
            pairs = (pair for pair in pairwise(item.pattern) if type(pair[1]) is not Gap)
            pushed = [_Pushed(each, instance.term(each), type(before) is Gap) for before, each in pairs]
            yield state._replace(pushed=(*pushed, *state.pushed))
        elif isinstance(item, Terminal):
            yield from self._as_pushed(item, instance.term(item), state)
            if not state.pushed or state.pushed[0].floats:
                yield state._replace(words=(*state.words, instance.term(item)))
        elif isinstance(item, Nested):
            for branch in self._shuffled(goal_branches(item)):
                yield state._replace(pending=self._pushed(branch, instance, above, rest))
        elif isinstance(item, Goal):
            yield from (state for _ in self._solutions(instance.term(item), item))
        elif isinstance(item, Nonterminal):
            if item.is_conjunct:
                state = _at_conjunct(instance, state)
            if item.slash is not None:
                gap = [instance.filled(item.slash)]
                state = state._replace(
                    pending=Pending(None, gap, None, rest, owed(rest)), gaps=(*state.gaps, gap)
                )
            ways = [self._as_gap(instance.term(item), state), self._rules(instance.term(item), above, state)]
            yield from self._as_pushed(item, instance.term(item), state)
            for way in self._shuffled(ways):
                yield from way
        else:
            yield state

    def _as_pushed(self, item: Item, term: Term, state: State) -> Iterator[State]:
        mark = len(self._prolog.trail)
        if state.pushed and type(state.pushed[0].item) is type(item):
            if unify(term, state.pushed[0].term, self._prolog.trail):
                yield state._replace(pushed=state.pushed[1:])
            undo(self._prolog.trail, mark)

    def _as_gap(self, goal: Term, state: State) -> Iterator[State]:
        trail = self._prolog.trail
        for gap in state.gaps:
            mark = len(trail)
            if unify(goal, gap[0], trail):
                yield state._replace(gaps=tuple(each for each in state.gaps if each is not gap))
            undo(trail, mark)

    def _rules(
        self, goal: Term, above: Any, state: State, settled: float | None = None, share: int = 0
    ) -> Iterator[State]:
        """`above` lists the enclosing phrases, each with the words that were `settled` when it began.

        One with a greater `share` of a given meaning is not the same phrase over again.
        """
        settled = len(state.words) + owed(state.pending) if settled is None else settled
        trail, here = self._prolog.trail, (indicator(goal), settled, share)
        laps, outer = 0, above
        while outer and outer[0][1] == settled:
            laps, outer = laps + (outer[0][0] == here[0] and outer[0][2] <= share), outer[1]
        for rule in (
            self._shuffled(self._grammar.rules_by_head.get(here[0], ()))
            if laps < _MOST_WORDLESS_RULES
            else ()
        ):
            mark, instance = len(trail), Instance(rule)
            if unify(goal, instance.term(rule.pattern[0]), trail):
                items = rule.right + tuple(item for item in rule.left if isinstance(item, Goal))
                rest = state.pending
                if not rule.is_context_free:
                    rest = Pending(rule, instance, None, rest, owed(rest))
                yield state._replace(pending=self._pushed(items, instance, (here, above), rest))
            undo(trail, mark)

    def _solutions(self, goal: Term, item: Item) -> Iterator[object]:
        """A goal that raises an error or tests what is unbound may need later words, so it is passed over."""
        prolog, mark = self._prolog, len(self._prolog.trail)
        try:
            if self._chance is None:
                yield from pure_solutions(prolog, goal, item.span)
                return
            found = [copy(goal) for _ in islice(pure_solutions(prolog, goal, item.span), _SOLUTIONS_SHUFFLED)]
        except (PrologError, Impure):
            found = [goal]
        undo(prolog.trail, mark)
        for solution in self._shuffled(found):
            yield unify(goal, solution, prolog.trail)
            undo(prolog.trail, mark)

    def _pushed(self, items: Items, instance: Instance, above: Any, rest: Pending | None) -> Pending | None:
        for item in reversed(items):
            if item not in self._costs:
                self._costs[item] = least((item,), self._cost)
            rest = Pending(item, instance, above, rest, self._costs[item] + owed(rest))
        return rest

    def _cost(self, item: Item) -> float:
        if isinstance(item, Nonterminal):
            return self._least.get(item.name, math.inf)
        return self._cost_of_word(item)

    def _cost_of_word(self, item: Item) -> float:
        return isinstance(item, Terminal) and self._grammar.analysis.is_lasting_word(word_key(item.term))

    def _shuffled(self, options: Sequence[T]) -> Sequence[T]:
        return self._chance.sample(options, len(options)) if self._chance else options


def _at_conjunct(instance: Instance, state: State) -> State:
    """Each may use the gaps that were open at the first."""
    gaps = next((gaps for owner, gaps in state.shared if owner is instance), None)
    if gaps is None:
        return state._replace(shared=((instance, state.gaps), *state.shared))
    return state._replace(gaps=gaps)


def owed(pending: Pending | None) -> float:
    return pending.least_words if pending else 0
