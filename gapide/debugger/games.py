"""You be the parser: a student picks each move from the legal ones."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

from engines.core.logic.terms import copy
from engines.core.logic.unify import can_unify
from engines.core.results.result import LIMIT, UNSUPPORTED
from engines.core.search.backtracking import BacktrackingSearch
from engines.core.search.edge_table import Branch, ChartState, EdgeRow, EdgeTable
from engines.core.search.engine import Search
from engines.core.search.events import Event, Kind, Scene
from engines.core.search.marks import Mark
from engines.core.source import Span, error_at
from engines.core.wording import listing
from engines.run import Run
from engines.top_down.search import TopDown

ENGINES = ("top-down", "shift-reduce", "chart")
_MOST_MOVES, _MOST_EDGES, _MOST_STEPS_AHEAD = 60, 5000, 200_000
_MOVES = {
    "top-down": (Kind.TRY, Kind.MATCH, Kind.GAP, Kind.GOAL, Kind.CUT, Kind.REDUCE),
    "shift-reduce": (Kind.SHIFT, Kind.REDUCE),
}
_BOOKKEEPING = (Kind.REDUCE, Kind.CUT, Kind.GOAL)
YES = "A parse is still within reach."
NO = "No parse is within reach from here."
UNKNOWN = "The search is too large to tell."


class Move(NamedTuple):
    text: str
    span: Span | None


class Game(ABC):
    """`scene` is the present position. With no `moves` and no win, `obstacles` say why."""

    scene: Scene
    moves: list[Move]
    obstacles: list[str]
    is_won: bool

    def __init__(self, engine: str) -> None:
        self.engine = engine
        self.played: list[int] = []

    def play(self, number: int) -> None:
        """Moves count from 1."""
        if not 1 <= number <= len(self.moves):
            raise error_at(
                None, f"pick a move from 1 to {len(self.moves)}" if self.moves else "no move is left"
            )
        self.played.append(number - 1)
        self._update()

    def undo(self) -> None:
        del self.played[-1:]
        self._update()

    @abstractmethod
    def reach(self) -> str: ...

    @abstractmethod
    def _update(self) -> None: ...


def new_game(engine: str, new_run: Callable[[], Run]) -> Game:
    if engine not in ENGINES:
        raise error_at(None, f"you can be the parser for {listing(ENGINES, 'or')}, but not for {engine}")
    return (_ChartGame if engine == "chart" else _SearchGame)(engine, new_run)


def _check_supported(run: Run) -> None:
    if run.result.status == UNSUPPORTED:
        raise error_at(None, run.result.notes[-1])


def _let_engine_handle_left_recursion(search: Search, does: bool) -> None:
    """A student may expand a left-recursive rule like any other."""
    if isinstance(search, TopDown):
        search.handles_left_recursion = does


class _SearchGame(Game):
    """The engine itself is played: every step but the chosen one is made to fail."""

    def __init__(self, engine: str, new_run: Callable[[], Run]) -> None:
        super().__init__(engine)
        self._new_run = new_run
        self._path: list[list[int]] = [[]]  # each move with the forced steps after it
        self._update()

    def reach(self) -> str:
        run, events, _ = self._replay()
        if run.search:
            run.search.shortcuts = True
            _let_engine_handle_left_recursion(run.search, True)
        steps = 0
        for steps, event in enumerate(islice(events, _MOST_STEPS_AHEAD), 1):  # noqa: B007
            if event.kind is Kind.PARSE:
                return YES
        return UNKNOWN if steps == _MOST_STEPS_AHEAD or run.result.status == LIMIT else NO

    def _update(self) -> None:
        self._path = self._path[: len(self.played) + 1] + [
            [each] for each in self.played[len(self._path) - 1 :]
        ]
        for _ in range(_MOST_EDGES):
            kinds = self._list_moves()
            if self.engine != "top-down" or len(kinds) != 1 or kinds[0] not in _BOOKKEEPING:
                return
            self._path[-1].append(0)

    def _list_moves(self) -> list[Kind]:
        run, events, scene = self._replay()
        words = [Mark(f"[{token}]") for token in run.result.tokens]
        goal = f"{'Find' if self.engine == 'top-down' else 'Reduce the words to'} {run.result.start}."
        self.scene = scene or Scene(goal, (0, 0), words)
        self.moves, self.obstacles, self.is_won, kinds = [], [], False, []
        for event in islice(events, _MOST_STEPS_AHEAD):
            assert isinstance(run.search, BacktrackingSearch)
            if event.kind in _MOVES[self.engine]:
                self.moves.append(Move(_move_text(event), event.rule.span if event.rule else None))
                kinds.append(event.kind)
                run.search.refuses = True
            elif event.kind in (Kind.FAIL, Kind.CYCLE) and len(self.obstacles) < 5:
                self.obstacles.append(_text(event.scene()))
            self.is_won = event.kind is Kind.PARSE
            if self.is_won or len(kinds) == _MOST_MOVES:
                break
        _check_supported(run)
        return kinds

    def _replay(self) -> tuple[Run, Iterator[Event], Scene | None]:
        """The search just after the chosen steps, the steps that follow from there, and its scene."""
        run = self._new_run()
        run.prepare = partial(_let_engine_handle_left_recursion, does=False)
        events, scene, base = enumerate(run.events(), 1), None, 0
        path = [choice for move in self._path for choice in move]
        for at, choice in enumerate(path, 1):
            for base, event in events:  # noqa: B007
                assert isinstance(run.search, BacktrackingSearch)
                if event.kind in _MOVES[self.engine]:
                    if (choice := choice - 1) < 0:
                        scene = event.scene() if at == len(path) else None
                        break
                    run.search.refuses = True

        def following() -> Iterator[Event]:
            for _, event in events:
                if (event.origin or 0) < base:
                    return
                yield event

        return run, following(), scene and scene._replace(text=_text(scene))


def _text(scene: Scene) -> str:
    return scene.text.removeprefix("Back up. ")


def _move_text(event: Event) -> str:
    return f"Expand by {event.rule.text}" if event.kind is Kind.TRY and event.rule else _text(event.scene())


class _ChartGame(Game, EdgeTable):
    """The full chart is filled once. An edge may be added when the parents of one of its ways are there."""

    def __init__(self, engine: str, new_run: Callable[[], Run]) -> None:
        super().__init__(engine)
        run, self._ways, self._goals = new_run(), list[EdgeRow](), set[int]()
        self._table: EdgeTable | None = None
        for event in run.events():
            chart = event.scene().chart
            self._table = chart.table if chart else self._table
            if chart and (row := chart.current):
                self._ways.append(row)
                stretch = (row.start.position, row.end.position)
                is_whole = stretch == (0, len(run.task.words)) and row.label == "nil"
                symbols = event.facts().symbols if is_whole and row.rule else ()
                if any(can_unify(copy(start), each) for start in run.task.starts for each in symbols):
                    self._goals.add(row.number)
            if len(self._ways) > _MOST_EDGES:
                raise error_at(None, f"the chart has over {_MOST_EDGES:,} edges; try a shorter sentence")
        _check_supported(run)
        self._words = [row for row in self._ways if row.rule is None and not row.procedure]
        self._goal = f"Make an edge of {run.result.start} over the whole sentence."
        self._update()

    def reach(self) -> str:
        """No move does any harm, since edges are only added."""
        return YES if self._goals else NO

    def _update(self) -> None:
        self._rows = list(self._words)
        for choice in self.played:
            self._rows.append(self._legal()[choice])
        self.is_won = any(row.number in self._goals for row in self._rows)
        rows = [self._renumbered(row, len(self._rows) + 1) for row in self._legal()[:_MOST_MOVES]]
        self.moves = [Move(_edge_text(row), row.rule.span if row.rule else None) for row in rows]
        self.obstacles = ["No procedure makes a new edge."]
        last = self.row(len(self._rows)) if self.played else None
        chart = ChartState(self, len(self._rows), last) if self._table else None
        self.scene = Scene(_edge_text(last) if last else self._goal, (0, 0), (), chart=chart)

    def _legal(self) -> list[EdgeRow]:
        present = {row.number for row in self._rows}
        return [row for row in self._ways if row.number not in present and present.issuperset(row.parents)]

    def _renumbered(self, row: EdgeRow, number: int) -> EdgeRow:
        numbers = {each.number: at for at, each in enumerate(self._rows, 1)}
        return row._replace(number=number, parents=tuple(numbers[parent] for parent in row.parents))

    @property
    def length(self) -> int:
        return len(self._words)

    def word(self, position: int) -> str:
        assert self._table
        return self._table.word(position)

    def row(self, number: int) -> EdgeRow:
        return self._renumbered(self._rows[number - 1], number)

    def tree(self, number: int) -> Branch:
        assert self._table
        return self._table.tree(self._rows[number - 1].number)


def _edge_text(row: EdgeRow) -> str:
    return f"Add {row.dotted} from {row.start} to {row.end}" + f", by procedure {row.origin}" * bool(
        row.procedure
    )
