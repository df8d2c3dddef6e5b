"""The forest, from what the streams report as they close."""

from collections.abc import Iterator, Sequence

from engines.core.budget import Budget
from engines.core.grammar.rules import Rule
from engines.core.streams.nodes import Identifier, Occurrence, Site
from engines.core.streams.places import Place
from engines.core.streams.state_table import States
from engines.core.streams.states import Link
from engines.pax.messages import Entry, SymbolAt, Way


class Reports:
    def __init__(self, states: States) -> None:
        self._states = states
        self._ways: dict[Place, dict[Entry, Sequence[Way]]] = {}
        self._made: dict[SymbolAt, Sequence[tuple[Entry, int]]] = {}
        self._made_at: dict[SymbolAt, Place] = {}
        self._identifiers: dict[tuple[Place, Entry], Identifier] = {}
        self._symbols: dict[SymbolAt, Occurrence] = {}
        self._unfilled: list[tuple[Identifier, Sequence[Way]]] = []
        self._unmade: list[tuple[Occurrence, SymbolAt]] = []

    def add(
        self,
        place: Place,
        ways: Sequence[tuple[Entry, Sequence[Way]]],
        made: Sequence[tuple[SymbolAt, Sequence[tuple[Entry, int]]]],
    ) -> None:
        self._ways[place] = dict(ways)
        self._made.update(made)
        self._made_at.update((symbol, place) for symbol, _ in made)

    def ends(self, last: Place, budget: Budget) -> list[Identifier]:
        """The identifiers `end` of the last stream, with all that they were made from."""
        entries = [entry for entry in self._ways[last] if self._states.state(entry.state).is_end]
        ends = [self._identifier(last, entry) for entry in entries]
        while self._unfilled or self._unmade:
            budget.check()
            if self._unfilled:
                self._fill(*self._unfilled.pop())
            else:
                occurrence, symbol = self._unmade.pop()
                for entry, number in self._made.get(symbol, ()):
                    matched = self._identifier(self._made_at[symbol], entry)
                    occurrence.ways.append((matched, matched.state.finished[number]))
        return ends

    def rules_with_gaps(self) -> Iterator[Rule]:
        """The rule of each gap that was opened."""
        states = (self._states.state(entry.state) for entries in self._ways.values() for entry in entries)
        return (state.rule for state in states if state.gap)

    def _fill(self, identifier: Identifier, ways: Sequence[Way]) -> None:
        for left, symbol, passage in ways:
            extended = left and self._identifier(symbol.start if symbol else identifier.end.place, left)
            identifier.ways.append((extended, symbol and self._occurrence(symbol), passage))

    def _identifier(self, place: Place, entry: Entry) -> Identifier:
        if (place, entry) not in self._identifiers:
            identifier = Identifier(
                self._states.state(entry.state), Site(entry.origin), Site(place), entry.past, []
            )
            self._identifiers[place, entry] = identifier
            self._unfilled.append((identifier, self._ways[place][entry]))
        return self._identifiers[place, entry]

    def _occurrence(self, symbol: SymbolAt) -> Occurrence:
        if symbol not in self._symbols:
            start, end, category, link, lineage = symbol
            occurrence = Occurrence(
                self._states.categories[category], Site(start), Site(end), Link(link), lineage
            )
            self._symbols[symbol] = occurrence
            self._unmade.append((occurrence, symbol))
        return self._symbols[symbol]
