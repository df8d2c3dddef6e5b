"""The streams that the clauses fill, one word after another: the agenda, packing and the look-ahead."""

from abc import ABC, abstractmethod
from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from engines.core.budget import Budget
from engines.core.grammar.rules import Rule
from engines.core.logic.terms import Indicator, Term, indicator
from engines.core.search.dotted.mover import IDLY, Passage
from engines.core.search.events import Kind
from engines.core.search.left_corners import EVERYTHING
from engines.core.streams.nodes import Identifier, Occurrence, Site
from engines.core.streams.places import (
    NO_PAST,
    Past,
    Place,
    between_words,
    inner_places,
    is_overgrown,
    next_lap,
)
from engines.core.streams.states import Finish, Link, Opening, State, link_at
from engines.core.streams.steps import Steps

_STEPS_BETWEEN_CHECKS = 16


class Stream(Site):
    """The identifiers that reach a place. `can_start` and `can_end` are the masks of the look-ahead.

    `before` and `after` are the words, or the symbols of its chain, on either side.
    """

    __slots__ = (
        "after", "before", "can_end", "can_start", "gaps", "held", "identifiers", "lefts", "predicted",
        "readers", "waiting",
    )  # fmt: skip

    def __init__(self, place: Place, steps: Steps) -> None:
        self.place = place
        self.identifiers: dict[Hashable, Identifier] = {}
        self.lefts: dict[Hashable, Occurrence] = {}
        self.waiting: dict[Indicator, list[Identifier]] = defaultdict(list)
        self.gaps: list[Identifier] = []
        self.predicted = steps.always_predicted
        self.can_start = self.can_end = EVERYTHING
        self.before: Occurrence | None = None
        self.after: Occurrence | None = None
        # A rule that no symbol starts writes to the stream that it reads, so steps may be tried again.
        self.readers: list[Occurrence] = []
        self.held: list[tuple[Opening, Occurrence | None]] = [(each, None) for each in steps.unprompted]


class Report(NamedTuple):
    """One step: `symbol` met the `consumed` identifier, if any, and `made` something, which may be old."""

    kind: Kind
    symbol: Occurrence | None = None
    consumed: Identifier | None = None
    made: Any = None
    is_new: bool = True


