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


class _Pending(NamedTuple):
    """An item still to expand, in front of `rest`. With no item, the slash whose gap is `instance` ends.

    A rule stands for the end of its right side, where it pushes the rest of its left side back.
    """

    item: Item | Rule | None
    instance: Any
    above: Any
    rest: _Pending | None
    least_words: float


class _Pushed(NamedTuple):
    """An entry of Pereira's list. Words may be made beneath one that `floats`."""

    item: Item
    term: Term
    floats: bool


class _State(NamedTuple):
    pending: _Pending | None
    words: tuple[Term, ...] = ()
    gaps: tuple[list[Term], ...] = ()
    pushed: tuple[_Pushed, ...] = ()


class Expander:
    """It ignores cuts, islands and delayed goals, so its sentences still have to be parsed."""

    def __init__(self, grammar: Grammar, budget: Budget, chance: Random | None = None) -> None:
        self._grammar, self._chance = grammar, chance
        self._prolog = PrologState(grammar.program, budget, lambda text: None)
        self._prolog.has_watches = True
        slashes = [
            item.slash for rule in grammar.rules for item in rule.right_items if isinstance(item, Nonterminal)
        ]
        gaps = [indicator(each) for each in slashes if each is not None]
        pushed = [
            item.name for rule in grammar.rules for item in rule.pattern[1:] if isinstance(item, Nonterminal)
        ]
        self._least = least_costs(grammar.rules, self._cost_of_word, gaps + pushed)
        self._costs: dict[Item, float] = {}

    def sentences(self, start: Term, shortest: int, longest: int) -> Iterator[tuple[Term, ...]]:
        undo(self._prolog.trail, 0)
        stack = [self._rules(copy(start), None, _State(None))]
        while stack:
            self._prolog.budget.check()
            state = next(stack[-1], None)
            if state is None:
                stack.pop()
            elif state.pending is None:
                yield from [copy(("", *state.words))[1:]] * (
                    len(state.words) >= shortest and not state.pushed
                )
            elif len(state.words) + state.pending.least_words <= longest:
                stack.append(self._steps(state, state.pending))

    def _steps(self, state: _State, first: _Pending) -> Iterator[_State]:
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
            if item.slash is not None:
                gap = [instance.filled(item.slash)]
                state = state._replace(
                    pending=_Pending(None, gap, None, rest, _owed(rest)), gaps=(*state.gaps, gap)
                )
            ways = [self._as_gap(instance.term(item), state), self._rules(instance.term(item), above, state)]
            yield from self._as_pushed(item, instance.term(item), state)
            for way in self._shuffled(ways):
                yield from way
        else:
            yield state

    def _as_pushed(self, item: Item, term: Term, state: _State) -> Iterator[_State]:
        mark = len(self._prolog.trail)
        if state.pushed and type(state.pushed[0].item) is type(item):
            if unify(term, state.pushed[0].term, self._prolog.trail):
                yield state._replace(pushed=state.pushed[1:])
            undo(self._prolog.trail, mark)

    def _as_gap(self, goal: Term, state: _State) -> Iterator[_State]:
        trail = self._prolog.trail
        for gap in state.gaps:
            mark = len(trail)
            if unify(goal, gap[0], trail):
                yield state._replace(gaps=tuple(each for each in state.gaps if each is not gap))
            undo(trail, mark)

    def _rules(self, goal: Term, above: Any, state: _State) -> Iterator[_State]:
        """`above` lists the enclosing phrases, each with the words that were settled when it began."""
        trail, here = self._prolog.trail, (indicator(goal), len(state.words) + _owed(state.pending))
        laps, outer = 0, above
        while outer and outer[0][1] == here[1]:
            laps, outer = laps + (outer[0] == here), outer[1]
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
                    rest = _Pending(rule, instance, None, rest, _owed(rest))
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

    def _pushed(self, items: Items, instance: Instance, above: Any, rest: _Pending | None) -> _Pending | None:
        for item in reversed(items):
            if item not in self._costs:
                self._costs[item] = least((item,), self._cost)
            rest = _Pending(item, instance, above, rest, self._costs[item] + _owed(rest))
        return rest

    def _cost(self, item: Item) -> float:
        if isinstance(item, Nonterminal):
            return self._least.get(item.name, math.inf)
        return self._cost_of_word(item)

    def _cost_of_word(self, item: Item) -> float:
        return isinstance(item, Terminal) and self._grammar.analysis.is_lasting_word(word_key(item.term))

    def _shuffled(self, options: Sequence[T]) -> Sequence[T]:
        return self._chance.sample(options, len(options)) if self._chance else options


def _owed(pending: _Pending | None) -> float:
    return pending.least_words if pending else 0
