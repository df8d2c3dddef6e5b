"""One run of a search, played forwards."""

from collections.abc import Iterator
from typing import Protocol, TypeAlias

from engines.core.grammar.grammar import Grammar
from engines.core.results.result import Result
from engines.core.search.engine import Search
from engines.core.search.events import Event
from engines.core.source import GapideError
from gapide.debugger.steps import Snapshot, snapshot
from gapide.faults import explained

Outcome: TypeAlias = Result | GapideError | str


class Playable(Protocol):
    """A `Run`, or a query, whose result is a text."""

    @property
    def grammar(self) -> Grammar: ...

    @property
    def search(self) -> Search | None: ...

    @property
    def result(self) -> Result | str: ...

    @property
    def was_interrupted(self) -> bool: ...

    def events(self, clock_stops: bool, into_goals: bool) -> Iterator[Event]: ...

    def interrupt(self) -> None: ...


class Replay:
    """`number` is that of the last step given. `outcome` is set at the end, unless it was given up."""

    def __init__(self, run: Playable, into_goals: bool = False) -> None:
        self.run = run
        self.number = 0
        self.outcome: Outcome | None = None
        self._events = run.events(clock_stops=False, into_goals=into_goals)

    def next(self) -> Event | None:
        try:
            event = next(self._events, None)
        except Exception as error:
            self.outcome = explained(error)
            return None
        if event:
            self.number += 1
        elif not self.run.was_interrupted and self.outcome is None:
            self.outcome = self.run.result
        return event

    def snapshot(self, event: Event) -> Snapshot:
        """Of the step just given."""
        return snapshot(self.number, event, self.run.grammar)
