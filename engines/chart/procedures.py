"""The procedures of Haruno, Matsumoto and Nagao, in their notation.

`[a [?]c]b` is an active edge of b, which has found a and waits for c. `v'` is an imaginary vertex beside v.
An edge's label is +g while a gap g is open, and -g once it holds that gap. `Chart` adds the edges that these
infer, unless they are there already.
"""

from __future__ import annotations

from collections.abc import Sequence

from engines.chart.chart import Chart
from engines.chart.edges import Active, Inactive, Vertex
from engines.chart.states import State
from engines.core.grammar.rules import Nonterminal
from engines.core.logic.terms import Indicator
from engines.core.search.dotted.categories import Category
from engines.core.search.dotted.mover import DottedRule, Mover, Passage
from engines.core.search.dotted.trees import slash_of

_EMPTY_EDGES_BETWEEN_CHECKS = 32


class Procedures(Chart):
    def apply_to_inactive(self, edge: Inactive) -> None:
        start, place = edge.start, edge.start.place
        self.procedure_2(start.waiting.get(edge.category.name, ()), edge)
        self.procedure_1(edge)
        if place is edge.end.place:
            place.empty_edges.append(edge)
        if place.imaginary and not start.open_gaps:
            for vertex in list(place.imaginary.values()):
                self.procedure_4(vertex, edge)

    def apply_to_active(self, edge: Active) -> None:
        """Of the inactive edges that start at its end, only empty ones can be there already."""
        end, place = edge.end, edge.end.place
        reachable = self.let_wait(edge)
        for count, empty in enumerate(place.empty_edges, 1):
            if not count % _EMPTY_EDGES_BETWEEN_CHECKS:  # threading can make thousands
                self._budget.check()
            if empty.start is end and empty.category.bit & edge.state.wanted:
                self.procedure_2([edge], empty)
        if end.open_gaps:
            if end.first_waiting is None:
                end.first_waiting = edge
                for empty in [each for each in place.empty_edges if each.start is place.real]:
                    self.procedure_4(end, empty)
            self.open_slash_rules(end, reachable)
            self.procedure_5(edge, reachable)

    def procedure_1(self, edge: Inactive) -> None:
        """a from x to y, and a rule b --> a, c2 ... cn, give [a [?]c2 ... [?]cn]b from x to y."""
        rules = self.procedure_1_prime(edge)
        for state in self.automaton.move(rules, edge.category):
            self.add_active(state, edge.start, edge.end, None, edge)
        if self.automaton.refusals:
            self.report_refusals(edge, rules)

    def procedure_1_prime(self, edge: Inactive) -> State:
        """An island rule, b ==> a, c2 ... cn, is one of those rules only if a starts outside every gap."""
        return self.automaton.no_islands if edge.start.open_gaps else self.automaton.all_rules

    def procedure_2(self, actives: Sequence[Active], edge: Inactive) -> None:
        """[... [?]a ...]b from v, and an adjacent a to w, give [... a ...]b from v to w.

        `SlashMover` has Procedure 2', for an open box with a slash.
        """
        category, end = edge.category, edge.end
        known_edges = {} if self.is_listening else end.actives
        can_start = end.place.can_start
        for left in actives:
            states = left.state.moves.get(category)
            for state in self.automaton.move(left.state, category) if states is None else states:
                # A known edge and a useless one are the most common, so they save the call.
                if known := known_edges.get((left.start, state)):
                    known.ways.append((left, edge, None))
                elif state.wanted & can_start or state.by_word or state.finished:
                    self.add_active(state, left.start, end, left, edge)

    def procedure_3(self, end: Vertex, gap: Indicator) -> Vertex:
        """An active edge to w whose first open box is a/g goes to w' instead, with the label +g."""
        return end.place.vertex(tuple(sorted((*end.open_gaps, gap))))

    def procedure_4(self, start: Vertex, edge: Inactive) -> None:
        """An active edge to v', and a from v to w, give a copy of a from v' to w'."""
        if start.first_waiting:
            copied = Inactive(edge.category, start, edge.end.place.vertex(start.open_gaps), [])
            copied.original = edge
            self.add_inactive(copied, start.first_waiting)

    def procedure_5(self, edge: Active, reachable: int) -> None:
        """An active edge to w' with the label +g gives [φ]g from w' to w, if g can begin its open box."""
        end = edge.end
        for at, name in enumerate(end.open_gaps):
            gap = self.automaton.gap(name)
            filled = end.place.vertex(end.open_gaps[:at] + end.open_gaps[at + 1 :])
            if gap.bit & reachable and (end, gap) not in filled.inactives:
                self.add_inactive(Inactive(gap, end, filled, []), edge)


class SlashMover(Mover):
    def matches(self, dotted: DottedRule, category: Category) -> list[DottedRule]:
        item, self._failed_goal = dotted.position.item, None
        if category.is_gap and isinstance(item, Nonterminal) and item.never_gap:
            return []
        if dotted.position.rule.has_slash and slash_of(item) is not None:
            return self.procedure_2_prime(dotted, category)
        return super().matches(dotted, category)

    def procedure_2_prime(self, dotted: DottedRule, category: Category) -> list[DottedRule]:
        """[... [?]a/g ...]b, and an adjacent a with the label -g, give [... a/g ...]b without that label."""
        wanted = ("/", dotted.wanted, dotted.instance.filled(slash_of(dotted.position.item)))
        moved, gaps = [], category.gaps
        for claim, gap in enumerate(gaps):
            passage, others = Passage(dotted.position.number, claim=claim), gaps[:claim] + gaps[claim + 1 :]
            found = ("/", category.term, gap)
            moved += self.advance(dotted, wanted, found, category.difs, others, passage, category.hidden)
        return moved
