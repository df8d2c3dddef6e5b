"""One run of a search, played forwards."""

from engines.core.results.result import Result
from engines.core.search.events import Event
from engines.core.source import GapideError
from engines.run import Run
from gapide.faults import explained


class Replay:
    """`number` is that of the last step given. `outcome` is set at the end, unless it was given up."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.number = 0
        self.outcome: Result | GapideError | None = None
        self._events = run.events(clock_stops=False)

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
