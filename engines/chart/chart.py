"""The chart that the procedures fill, one word after another: its agenda, its packing and its filters."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from engines.chart.edges import Active, Edge, Inactive, Place, Vertex
from engines.chart.states import ChartAutomaton, State
from engines.core.budget import Budget
from engines.core.logic.terms import Indicator, Term
from engines.core.results.nltk_trees import production_key
from engines.core.search.dotted.categories import Category
from engines.core.search.dotted.mover import DottedRule, Refusal
from engines.core.search.left_corners import EVERYTHING

_EDGES_BETWEEN_CHECKS = 32


class Addition(NamedTuple):
    """A new edge, or with `way` above 0 a new way to make one. `cause` called for a copy or a gap."""

    edge: Edge
    way: int = 0
    cause: Active | None = None


class Refused(NamedTuple):
    """An inactive edge that a rule, new or on the edge `left`, could not take."""

    edge: Inactive
    left: Active | None
    refusal: Refusal


class Chart(ABC):
    """With `filters`, an edge is left out if nothing before it or after it could use it.

    `admits` is asked before an edge is built upon another of the same span, and may cut off a cycle.
    """

    def __init__(
        self,
        automaton: ChartAutomaton,
        words: Sequence[Term],
        starts: Sequence[Indicator],
        budget: Budget,
        filters: bool,
        listening: bool,
        admits: Callable[[Category, Active], bool],
    ) -> None:
        self.automaton = automaton
        self.is_listening = listening
        self._budget = budget
        self._admits = admits
        self._additions: list[Addition | Refused] | None = [] if listening else None
        self._agenda: deque[Edge] = deque()
        self._opened: set[tuple[Vertex, State]] = set()
        self.refused_a_gap = False
        corners, self.places = automaton.corners, list[Place]()
        for position, word in enumerate([*map(automaton.categories.word, words), None]):
            if filters:
                masks = corners.around(word.word) if word else corners.at_end(starts)
                self.places.append(Place(position, word, *masks, predicted=0))
            else:
                self.places.append(Place(position, word, EVERYTHING, EVERYTHING, EVERYTHING))
        self.places[0].predicted |= corners.corners(starts)

    @abstractmethod
    def apply_to_inactive(self, edge: Inactive) -> None:
        """Infer all that follows from a new edge."""

    @abstractmethod
    def apply_to_active(self, edge: Active) -> None: ...

    @abstractmethod
    def procedure_3(self, end: Vertex, gap: Indicator) -> Vertex: ...

    def fill(self) -> Iterator[Addition | Refused]:
        """Yields only to a listener."""
        agenda, additions, check, earlier = self._agenda, self._additions, self._budget.check, None
        for place in self.places:
            if earlier and earlier.word:
                self.add_inactive(Inactive(earlier.word, earlier.real, place.real, []))
            for state in self.automaton.openings:
                self.add_active(state, place.real, place.real, None, None)
            while agenda:
                check()
                for _ in range(min(len(agenda), _EDGES_BETWEEN_CHECKS)):
                    if additions:
                        yield from additions
                        additions.clear()
                    edge = agenda.popleft()
                    if isinstance(edge, Active):
                        self.apply_to_active(edge)
                    else:
                        self.apply_to_inactive(edge)
            yield from additions or ()
            if additions:
                additions.clear()
            earlier = place

    def release(self) -> None:
        """Break the chart's reference cycles, so that it is freed at once and not by the collector."""
        for place in self.places:
            for vertex in (place.real, *place.imaginary.values()):
                for edge in vertex.inactives.values():
                    del edge.original
                del vertex.actives, vertex.inactives, vertex.waiting, vertex.first_waiting, vertex.place
            del place.empty_edges

    def spanning(self) -> list[Inactive]:
        """The phrases that cover the whole sentence and leave no gap open."""
        first, last = self.places[0].real, self.places[-1].real
        return [edge for (start, _), edge in last.inactives.items() if start is first and edge.ways]

    def add_active(
        self, state: State, start: Vertex, end: Vertex, left: Active | None, child: Inactive | None
    ) -> None:
        """Add the edge that a move leads to, and the inactive edges of the rules that it finishes."""
        place = end.place
        predicted = EVERYTHING if start.place is place else start.place.predicted
        if not state.heads & predicted:
            return
        can_go_on = state.wanted & place.can_start or state.by_word
        useful = state.made and state.made & predicted & place.can_end
        if not can_go_on and not useful:
            return
        if state.opens:
            if len(end.open_gaps) >= len(self.places):
                self.refused_a_gap = True
                return
            end = self.procedure_3(end, state.opens)
        edge = end.actives.get((start, state))
        if edge is not None:
            edge.ways.append((left, child, None))
            if self._additions is not None:
                self._additions.append(Addition(edge, len(edge.ways) - 1))
            return
        end.actives[start, state] = edge = Active(state, start, end, (left, child, None))
        if can_go_on:
            self._agenda.append(edge)
            if self._additions is not None:
                self._additions.append(Addition(edge))
        for category, dotted in state.finished if useful else ():
            if category.bit & useful:
                self._finish(category, dotted, edge)

    def _finish(self, category: Category, dotted: DottedRule, matched: Active) -> None:
        start, end = matched.start, matched.end
        if start.open_gaps and not category.gaps:
            return  # the same phrase is found between real vertices, and copied here
        edge = end.inactives.get((start, category))
        if edge is not None:
            automaton = self.automaton
            if automaton.merges_equal_trees and _has_equal_tree(edge, matched, dotted, automaton.inspected):
                return
            edge.ways.append((matched, dotted))
            if self._additions is not None:
                self._additions.append(Addition(edge, len(edge.ways) - 1))
        elif type(category.term) is str or self._admits(category, matched):
            self.add_inactive(Inactive(category, start, end, [(matched, dotted)]))

    def add_inactive(self, edge: Inactive, cause: Active | None = None) -> None:
        edge.end.inactives[edge.start, edge.category] = edge
        self._agenda.append(edge)
        if self._additions is not None:
            self._additions.append(Addition(edge, 0, cause))

    def let_wait(self, edge: Active) -> int:
        """File an active edge at its end. Gives the mask of the categories that can begin its open box."""
        place, waiting = edge.end.place, edge.end.waiting
        names, reachable = self.automaton.expectation(edge.state, place.can_start)
        if edge.start.place is not place:
            place.predicted |= reachable
        for name in names:
            waiting[name].append(edge)
        return reachable

    def open_slash_rules(self, vertex: Vertex, reachable: int) -> None:
        """Those that begin with a slash. In a gap they start only where wanted, or gaps would never end."""
        for state in self.automaton.openings_in_gap:
            if state.heads & reachable and (vertex, state) not in self._opened:
                self._opened.add((vertex, state))
                self.add_active(state, vertex, vertex, None, None)

    def report_refusals(self, edge: Inactive, new_rules: State) -> None:
        if self._additions is not None:
            for left in (*edge.start.waiting.get(edge.category.name, ()), None):
                refusals = self.automaton.refusals.get((left.state if left else new_rules, edge.category), ())
                self._additions += [Refused(edge, left, each) for each in refusals]


def _has_equal_tree(edge: Inactive, matched: Active, dotted: DottedRule, apart: set[int]) -> bool:
    """Whether another rule made the edge from the same children, and came out the same."""

    def production(finished: DottedRule) -> object:
        return production_key(finished.rule, finished.instance.filled(finished.rule.terms))

    path = matched.state.path
    return dotted.rule.number not in apart and any(
        other.state.path == path
        and earlier.rule.number not in apart
        and production(earlier) == production(dotted)
        for other, earlier in edge.ways
    )
