"""Sentences for a start symbol whose arguments are given, in the manner of semantic-head-driven generation.

Words are still made from left to right. But a symbol that holds part of the meaning has its rule chosen
first, wherever it stands, and each goal runs as soon as it can. So the meaning reaches a phrase before its
words do.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

from engines.core.budget import LimitReached
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Delayed, Goal, Nonterminal
from engines.core.logic.errors import PrologError
from engines.core.logic.terms import (
    CONS,
    Term,
    Var,
    copy,
    deref,
    indicator,
    is_callable,
    is_compound,
    names_in,
    subterms,
    variables,
)
from engines.core.logic.unify import undo, unify
from engines.core.logic.variants import Key, has_variables, term_of_key, variant_key
from gapide.tools.generate.expansion import Expander, Pending, State, Waiting, owed
from gapide.tools.generate.lexicon import Impure, pure_solutions

_FEW_SOLUTIONS, _WORK_FOR_A_FEW = 12, 20
_SOME_SOLUTIONS, _WORK_FOR_SOME = 500, 100
_MANY_SOLUTIONS, _WORK_FOR_MANY = 20_000, 2000
_DEEPEST_UNFOLDING = 3
_WORK_WORTH_SAVING, _LEVELLING = 1000, 1.7
_MOST_GOALS_REMEMBERED = 50_000
_FROM_ELSEWHERE = ((None, -1, 0), None)  # above a symbol that is to be a gap, or one that was pushed back


def atoms_of(starts: Sequence[Term]) -> list[Term]:
    """The names, numbers and strings in their arguments."""
    arguments = [argument for start in starts if type(start) is tuple for argument in start[1:]]
    parts = islice(subterms(("", *arguments)), 1, None)
    return list(
        dict.fromkeys(each[0] if type(each) is tuple else each for each in parts if type(each) is not Var)
    )


class MeaningExpander(Expander):
    """A word that no goal can list is tried with the `vocabulary`, and then it `has_guessed`."""

    def __init__(self, grammar: Grammar, vocabulary: Sequence[Term]) -> None:
        super().__init__(grammar)
        self.has_guessed = False
        self._vocabulary = vocabulary
        self._costs_of_lengths, self._wasted = [0, 0], 0
        self._rest: list[tuple[Term, ...]] | None = None
        self._atoms = set(atoms_of(grammar.starts)) - {CONS, "^"}  # those two also hold what is yet unknown
        self._known: dict[tuple[Key, int], list[Key] | None] = {}
        self._agreements: dict[int, tuple[int, Key] | None] = {}  # by the id of what is known

    def of_length(self, length: int, longest: int) -> Iterator[tuple[Term, ...]]:
        """Call it for each length in turn. A meaning bounds the search, so that soon each costs the same.

        Then one search for all the lengths that are left does instead, if it costs little more.
        """
        budget, (before, last) = self._prolog.budget, self._costs_of_lengths[-2:]
        if (
            self._rest is None
            and max(_WORK_WORTH_SAVING, 2 * self._wasted) < sum(self._costs_of_lengths)
            and last < _LEVELLING * before
        ):
            try:
                with budget.capped(3 * last):
                    self._rest = [
                        each
                        for start in self._grammar.starts
                        for each in self.sentences(start, length, longest)
                    ]
            except LimitReached:
                self._wasted += 3 * last
        if self._rest is not None:
            yield from (each for each in self._rest if len(each) == length)
            self.has_longer = any(len(each) > length for each in self._rest)
            return
        began, self.has_longer = budget.checks, False
        for start in self._grammar.starts:
            yield from self.sentences(start, length, length)
        self._costs_of_lengths.append(budget.checks - began)

    def _ways_on(self, state: State) -> Iterator[State]:
        state, entries = _with_goals_waiting(state)
        for goal in state.waiting:
            if is_compound(goal.term, "=", 2):
                return self._unified(goal, state)
            if (found := self._few_solutions(goal.term)) is not None and len(found) < 2:
                return self._solved(goal, found, state)
            if found and (agreed := self._agreed(goal.term, found)):
                return self._bound(agreed[0], [agreed[1]], state)
        if not entries:
            return self._finishing(state) if state.waiting else iter([state])
        symbols = {
            at: each.instance.term(each.item)
            for at, each in enumerate(entries)
            if isinstance(each.item, Nonterminal) and each.above is not _FROM_ELSEWHERE
        }
        shares = {at: self._share(term) for at, term in symbols.items()}
        for goal in state.waiting:
            if share := self._share(goal.term):
                poorer = (term for at, term in symbols.items() if shares[at] < share)
                if ways := self._passing_on(goal, set(variables(("", *poorer))), state):
                    return ways
        guided = [at for at, share in shares.items() if share and not _opens_gaps(entries[at])]
        if not guided:
            return self._steps(state, entries[0])
        rules = self._grammar.rules_by_head
        # Wrong choices show soonest where there is no choice, and then in the smallest part.
        at = min(guided, key=lambda at: (len(rules.get(indicator(symbols[at]), ())) > 1, shares[at]))
        return self._chosen_early(entries, at, shares[at], state)

    def _agreed(self, goal: Term, found: list[Key]) -> tuple[Term, Key] | None:
        """A variable with one value in all the solutions, such as a verb's frames, and that value."""
        if id(found) not in self._agreements:
            columns = zip(*(term_of_key(key)[1:] for key in found), strict=True)
            keys = [set(map(variant_key, column)) for column in columns]
            same = ((at, key) for at, each in enumerate(keys) if len(each) == 1 for key in each)
            self._agreements[id(found)] = next((pair for pair in same if not has_variables(pair[1])), None)
        pair = self._agreements[id(found)]
        return pair and (variables(goal)[pair[0]], pair[1])

    def _share(self, term: Term) -> int:
        """How much of the meaning its arguments hold."""
        parts = subterms(("", *term[1:])) if type(term) is tuple else ()
        return sum((each[0] if type(each) is tuple else each) in self._atoms for each in parts)

    def _rules(
        self, goal: Term, above: object, state: State, settled: float | None = None, share: int = 0
    ) -> Iterator[State]:
        return iter(()) if above is _FROM_ELSEWHERE else super()._rules(goal, above, state, settled, share)

    def _chosen_early(self, entries: list[Pending], at: int, share: int, state: State) -> Iterator[State]:
        item, instance, above, rest, _ = entry = entries[at]
        assert isinstance(item, Nonterminal)
        if item.name in self._movable:
            marked = entry._replace(above=_FROM_ELSEWHERE, least_words=owed(rest))
            yield state._replace(pending=_rejoined(entries[:at], marked))
        settled = len(state.words) + owed(state.pending) - _own_words(entry)
        for after in self._rules(instance.term(item), above, state._replace(pending=rest), settled, share):
            yield after._replace(pending=_rejoined(entries[:at], after.pending))

    def _passing_on(self, goal: Waiting, needed: set[Var], state: State) -> Iterator[State] | None:
        """The ways in which a goal can bind the variables of symbols that hold less of the meaning.

        Solutions that differ only in other variables, such as a word, are one way, and it keeps waiting.
        """
        own = variables(goal.term)
        if not (places := [at for at, each in enumerate(own, 1) if each in needed]):
            return None
        found = self._listed(goal.term, _SOME_SOLUTIONS, _WORK_FOR_SOME)
        if (clauses := self._clauses_for(goal)) and (found is None or len(clauses) < len(found)):
            return self._unfolded(goal, clauses, state)
        if found is None:
            return None
        shared = ("", *[own[at - 1] for at in places])
        keys = [variant_key(("", *[values[at] for at in places])) for values in map(term_of_key, found)]
        if variant_key(shared) not in keys:
            return self._bound(shared, list(dict.fromkeys(keys)), state)
        return self._solved(goal, found, state) if len(found) <= _FEW_SOLUTIONS else None

    def _finishing(self, state: State) -> Iterator[State]:
        """All the words are there, so even a goal with many solutions has to run."""
        for most, work in ((_FEW_SOLUTIONS, _WORK_FOR_A_FEW), (_MANY_SOLUTIONS, _WORK_FOR_MANY)):
            runnable = [
                (found, goal)
                for goal in state.waiting
                if (found := self._listed(goal.term, most, work)) is not None
            ]
            if runnable:
                found, goal = min(runnable, key=lambda pair: len(pair[0]))
                return self._solved(goal, found, state)
        if not (blanks := variables(("", *state.words))):
            return iter([state._replace(waiting=())])
        self.has_guessed = True
        return self._bound(blanks[0], [variant_key(word) for word in self._vocabulary], state)

    def _unified(self, goal: Waiting, state: State) -> Iterator[State]:
        trail, mark = self._prolog.trail, len(self._prolog.trail)
        if unify(goal.term[1], goal.term[2], trail):
            yield _without(goal, state)
        undo(trail, mark)

    def _solved(self, goal: Waiting, found: list[Key], state: State) -> Iterator[State]:
        return self._bound(("", *variables(goal.term)), found, _without(goal, state))

    def _bound(self, unbound: Term, values: list[Key], state: State) -> Iterator[State]:
        trail = self._prolog.trail
        for key in self._shuffled(values):
            mark = len(trail)
            if unify(unbound, term_of_key(key), trail):
                yield state
            undo(trail, mark)

    def _clauses_for(self, goal: Waiting) -> list[Term]:
        """Those of the grammar's own, if their goals may run in any order."""
        is_open = goal.depth < _DEEPEST_UNFOLDING and is_callable(term := deref(goal.term))
        predicate = self._grammar.program.predicates.get(indicator(term)) if is_open else None
        clauses = predicate.clauses if predicate and len(predicate.clauses) <= _FEW_SOLUTIONS else []
        if any("!" in names_in(each.body.term) for each in clauses):
            return []
        return [(":-", each.head, each.body.term) for each in clauses]

    def _unfolded(self, goal: Waiting, clauses: list[Term], state: State) -> Iterator[State]:
        """Run backwards, the goals of a body often need another order."""
        trail, state = self._prolog.trail, _without(goal, state)
        for _, head, body in map(copy, self._shuffled(clauses)):
            mark = len(trail)
            if unify(goal.term, head, trail):
                yield state._replace(waiting=(*_conjuncts(body, goal.depth + 1), *state.waiting))
            undo(trail, mark)

    def _few_solutions(self, goal: Term) -> list[Key] | None:
        return self._listed(goal, _FEW_SOLUTIONS, _WORK_FOR_A_FEW)

    def _listed(self, goal: Term, most: int, work: int) -> list[Key] | None:
        """The values of its variables in each solution. None if there are more, or it cannot run yet."""
        if (key := (variant_key(goal), most)) not in self._known:
            if len(self._known) > _MOST_GOALS_REMEMBERED:
                self._known.clear()
                self._agreements.clear()
            prolog, mark, values = self._prolog, len(self._prolog.trail), ("", *variables(goal))
            try:
                with prolog.budget.capped(work):
                    found = [variant_key(values) for _ in islice(pure_solutions(prolog, goal), most + 1)]
                self._known[key] = list(dict.fromkeys(found)) if len(found) <= most else None
            except (PrologError, Impure, LimitReached):
                prolog.budget.check()  # the limit may be the whole search's
                self._known[key] = None
            finally:
                undo(prolog.trail, mark)
        return self._known[key]


