"""Depth-first search over sentential forms, in either direction.

It cuts off cycles. With shortcuts it also skips a state that is known to fail, and one that another
order of the same steps has reached before.
"""

from abc import abstractmethod
from collections.abc import Hashable, Iterator
from typing import Generic, Protocol, TypeVar

from engines.core.grammar.rules import Rule
from engines.core.logic.terms import Term
from engines.core.search.backtracking import BacktrackingSearch
from engines.core.search.events import Event, Kind, Scene
from engines.core.search.loop_check import find_cycle


class State(Protocol):
    @property
    def rule(self) -> Rule | None:
        """The rule that led here, or None if the form did not change."""

    def shape(self) -> Hashable:
        """Equal for forms that differ at most in arguments."""

    def terms(self) -> Term:
        """One term that holds the form's."""

    def keys(self) -> tuple[Hashable, Hashable] | None:
        """One key for all that decides the state's future, and one that adds its past. None if too costly."""


S = TypeVar("S", bound=State)


class _Visit(Generic[S]):
    __slots__ = ("arrivals", "depends_on", "keys", "moves", "shape", "state")

    def __init__(self, state: S, moves: Iterator[S | Event], arrivals: int, depth: int) -> None:
        self.state = state
        self.moves = moves
        self.arrivals = arrivals
        self.shape: Hashable = None
        self.keys: tuple[Hashable, Hashable] | None = None
        # A failure that rests on a cycle through an earlier state is not this state's own.
        self.depends_on = depth


class FormSearch(BacktrackingSearch, Generic[S]):
    variants_repeat = True
    opening_kinds = frozenset([Kind.SHIFT, Kind.REDUCE, Kind.REWRITE])

    @abstractmethod
    def first_states(self) -> Iterator[S]: ...

    @abstractmethod
    def moves(self, state: S) -> Iterator[S | Event]:
        """Each next state, with its bindings in place. Adds to `arrivals` if the state is a finished one."""

    @abstractmethod
    def scene(self, state: S, text: str) -> Scene: ...

    def explore(self) -> Iterator[Event]:
        self.arrivals = 0
        self._path: list[_Visit[S]] = []
        self._depths_by_shape: dict[Hashable, list[int]] = {}
        self._dead: set[Hashable] = set()
        self._explored: set[Hashable] = set()
        for first in self.first_states():
            yield from self._enter(first)
            yield from self._search()

    def _search(self) -> Iterator[Event]:
        path, check = self._path, self.prolog.budget.check
        returned = False
        while path:
            check()
            visit = path[-1]
            move = next(visit.moves, None)
            if move is None:
                self._leave()
                returned = True
            elif isinstance(move, Event):
                if returned and not move.in_goal:
                    move, returned = move.after_backtracking(), False
                yield move
            elif self.refuses:
                self.refuses = False
            else:
                yield from self._enter(move)

    def _enter(self, state: S) -> tuple[Event, ...]:
        depth = len(self._path)
        visit = _Visit(state, self.moves(state), self.arrivals, depth)
        if self.shortcuts and not self.prolog.has_hidden_state:
            visit.keys = state.keys()
        if state.rule or not depth:
            visit.shape = state.shape()
            if (events := self._cut_off_cycle(visit)) is not None:
                return events
        if visit.keys and (visit.keys[0] in self._dead or visit.keys[1] in self._explored):
            self.arrivals += visit.keys[0] not in self._dead
            return self.tell(Kind.FAIL, None, lambda: self.scene(state, "This has been searched before."))
        if visit.shape is not None:
            self._depths_by_shape.setdefault(visit.shape, []).append(depth)
        self._path.append(visit)
        return ()

    def _cut_off_cycle(self, visit: _Visit[S]) -> tuple[Event, ...] | None:
        state, path = visit.state, self._path
        depths = self._depths_by_shape.get(visit.shape)
        if not depths:
            return None
        earlier = [path[depth].state.terms() for depth in depths]
        cycle = find_cycle(state.terms(), earlier, self.task.settings.laps, self.variants_repeat)
        if cycle is None:
            return None
        rules = [each.state.rule for each in (*path[depths[0] + 1 :], visit)]
        self.doubt(cycle.value, filter(None, rules))
        path[-1].depends_on = min(path[-1].depends_on, depths[0])
        return self.tell(Kind.CYCLE, state.rule, lambda: self.scene(state, cycle.explanation))

    def _leave(self) -> None:
        path = self._path
        visit = path.pop()
        if visit.shape is not None:
            depths = self._depths_by_shape[visit.shape]
            depths.pop()
            if not depths:
                del self._depths_by_shape[visit.shape]
        if visit.depends_on < len(path):
            path[-1].depends_on = min(path[-1].depends_on, visit.depends_on)
        elif visit.keys and self.arrivals == visit.arrivals:
            self._dead.add(visit.keys[0])
        elif visit.keys and self.finds_duplicates:
            self._explored.add(visit.keys[1])
