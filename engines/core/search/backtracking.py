"""A backtracking search and its tree: which step each one continues from, and what cuts remove.

Each step leaves its number on the trail, so backtracking restores the number of the step that it returns to.
"""

from __future__ import annotations

from collections.abc import Iterator

from engines.core.grammar.rules import Rule
from engines.core.logic.moments import Moment
from engines.core.logic.program import PrologState
from engines.core.logic.unify import Trail
from engines.core.search.engine import Search
from engines.core.search.events import Event, Kind, Pruned
from engines.core.search.settings import Task

_LEAVES = (Kind.FAIL, Kind.CYCLE, Kind.PARSE)


class _Footprint:
    __slots__ = ("branching", "earlier", "number")

    def __init__(self, branching: SearchTree, number: int) -> None:
        self.branching, self.number, self.earlier = branching, number, (branching.latest, branching.height)

    @property
    def ref(self) -> None:
        return None

    @ref.setter
    def ref(self, _: None) -> None:
        self.branching.latest, self.branching.height = self.earlier


class SearchTree:
    def __init__(self, trail: Trail) -> None:
        self._trail = trail
        self._pruned: list[Pruned] = []
        self.latest = self.height = 0  # the step that the next continues from, and the trail after it
        self._height_before = 0

    def numbered(self, events: Iterator[Event]) -> Iterator[Event]:
        for number, event in enumerate(events, 1):
            event.origin, self._height_before = self.latest, self.height
            if self._pruned:
                event.pruned, self._pruned = self._pruned, []
            if event.kind not in _LEAVES:
                self._trail.append(_Footprint(self, number))
                self.latest, self.height = number, len(self._trail)
            yield event

    def moment(self) -> Moment:
        """That of the step just given."""
        return Moment(self._trail, self._height_before)

    def prune(self, mark: int, what: str) -> None:
        """A cut has removed the alternative that would have undone the trail to `mark`."""
        footprints = (
            self._trail[at] for at in range(mark - 1, -1, -1) if type(self._trail[at]) is _Footprint
        )
        self._pruned.append(Pruned(next((each.number for each in footprints), 0), what))


class BacktrackingSearch(Search):
    """A listener may set `refuses` to make the step that it has just heard fail."""

    opening_kinds: frozenset[Kind]  # the steps that open a level of nesting
    closing_kind: Kind | None = None
    has_prologs_cuts = False
    refuses = False

    def __init__(self, task: Task, prolog: PrologState, listening: bool) -> None:
        super().__init__(task, prolog, listening)
        self.branching = SearchTree(prolog.trail) if listening else None
        self.pruning_rules: set[Rule] = set()  # those whose cuts removed an alternative

    def steps(self) -> Iterator[Event]:
        return self.branching.numbered(super().steps()) if self.branching else super().steps()

    def moment(self) -> Moment:
        assert self.branching
        return self.branching.moment()

    @property
    def cut_as_prolog(self) -> bool:
        return self.has_prologs_cuts and bool(self.pruning_rules) and self.grammar.analysis.is_ordinary_dcg

    def doubts(self) -> list[str]:
        if self.pruning_rules:
            effect = "as they do in Prolog" if self.cut_as_prolog else "so other parses may exist"
            self.doubt(f"Cuts on {{lines}} removed alternatives, {effect}.", self.pruning_rules)
        return super().doubts()
