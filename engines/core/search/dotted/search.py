"""What the engines that pack have in common.

With shortcuts they first parse under a restrictor. If the forest may then have too many trees, its first
parses are unpacked for the user to see, and the sentence is parsed again with more of each argument.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, NamedTuple, TypeVar

from engines.core.budget import LimitReached
from engines.core.grammar.call_graph import has_effects
from engines.core.logic.errors import PrologError
from engines.core.logic.terms import Term
from engines.core.logic.unify import undo
from engines.core.results.derivation import Derivation
from engines.core.search.dotted.automaton import Automaton
from engines.core.search.dotted.instances import is_sure
from engines.core.search.dotted.mover import Mover
from engines.core.search.dotted.restrictor import ONLY_CARRIERS, WITH_WHOLE_LISTS, restrictor_for
from engines.core.search.engine import Search
from engines.core.search.events import Event, Kind, Scene
from engines.core.search.forest import Forest
from engines.core.search.numbering import Tree
from engines.core.source import GapideError
from engines.core.wording import figure

_MOST_MOVES_KEPT = 200_000
_DEPTHS = (1, WITH_WHOLE_LISTS, 3)
_FEW_TREES = 20  # whole arguments cost little if there are no more
_WORK_FOR_FIRST_PARSES, _WORK_FOR_A_WORD = 5000, 100
_ENTANGLED = "Symbols that one rule made disagree on a variable, so this reading is dropped."

A = TypeVar("A", bound=Automaton[Any])


class Packed(NamedTuple):
    """A forest, and how to read a tree of it. It `is_sure` unless a start symbol met a hidden term."""

    forest: Forest
    derive: Callable[[Tree], Derivation | None]
    is_sure: bool = True


class _TooRestricted(Exception):
    def __init__(self, next_restriction: int | None) -> None:
        super().__init__()
        self.next_restriction = next_restriction


class PackingSearch(Search):
    """`tree_order` gives the numbers of so many trees in the order to list them in."""

    works_bottom_up = finds_best_first = True
    tree_order: Callable[[int], Iterable[int]] = range

    @abstractmethod
    def parse(self) -> Iterator[Event]:
        """Fill the chart or the streams under the task's restriction, and `unpack` what they hold."""

    @abstractmethod
    def scene(self, text: str) -> Scene:
        """The finished chart or streams."""

    @abstractmethod
    def sentences_in(self, forest: Forest) -> Iterator[tuple[Term, Any]]:
        """Each phrase that covers the sentence, with its start symbol."""

    @abstractmethod
    def choices_of(self, label: Any, prefix_labels: Sequence[Any]) -> Sequence[int]:
        """The numbers of the branches and goal solutions that one way to make a phrase took."""

    def doubt_beforehand(self) -> None:
        self.doubt_for_ignoring_cuts()
        self.doubt_for_changing_state()

    def explore(self) -> Iterator[Event]:
        self._doubts_beforehand = {note: set(rules) for note, rules in self._doubts.items()}
        restriction = self._first_restriction()
        while True:
            self.task = self.task._replace(restriction=restriction)
            try:
                return (yield from self.parse())
            except _TooRestricted as setback:
                restriction = setback.next_restriction
            except (PrologError, GapideError, LimitReached) as stop:
                if not restriction or self.parses.is_final or self._ends_the_search(stop):
                    raise
                restriction = ONLY_CARRIERS  # the goal may belong to no real phrase
            undo(self.prolog.trail, 0)
            self._doubts = {note: set(rules) for note, rules in self._doubts_beforehand.items()}
            self.early_tests.rules.clear()
            self.prolog.tables = None  # a tabled goal shows that it ran early only while it fills its table

    def _ends_the_search(self, stop: Exception) -> bool:
        """Any other limit is that of one goal, which built too large a term."""
        is_limit = isinstance(stop, LimitReached)
        return is_limit and (self.parses.has_enough or not self.prolog.budget.has_more())

    def _first_restriction(self) -> int | None:
        grammar = self.grammar
        if self.listening or not self.shortcuts or not grammar.analysis.has_arguments:
            return None
        if grammar.has_features:
            return ONLY_CARRIERS if grammar.meanings else None
        reads_gaps = any(rule.read_gaps for rule in grammar.analysis.gap_rules)
        is_first_only = self.task.settings.conditions == "first"
        return ONLY_CARRIERS if reads_gaps or is_first_only or has_effects(grammar) else _DEPTHS[0]

    @contextmanager
    def automaton(self, key: Hashable, mover: Mover, make: Callable[[], A]) -> Iterator[A]:
        """Its moves are kept for later sentences, unless they need a note, a listener or these words."""
        key = (self.name, key, self.shortcuts, self.task.restriction, self.early_tests.modes)
        spare: list[A] = [] if self.listening else self.grammar.derived(key, list)
        automaton = spare.pop() if spare else make()
        automaton.mover, mover.on_huge_terms = mover, self.note_growth
        yield automaton
        if self.prolog.has_read_given or (automaton.lists and automaton.lists.is_for_sentence):
            return
        if automaton.size < _MOST_MOVES_KEPT and not (self.prolog.has_had_effects or self.early_tests.rules):
            spare.append(automaton)

    def unpack(self, forests: Sequence[Packed], tally: str) -> Iterator[Event]:
        """List trees while that is needed, and count the rest. `tally` follows the count."""
        if self.task.restriction is not None:
            self._check_restriction(forests)
        self.parses.expect_rules(label.rule for each in forests for label in each.forest.labels())
        with self.parses.final():
            for forest, derive, _ in forests:
                yield from self._list_and_count(forest, derive, tally)

    def _list_and_count(
        self, forest: Forest, derive: Callable[[Tree], Derivation | None], tally: str
    ) -> Iterator[Event]:
        if not forest.size:
            return
        parses, trees, done = self.parses, self._trees(forest), 0
        while done < forest.size:
            if parses.only_counts:
                parses.count += forest.size - done
                if parses.on_forest:
                    parses.on_forest(forest)
                text = (
                    f"The rest of the forest is counted without listing it: {figure(parses.count)} {tally}."
                )
                yield from self.tell(Kind.PARSE, None, partial(self.scene, text))
                return
            yield from self._offer(derive, next(trees))
            done += 1

    def _trees(self, forest: Forest) -> Iterator[Tree]:
        is_sampled = self.tree_order is not range and forest.size > self.task.max_parses
        if is_sampled or not self.grammar.has_probabilities:
            return map(forest.tree, self.tree_order(forest.size))
        from engines.core.search.best_first import best_first  # few grammars have probabilities

        return best_first(forest, self.prolog.budget)

    def _offer(self, derive: Callable[[Tree], Derivation | None], tree: Tree) -> Iterator[Event]:
        self.prolog.budget.check()
        mark = len(self.prolog.trail)
        if found := derive(tree):
            yield from self.accept(lambda: found, self.scene)
        else:
            yield from self.tell(Kind.FAIL, None, partial(self.scene, _ENTANGLED))
        undo(self.prolog.trail, mark)

    def _check_restriction(self, forests: Sequence[Packed]) -> None:
        """Where a cycle is cut off depends on the whole arguments."""
        if self._doubts != self._doubts_beforehand:
            raise _TooRestricted(None)
        depth = self.task.restriction
        bindings = {label.bindings for each in forests for label in each.forest.labels()} if depth else ()
        if not depth or (all(each.is_sure for each in forests) and all(map(is_sure, bindings))):
            return
        if sum(each.forest.size for each in forests) <= _FEW_TREES:
            raise _TooRestricted(ONLY_CARRIERS)
        if len(self.parses.derivations) < max(1, self.task.max_parses):
            self._list_first_parses([each.forest for each in forests])
            if self.has_grown:
                self.note_growth()  # the cap on that listing has ended
        depths = (each for each in _DEPTHS if each != WITH_WHOLE_LISTS or self.grammar.analysis.has_goals)
        raise _TooRestricted(next((each for each in depths if each > depth), ONLY_CARRIERS))

    def _list_first_parses(self, forests: Sequence[Forest]) -> None:
        from engines.core.search.dotted.unpacking import first_derivations

        if self.parses.count or any(
            rule.has_slash or not rule.is_context_free for rule in self.grammar.rules
        ):
            return
        most, budget = max(1, self.task.max_parses), self.prolog.budget
        mover = Mover(self.prolog, self.early_tests, explains=False)
        mover.on_huge_terms = self.note_growth
        restrictor = restrictor_for(self.task._replace(restriction=ONLY_CARRIERS))
        work = _WORK_FOR_FIRST_PARSES + _WORK_FOR_A_WORD * len(self.task.words) * most
        with suppress(LimitReached), budget.capped(work):
            for forest in forests:
                sentences = self.sentences_in(forest)
                for derive, tree in first_derivations(
                    self.grammar, forest, sentences, mover, restrictor, self.choices_of
                ):
                    for _ in self._offer(derive, tree):
                        pass
                    if self.parses.count >= most:
                        return
        if self.parses.has_enough:
            raise LimitReached("one parse is enough")
        budget.check()