def _opens_gaps(entry: Pending) -> bool:
    """Then its rule cannot be chosen before its turn."""
    return isinstance(entry.item, Nonterminal) and (entry.item.slash is not None or entry.item.is_conjunct)


def _with_goals_waiting(state: State) -> tuple[State, list[Pending]]:
    """And all that is then pending."""
    entries, goals, entry = [], list[Waiting](), state.pending
    while entry:
        if isinstance(entry.item, (Goal, Delayed)):
            goals += _conjuncts(entry.instance.term(entry.item), 0)
        else:
            entries.append(entry)
        entry = entry.rest
    if not goals:
        return state, entries
    return _with_goals_waiting(
        state._replace(pending=_rejoined(entries, None), waiting=(*goals, *state.waiting))
    )


def _conjuncts(goal: Term, depth: int) -> list[Waiting]:
    found = []
    while is_compound(goal, ",", 2):
        found.append(Waiting(goal[1], depth))
        goal = goal[2]
    return [*found, Waiting(goal, depth)]


def _without(goal: Waiting, state: State) -> State:
    return state._replace(waiting=tuple(each for each in state.waiting if each is not goal))


def _own_words(entry: Pending) -> float:
    return entry.least_words - owed(entry.rest)


def _rejoined(entries: Sequence[Pending], rest: Pending | None) -> Pending | None:
    for entry in reversed(entries):
        rest = entry._replace(rest=rest, least_words=_own_words(entry) + owed(rest))
    return rest
