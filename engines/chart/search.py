"""The chart engine."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING

from engines.chart.automaton import Automaton
from engines.chart.chart import Chart, Refused
from engines.chart.edges import Active, Inactive, first_children
from engines.chart.items import Category, Stepper
from engines.chart.trees import derivation_of
from engines.grammar.measures import least
from engines.grammar.rules import Gap, Item, Nonterminal, Rule, Terminal
from engines.logic.program import World
from engines.logic.terms import Term, copy, indicator
from engines.logic.unify import identical, undo, unify
from engines.search.base import Search, Task, procedural_obstacle
from engines.search.corners import Corners
from engines.search.events import Event, Kind, Scene
from engines.search.forest import INFINITE, Forest
from engines.search.laps import Cycle, find_cycle
from engines.wording import figure

if TYPE_CHECKING:
    from engines.chart.view import ChartView

_MOST_MOVES_KEPT = 200_000


class ChartSearch(Search):
    name = "chart"
    merges_twins = works_bottom_up = True

    def __init__(self, task: Task, world: World, listening: bool) -> None:
        super().__init__(task, world, listening)
        self._corners = task.grammar.derived("corners", lambda: Corners(task.grammar))
        self._view: ChartView | None = None

    @staticmethod
    def obstacle(rule: Rule) -> str | None:
        if not rule.is_context_free:
            return "has more than one nonterminal, or none, on its left"
        return "has a gap" if Gap in rule.kinds else procedural_obstacle(rule)

    @property
    def finds_duplicates(self) -> bool:
        return False

    def doubt_beforehand(self) -> None:
        self.doubt_for_ignoring_cuts()
        self.doubt_for_changing_state()

    def explore(self) -> Iterator[Event]:
        task = self.task
        with self._automaton() as automaton:
            starts = [indicator(start) for start in task.starts]
            chart = Chart(
                automaton, task.words, starts, self.world.budget, self.shortcuts, self.listening, self._admits
            )
            yield from self._narrated(chart) if self.listening else chart.fill()  # type: ignore[misc]
            if chart.refused_a_gap and (rules := self._wordless_slashes()):
                self.doubt("The slashes on {lines} can nest without end, and were cut off.", rules)
            for start in task.starts:
                yield from self._harvest(
                    start, [edge for edge in chart.spanning() if _fits(start, edge.category)]
                )
        if not self.listening:
            chart.release()
        if not self.count:
            yield from self.tell(
                Kind.FAIL, None, partial(self._scene, "No edge of the start symbol covers the sentence.")
            )

    @contextmanager
    def _automaton(self) -> Iterator[Automaton]:
        """Moves are kept for later sentences, unless they need a note or a listener holds on to them."""
        grammar, key = self.grammar, ("automata", self.shortcuts, self.early_tests.modes)
        spare: list[Automaton] = [] if self.listening else grammar.derived(key, list)
        stepper = Stepper(self.world, self.early_tests, explains=self.listening)
        automaton = spare.pop() if spare else Automaton(grammar, self._corners, self.shortcuts, stepper)
        automaton.stepper = stepper
        yield automaton
        if automaton.size < _MOST_MOVES_KEPT and not (self.world.has_had_effects or self.early_tests.rules):
            spare.append(automaton)

    def _narrated(self, chart: Chart) -> Iterator[Event]:
        from engines.chart.view import ChartView  # only stepping needs it

        view = self._view = ChartView(self.grammar, self.task.words)
        for addition in chart.fill():
            if isinstance(addition, Refused):
                yield view.refusal_event(addition)
                continue
            view.record(addition)
            if view.has_row(addition.edge):
                yield view.event(addition)

    def _scene(self, text: str) -> Scene:
        assert self._view
        return self._view.scene(None, self._view.size, text)

    def _harvest(self, start: Term, roots: list[Inactive]) -> Iterator[Event]:
        forest, trail = Forest(roots, self.world.budget), self.world.trail
        if forest.cyclic_rules:
            self.doubt(INFINITE, forest.cyclic_rules)
        for root in forest.roots:
            total = forest.count(root)
            for done, number in enumerate(self.order_of(total)):
                if self.only_counts:
                    self.count += total - done
                    text = (
                        f"The rest of the forest is counted without listing it: {figure(self.count)} so far."
                    )
                    yield from self.tell(Kind.PARSE, None, partial(self._scene, text))
                    break
                self.world.budget.check()
                mark = len(trail)
                derivation = derivation_of(forest.tree(root, number), start, self.world)
                yield from self.accept(lambda found=derivation: found, self._scene)  # type: ignore[misc]
                undo(trail, mark)

    def _admits(self, category: Category, matched: Active) -> bool:
        """Refuse a phrase that only grows the arguments of phrases of its name over the same words."""
        places = (matched.start.place, matched.end.place)
        earlier, rules = [], [dotted.rule for made, dotted in matched.state.finished if made is category]
        inner: Active | None = matched
        while inner:
            whole = (
                child for child in first_children(inner) if (child.start.place, child.end.place) == places
            )
            below = next((child.original for child in whole if child.original.ways), None)
            inner = below.ways[0][0] if below else None
            if below:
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


def _fits(start: Term, category: Category) -> bool:
    _, term, (_, *difs) = copy(("", category.term, ("", *category.difs)))
    return unify(copy(start), term, []) and not any(identical(left, right) for _, left, right in difs)
