"""The chart engine."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from engines.chart.chart import Chart, Refused
from engines.chart.edges import Active, Inactive, first_children, way_key
from engines.chart.plain_chart import PlainChart
from engines.chart.plain_states import PlainAutomaton
from engines.chart.procedures import Procedures, SlashMover
from engines.chart.states import ChartAutomaton
from engines.core.grammar.modes import bound_arguments
from engines.core.grammar.right_sides import least
from engines.core.grammar.rules import Gap, Item, Nonterminal, Rule, Terminal
from engines.core.logic.program import PrologState
from engines.core.logic.terms import Term, indicator
from engines.core.search.dotted.categories import Category
from engines.core.search.dotted.mover import DottedRule
from engines.core.search.dotted.search import Packed, PackingSearch
from engines.core.search.dotted.trees import derivation_of
from engines.core.search.engine import procedural_obstacle
from engines.core.search.events import Event, Kind, Scene
from engines.core.search.forest import Forest
from engines.core.search.left_corners import LeftCorners
from engines.core.search.loop_check import INFINITE, Cycle, find_cycle
from engines.core.search.numbering import Order
from engines.core.search.settings import Task
from engines.core.search.standing import Standing

if TYPE_CHECKING:
    from engines.chart.view import ChartView


class ChartSearch(PackingSearch):
    name = "chart"
    merges_equal_trees = True

    def __init__(self, task: Task, prolog: PrologState, listening: bool) -> None:
        super().__init__(task, prolog, listening)
        self._corners = task.grammar.derived("corners", lambda: LeftCorners(task.grammar))
        self._view: ChartView | None = None

    @staticmethod
    def obstacle(rule: Rule) -> str | None:
        if not rule.is_context_free:
            return "has more than one nonterminal, or none, on its left"
        return "has a gap" if Gap in rule.kinds else procedural_obstacle(rule)

    def parse(self) -> Iterator[Event]:
        task, mover = self.task, SlashMover(self.prolog, self.early_tests, explains=self.listening)
        is_bare = not self.grammar.has_features and not self.grammar.analysis.elaborate_rules
        is_quick = is_bare and self.shortcuts and not self.listening
        make = partial(
            PlainAutomaton if is_quick else ChartAutomaton, task, self._corners, self.shortcuts, mover
        )
        with self.automaton(None, mover, make) as automaton:
            starts = [indicator(start) for start in task.starts]
            budget, shortcuts = self.prolog.budget, self.shortcuts
            chart = (PlainChart if is_quick else Procedures)(
                automaton, task.words, starts, budget, shortcuts, self.listening, self._admits
            )
            yield from self._explained(chart) if self.listening else chart.fill()  # type: ignore[misc]
            if chart.refused_a_gap and (rules := self._wordless_slashes()):
                self.doubt("The slashes on {lines} can nest without end, and were cut off.", rules)
            self._starts_of: dict[Forest, Term] = {}
            yield from self.unpack([self._packed(start, chart.spanning()) for start in task.starts], "so far")
        if not self.listening:
            chart.release()
            self._starts_of.clear()
        if not self.parses.count:
            yield from self.tell(
                Kind.FAIL, None, partial(self.scene, "No edge of the start symbol covers the sentence.")
            )

    def _explained(self, chart: Chart) -> Iterator[Event]:
        from engines.chart.view import ChartView  # only stepping needs it

        view = self._view = ChartView(self.grammar, self.task.words)
        for addition in chart.fill():
            if isinstance(addition, Refused):
                yield view.refusal_event(addition)
                continue
            view.record(addition)
            if view.has_row(addition.edge):
                yield view.event(addition)

    def built_so_far(self) -> Standing:
        return self._view.standing(self._view.size) if self._view else Standing(phrases=tuple)

    def scene(self, text: str) -> Scene:
        assert self._view
        return self._view.scene(None, self._view.size, text)

    def sentences_in(self, forest: Forest) -> Iterator[tuple[Term, Any]]:
        return ((self._starts_of[forest], root) for root in forest.roots)

    def choices_of(self, label: DottedRule, prefix_labels: Sequence[None]) -> Sequence[int]:
        return label.choices

    def _packed(self, start: Term, spanning: list[Inactive]) -> Packed:
        roots = [edge for edge in spanning if edge.category.fits(start)]
        grammar = self.grammar
        may_restrict = grammar.meanings or (grammar.analysis.has_arguments and not grammar.has_features)
        forest = Forest(roots, self.prolog.budget, Order(way_key) if may_restrict else None)
        if forest.cyclic_rules:
            self.doubt(INFINITE, forest.cyclic_rules)
        self._starts_of[forest] = start
        derive = partial(derivation_of, start, self.grammar, self.prolog)
        is_sure = not (bound_arguments(start, set()) and any(edge.category.hidden for edge in roots))
        return Packed(forest, derive, is_sure)

    def _admits(self, category: Category, matched: Active) -> bool:
        """Refuse a phrase that only grows the arguments of phrases of its name over the same words."""
        places = (matched.start.place, matched.end.place)
        earlier, rules = [], [dotted.rule for made, dotted in matched.state.finished if made is category]
        pending, seen = [matched], set[Inactive]()
        while pending:  # over no words at all, each child covers as much as the whole
            for child in first_children(pending.pop()):
                below = child.original
                if (child.start.place, child.end.place) == places and below.ways and below not in seen:
                    seen.add(below)
                    pending.append(below.ways[0][0])
                    rules.append(below.ways[0][1].rule)
                    earlier += [below.category.term] * (below.category.name == category.name)
        if earlier and find_cycle(category.term, earlier, self.task.settings.laps) is Cycle.GROWING:
            self.doubt(Cycle.GROWING.value, rules[: len(rules) // len(earlier) + 1][:-1] or rules)
            return False
        return True

    def _wordless_slashes(self) -> list[Rule]:
        """Other slashes each need a word of their own, so the limit on open gaps loses nothing."""

        def own_words(item: Item) -> bool:
            if isinstance(item, Nonterminal):
                return item.slash is None and item.name not in self._corners.nullable
            return isinstance(item, Terminal)

        slashed = [rule for rule in self.grammar.rules if rule.has_slash and not rule.island]
        return [rule for rule in slashed if not least(rule.right, own_words)]
