"""Type-one and type-two steps, and those of gg. Each is worked out when first needed, and remembered."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from operator import or_

from engines.grammar.grammar import Grammar
from engines.grammar.rules import Gap, Rule
from engines.logic.program import World
from engines.logic.terms import Indicator, Term
from engines.logic.unify import can_unify
from engines.search.corners import EVERYTHING
from engines.search.early_tests import EarlyTests
from engines.search.positions import Position
from engines.search.settings import Settings
from engines.streams.compiled import Opening, compiled_grammar, filed_under
from engines.streams.states import States
from engines.streams.unifying import Arrival, Refusal, Unifier
from engines.streams.values import (
    IDLY,
    NO_TAKER,
    PLAINLY,
    VANISHED,
    WORD,
    Category,
    CategoryKey,
    Link,
    Move,
    Passage,
    Run,
    State,
    StateKey,
)


class Steps(States):
    """It belongs to one search at a time, since working out a step binds its terms for a moment.

    For a listener, `refusals` says why each step that led nowhere did.
    """

    def __init__(
        self, grammar: Grammar, starts: Sequence[Term], settings: Settings, shortcuts: bool, world: World
    ) -> None:
        super().__init__(compiled_grammar(grammar, world.budget), starts)
        compiled = self.compiled
        self.settings = settings
        self.size = 0
        self.takes_shortcuts = shortcuts and grammar.analysis.is_context_free
        self.always_predicted = compiled.always_predicted if settings.predict else EVERYTHING
        self._skips_phrases = settings.gaps == "any"
        # Only symbols that stand for no word can lead a gap back to where it was.
        skips_those = compiled.reads_gaps if self._skips_phrases else compiled.makes_words
        self.gaps_can_loop = bool(compiled.empty_rules) and skips_those
        self.refusals: dict[tuple[int, Category | None], Refusal | None] = {}
        self._openings: dict[Category, list[Opening]] = {}
        self._started: dict[tuple[int, Category | None], Sequence[Move]] = {}
        self._expectations: dict[tuple[int, bool], tuple[list[Indicator], int]] = {}

    def work_in(self, world: World, early_tests: EarlyTests, explains: bool) -> None:
        """Call this before taking any step."""
        self.explains, self.early_tests = explains, early_tests
        self._unifier = Unifier(world, early_tests, self.settings.conditions == "first", explains)

    def openings(self, category: Category) -> list[Opening]:
        if category not in self._openings:
            shared, alone = list[Opening](), list[Opening]()
            for opening in self.compiled.openings(category):
                (shared if self._is_shared(opening.paths[0].stop.rule) else alone).append(opening)
            heads = reduce(or_, (each.heads for each in shared), 0)
            self._openings[category] = [Opening(heads, [each.paths[0] for each in shared])] * bool(
                shared
            ) + alone
        return self._openings[category]

    def expectation(self, state: State, can_start: int = EVERYTHING) -> tuple[list[Indicator], int]:
        """The names of the symbols that an identifier waits for, and the mask of what it predicts."""
        if state.gap:
            inside = EVERYTHING if state.reads_gap else self.compiled.wide_corners
            return [], inside if self._skips_phrases else 0
        if len(state.finished) == len(state.positions):
            return [], 0
        key = wanted, wants_word = state.wanted & can_start, bool(state.by_word)
        if key not in self._expectations:
            names = self.corners.names_in(wanted)
            others = [WORD] * wants_word + [VANISHED] * bool(self.compiled.vanishing_rules)
            self._expectations[key] = (names + others, self.corners.corners(names))
        return self._expectations[key]

    def type_one(self, opening: Opening, category: Category | None) -> Sequence[Move]:
        """Start rules with a symbol, or with None an empty rule. Goals before the symbol run after it."""
        key = (id(opening), category)
        if key not in self._started:
            stop, passed, branches = opening.paths[0]
            after = stop.next
            for goal in reversed(passed):
                after = Position(goal.number, goal.rule, goal.item, after)
            if category is None:
                moves = self._moves(self._unifier.begin(after, Passage(NO_TAKER, branches)), ())
            elif self._is_shared(stop.rule):
                moves = self._shared_move([path.stop for path in opening.paths])
            else:
                first = Position(stop.number, stop.rule, stop.item, after)
                moves = self._moves(
                    self._unifier.advance(first, (), [category], Passage(stop.number, branches)), ()
                )
            self._started[key] = moves
            if not moves:
                self.refusals[key] = self._unifier.refusal
        return self._started[key]

    def type_two(self, state: State, category: Category) -> Sequence[Move]:
        """Move an identifier over a symbol."""
        if category not in state.moves:
            positions = filed_under(category, state.by_name, state.by_word)
            moves: list[Move] = [(state, IDLY)] if category.name is VANISHED else []
            self._unifier.refusal = None
            if positions and self._is_shared(state.rule):
                moves = self._shared_move(positions)
            elif positions:
                (at,), (_, bindings, runs, _) = positions, state.key
                moves = self._moves(self._unifier.advance(at, bindings, [category], Passage(at.number)), runs)
            state.moves[category] = moves
            if not moves and self._unifier.refusal:
                self.refusals[id(state), category] = self._unifier.refusal
            self.size += 1
        return state.moves[category]

    def close_gap(self, state: State) -> Sequence[Move]:
        """One of the two things that gg does with an open gap: let it end here."""
        if state.closings is None:
            assert state.gap
            (at,), (_, bindings, runs, _) = state.positions, state.key
            held, earlier, closings = runs[-1][1], self._earlier_run(state), list[Move]()
            if earlier is None or len(earlier) == len(held):
                is_used_up = all(item.term is not state.gap.term for item in at.rule.pattern)
                passage = Passage(NO_TAKER, (len(held),) * is_used_up)  # its extent is then a choice
                taken = [self.category(each) for each in held] if state.reads_gap else []
                closings = self._moves(self._unifier.advance(at, bindings, taken, passage), runs)
            state.closings = closings
        return state.closings

    def can_be_skipped(self, category: Category, link: Link) -> bool:
        """Whether any gap could take such a symbol."""
        if not self._skips_phrases:
            return self.compiled.has_gaps and category.name in (WORD, VANISHED)
        return self.compiled.has_gaps and (self.compiled.reads_gaps or link is not Link.ALONE)

    def skip(self, state: State, category: Category, link: Link) -> Move | None:
        """The other: let it take one more symbol.

        A gap that only passes symbols on need not hold all that one rule made, since that rule can as well
        apply to the gap's copy.
        """
        key, in_chain = state.key, False
        if not self.can_be_skipped(category, link):
            return None
        if self._skips_phrases and not state.reads_gap:
            if link is Link.ALONE or (link is Link.LAST and key.in_chain):
                return None
            in_chain = link is Link.FIRST or (link is Link.MIDDLE and key.in_chain)
        if category.name is VANISHED:
            return state, IDLY
        (number, held), earlier = key.runs[-1], self._earlier_run(state)
        if earlier is not None and not (len(held) < len(earlier) and _alike(earlier[len(held)], category)):
            return None
        self.size += len(held)
        runs = (*key.runs[:-1], (number, (*held, category.key)))
        return self.state(StateKey(key.positions, key.bindings, runs, in_chain)), Passage(number)

    def _earlier_run(self, state: State) -> tuple[CategoryKey, ...] | None:
        """What the same gap variable held earlier in the right side."""
        assert state.gap
        return next(iter(self.runs_of(state.gap, state.key.runs[:-1])), None)

    def _is_shared(self, rule: Rule) -> bool:
        return self.takes_shortcuts and rule.is_atomic

    def _shared_move(self, positions: Sequence[Position]) -> list[Move]:
        self.size += len(positions)
        return [(self.state(StateKey(tuple([each.next.number for each in positions]))), PLAINLY)]

    def _moves(self, arrivals: list[Arrival], runs: tuple[Run, ...]) -> list[Move]:
        moves = []
        for at, bindings, passage in arrivals:
            opened = ((at.number, ()),) if type(at.item) is Gap else ()
            moves.append((self.state(StateKey((at.number,), bindings, runs + opened)), passage))
            self.size += 1 + len(bindings) // 8
        return moves


def _alike(key: CategoryKey, category: Category) -> bool:
    other = Category(key)
    return other.name == category.name and can_unify(other.term, category.term)
