"""The rules as states, each of which stands for the dotted rules that one series of categories leads to.

A move is worked out the first time that it is needed, and remembered. With `shares_prefixes`, rules that
start alike share states. Without it each state is one dotted rule, as in the paper.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence

from engines.chart.items import WORD, Category, Dotted, Refusal, Stepper, fresh, term_of, unfolded
from engines.grammar.analysis import word_key
from engines.grammar.grammar import Grammar
from engines.grammar.rules import Nonterminal, is_symbol
from engines.logic.order import variant_key
from engines.logic.terms import Indicator, Term, copy, deref, indicator, skeleton
from engines.search.corners import Corners


class State:
    """`opens` names the gap of the `c/g` that comes next, if one does. `path` is the series of categories.

    `heads` is the mask of the rules' heads, and `wanted` that of the nonterminals that can come next.
    """

    __slots__ = ("by_name", "by_word", "finished", "heads", "moves", "opens", "path", "waiting", "wanted")

    def __init__(self, opens: Indicator | None, path: tuple[Category, ...] = ()) -> None:
        self.opens = opens
        self.path = path
        self.waiting: list[Dotted] = []
        self.by_name: dict[Indicator, list[Dotted]] = {}
        self.by_word: dict[Hashable, list[Dotted]] = {}
        self.finished: list[tuple[Category, Dotted]] = []
        self.heads = self.wanted = 0
        self.moves: dict[Category, Sequence[State]] = {}


class Automaton:
    """It belongs to one search at a time, since working out a move binds its terms for a moment."""

    def __init__(self, grammar: Grammar, corners: Corners, shares_prefixes: bool, stepper: Stepper) -> None:
        self.corners = corners
        self.stepper = stepper
        self.size = 0
        self.refusals: dict[tuple[State, Category], list[Refusal]] = {}
        self.merges_twins = grammar.has_features
        self._shares_prefixes = shares_prefixes
        self._categories: dict[Hashable, Category] = {}
        self._expectations: dict[int, tuple[list[Indicator], int]] = {}
        self.root, self.root_in_gap = State(None), State(None)
        budget = stepper.world.budget
        wordless, slashed = [], []
        for rule in grammar.rules:
            for dotted in unfolded(fresh(rule), budget):
                first = dotted.rest[0] if dotted.rest else None
                if _opened_gap(dotted):
                    slashed.append(dotted)
                elif first is None or not is_symbol(first):
                    wordless += self.stepper.settled(dotted)
                else:
                    self._add(self.root, dotted)
                    if corners.gap_names and not rule.island:
                        self._add(self.root_in_gap, dotted)
        # The rules that no inactive edge starts: empty ones, and those that begin with a slash.
        self.openings = self._states(wordless + slashed)
        self.openings_in_gap = self._states(each for each in slashed if not each.rule.island)

    def word(self, term: Term) -> Category:
        key = (WORD, term if type(term) is str else variant_key(term))
        if key not in self._categories:
            self._categories[key] = category = Category(WORD, 0, copy(term))
            category.word = word_key(category.term)
        return self._categories[key]

    def gap(self, name: Indicator) -> Category:
        if ("gap", name) not in self._categories:
            term = skeleton(*name)
            self._categories["gap", name] = category = Category(name, self.corners.bits[name], term, (term,))
            category.is_gap = True
        return self._categories["gap", name]

    def move(self, state: State, category: Category) -> Sequence[State]:
        if category.name is not WORD:
            candidates = state.by_name.get(category.name, [])
        elif category.word is None:
            candidates = [dotted for group in state.by_word.values() for dotted in group]
        else:
            candidates = state.by_word.get(category.word, []) + state.by_word.get(None, [])
        moved = self.stepper.over(candidates, category)
        if self.stepper.refusals:
            self.refusals[state, category], self.stepper.refusals = self.stepper.refusals, []
        state.moves[category] = states = self._states(moved, (*state.path, category)) if moved else ()
        self.size += 1 + len(moved)
        return states

    def expectation(self, wanted: int) -> tuple[list[Indicator], int]:
        """The names in a mask, and the mask of all that can begin them."""
        if wanted not in self._expectations:
            names = self.corners.names_in(wanted)
            self._expectations[wanted] = (names, self.corners.corners(names))
        return self._expectations[wanted]

    def _states(self, dotteds: Iterable[Dotted], path: tuple[Category, ...] = ()) -> list[State]:
        states: dict[Hashable, State] = {}
        for number, dotted in enumerate(dotteds):
            opens = _opened_gap(dotted)
            key = opens if self._shares_prefixes else number
            if key not in states:
                states[key] = State(opens, path)
            self._add(states[key], dotted)
        return list(states.values())

    def _add(self, state: State, dotted: Dotted) -> None:
        head, bits = dotted.rule.head, self.corners.bits
        assert head
        state.heads |= bits[head.name]
        if not dotted.rest:
            state.finished.append((self._category(head, dotted), dotted))
            return
        state.waiting.append(dotted)
        item = dotted.rest[0]
        if isinstance(item, Nonterminal):
            state.wanted |= bits[item.name]
            state.by_name.setdefault(item.name, []).append(dotted)
        else:
            state.by_word.setdefault(word_key(deref(term_of(item, dotted.rule, dotted.bindings))), []).append(
                dotted
            )

    def _category(self, head: Nonterminal, dotted: Dotted) -> Category:
        bindings = dotted.bindings
        term, gaps, difs = term_of(head, dotted.rule, bindings), *(bindings[1:] if bindings else ((), ()))
        is_atom = type(term) is str and not gaps and not difs
        key = term if is_atom else variant_key(("category", term, ("gaps", *gaps), ("difs", *difs)))
        if key not in self._categories:
            _, term, gaps, difs = (
                ("", term, ("",), ("",)) if is_atom else copy(("", term, ("", *gaps), ("", *difs)))
            )
            self._categories[key] = Category(
                head.name, self.corners.bits[head.name], term, gaps[1:], difs[1:]
            )
        return self._categories[key]


def _opened_gap(dotted: Dotted) -> Indicator | None:
    item = dotted.rest[0] if dotted.rest else None
    return indicator(item.slash) if isinstance(item, Nonterminal) and item.slash is not None else None
