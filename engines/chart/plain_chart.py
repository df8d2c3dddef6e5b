"""A shortcut: Procedures 1 and 2 in one loop, for a `PlainAutomaton`.

It makes the edges that `Procedures` would, in the same order. Since nothing is empty, an active edge meets no
phrase until the next word, and so it need not pass through the agenda.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from engines.chart.chart import Addition, Refused
from engines.chart.edges import Active, Inactive, Place
from engines.chart.procedures import Procedures

_PHRASES_BETWEEN_CHECKS = 8
_uninitialised = object.__new__  # saves the call of `__init__`


class PlainChart(Procedures):
    def fill(self) -> Iterator[Addition | Refused]:
        for earlier, place in pairwise(self.places):
            assert earlier.word
            word = Inactive(earlier.word, earlier.real, place.real, [])
            place.real.inactives[word.start, word.category] = word
            self._fill_place(place, [word])
        yield from ()

    def _fill_place(self, place: Place, agenda: list[Inactive]) -> None:
        end, can_start, can_end = place.real, place.can_start, place.can_end
        actives, inactives, waiting, automaton = end.actives, end.inactives, end.waiting, self.automaton
        for count, child in enumerate(agenda):  # which grows meanwhile
            if not count % _PHRASES_BETWEEN_CHECKS:
                self._budget.check()
            category = child.category
            for left in (*child.start.waiting.get(category.name, ()), None):
                rules = left.state if left else automaton.all_rules
                for state in rules.moves.get(category) or automaton.move(rules, category):
                    can_go_on = state.wanted & can_start or state.by_word
                    useful = state.made and state.made & can_end
                    if not (can_go_on or useful):
                        continue
                    start = (left or child).start
                    if left and (key := (start, state)) in actives:  # a first symbol has only one way
                        actives[key].ways.append((left, child, None))
                        continue
                    predicted = start.place.predicted
                    if not state.heads & predicted:
                        continue
                    edge = _uninitialised(Active)
                    edge.state, edge.start, edge.end = state, start, end
                    edge.ways = [(left, child, None)]
                    if left:
                        actives[key] = edge
                    if can_go_on:
                        names, reachable = automaton.expectation(state, can_start)
                        place.predicted |= reachable
                        for name in names:
                            waiting[name].append(edge)
                    if not (useful := useful and useful & predicted):
                        continue
                    for head, dotted in state.finished:
                        if phrase := inactives.get((start, head)):
                            phrase.ways.append((edge, dotted))
                        elif head.bit & useful:
                            phrase = inactives[start, head] = Inactive(head, start, end, [(edge, dotted)])
                            agenda.append(phrase)