class StreamTable(ABC):
    """`cut_cycles` and `cut_gaps` gather the numbers of the rules that were stopped from going on."""

    def __init__(
        self,
        steps: Steps,
        words: Sequence[Term],
        starts: Sequence[Term],
        budget: Budget,
        report: Callable[[Report], None] | None,
    ) -> None:
        self.steps = steps
        self._laps = steps.settings.laps
        self._budget = budget
        self.report = report
        self.has_loops = bool(steps.unprompted)
        self._agenda: deque[Identifier | Occurrence | Stream] = deque()
        self.cut_cycles: set[int] = set()
        self.cut_gaps: set[int] = set()
        self.streams = [Stream(between_words(at), steps) for at in range(len(words) + 1)]
        self._inner: list[Stream] = []
        # Each of these waits until the stream that it reads is complete.
        self._later = _chained(
            self.streams, [steps.categories.word(word) for word in words], [Link.SENTENCE] * len(words)
        )[::-1]
        self._looks_ahead = steps.takes_shortcuts and not report  # a listener sees what each stream expects
        if self._looks_ahead:
            for stream in self.streams:
                after, corners = stream.after, steps.corners
                masks = (
                    corners.around(after.category.word) if after else corners.at_end(map(indicator, starts))
                )
                stream.can_start, stream.can_end = masks

    @abstractmethod
    def symbol_arrives(self, symbol: Occurrence) -> None: ...

    @abstractmethod
    def identifier_arrives(self, identifier: Identifier) -> None: ...

    @abstractmethod
    def retry_held(self, stream: Stream) -> None: ...

    def fill(self) -> Iterator[None]:
        """Pauses often, so that a listener can pass on what was reported."""
        agenda, check = self._agenda, self._budget.check
        for state in self.steps.begin:
            self.add(state, self.streams[0], self.streams[0], NO_PAST, (None, None, IDLY), Kind.READ)
        agenda.append(self.streams[0])
        while agenda or self._later:
            check()
            if not agenda:
                agenda.append(symbol := self._later.pop())
                agenda += [symbol.end] if self.has_loops else ()
            for _ in range(min(len(agenda), 1 if self.report else _STEPS_BETWEEN_CHECKS)):
                item = agenda.popleft()
                if isinstance(item, Identifier):
                    self.identifier_arrives(item)
                elif isinstance(item, Occurrence):
                    self.symbol_arrives(item)
                else:
                    self.retry_held(item)
            yield

    def ends(self) -> list[Identifier]:
        return [each for each in self.streams[-1].identifiers.values() if each.state.is_end]

    def rules_with_gaps(self) -> Iterator[Rule]:
        """The rule of each gap that was opened."""
        return (each.state.rule for stream in (*self.streams, *self._inner) for each in stream.gaps)

    def release(self) -> None:
        """Break the reference cycles, so that the streams are freed at once and not by the collector."""
        for stream in (*self.streams, *self._inner):
            for symbol in stream.lefts.values():
                symbol.original = None
            del stream.identifiers, stream.lefts, stream.waiting, stream.gaps, stream.readers, stream.held
            del stream.before, stream.after

    def add(
        self, state: State, origin: Stream, end: Stream, past: Past, way: tuple[Any, Any, Passage], kind: Kind
    ) -> None:
        useful = EVERYTHING if origin is end or not self._looks_ahead else origin.predicted
        if not state.heads & useful:
            return
        can_go_on = state.wanted & end.can_start or state.by_word or state.gap or state.is_end
        useful &= end.can_end
        if not can_go_on and not (state.finished and state.heads & useful) and self._looks_ahead:
            return
        key = (origin, state) if past == NO_PAST else (origin, state, past)
        known = end.identifiers.get(key)
        if known:
            known.ways.append(way)
        else:
            end.identifiers[key] = identifier = Identifier(state, origin, end, past, [way])
        if self.report:
            self.report(Report(kind, way[1], way[0], known or identifier, not known))
        if not known:
            if can_go_on:
                self._agenda.append(identifier)
            for finish in state.finished:
                if useful == EVERYTHING or finish.left.bit & useful:
                    self._lay_out(finish, identifier)

    def _lay_out(self, finish: Finish, matched: Identifier) -> None:
        """Put the left side of a finished rule between the places that its right side reaches."""
        start, end, left = matched.origin, matched.end, finish.left
        neighbours = self.steps.neighbours
        if neighbours and (pair := neighbours.misfit(finish, end.after.category if end.after else None)):
            self.tell(Kind.FAIL, None, matched, pair)
            return
        lineage = (
            next_lap(matched.past.lineage, finish, start.place, end.place) if matched.state.watched else ()
        )
        if lineage and is_overgrown(lineage, self._laps):
            self.cut_cycles.update(lap.rule for lap in lineage)
            self.tell(Kind.CYCLE, None, matched)
            return
        key = (start, left, lineage) if lineage else (start, left)
        first = known = end.lefts.get(key)
        if first is None:
            if len(left.key) == 1:
                first = Occurrence(left.categories[0], start, end, Link.ALONE, lineage)
            else:
                inner = [
                    Stream(place, self.steps) for place in inner_places(start.place, end.place, left, lineage)
                ]
                self._inner += inner
                links = [link_at(at, len(left.key)) for at in range(len(left.key))]
                first, *others = _chained([start, *inner, end], left.categories, links, lineage)
                self._later += reversed(others)
                self._agenda += inner if self.has_loops else ()
            end.lefts[key] = first
            self._agenda.append(first)
        first.ways.append((matched, finish))
        if self.report:
            self.report(Report(Kind.PACK if known else Kind.REDUCE, first, matched, finish, not known))

    def tell(
        self, kind: Kind, symbol: Occurrence | None, consumed: Identifier | None = None, made: Any = None
    ) -> None:
        if self.report:
            self.report(Report(kind, symbol, consumed, made))


def _chained(
    streams: Sequence[Stream], categories: Sequence[Any], links: Sequence[Link], lineage: Any = ()
) -> list[Occurrence]:
    symbols = []
    for (start, end), category, link in zip(pairwise(streams), categories, links, strict=True):
        symbols.append(symbol := Occurrence(category, start, end, link, lineage))
        if link is not Link.FIRST:
            start.after = symbol
        if link is not Link.LAST:
            end.before = symbol
    return symbols
