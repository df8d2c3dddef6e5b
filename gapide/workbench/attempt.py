"""One go at the text of a grammar and a sentence. An edit to either starts a new one."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice
from time import monotonic

from engines.core.budget import Budget
from engines.core.files import any_changed
from engines.core.grammar.grammar import Grammar
from engines.core.results.result import Result
from engines.core.search.collector import Wanted
from engines.core.search.settings import resolve_settings
from engines.core.source import Diagnostic, GapideError, OtherFiles, error_at
from engines.run import Options, Run, chosen_engine
from gapide.debugger.breakpoints import Breakpoint
from gapide.debugger.games import Game, new_game
from gapide.debugger.replayer import after
from gapide.debugger.time_travel import Debugger
from gapide.faults import explained
from gapide.workbench.goal_output import GoalOutput
from gapide.workbench.loading import grammar_from_text
from gapide.workbench.query import MOST_ANSWERS, Query, is_query

_SECONDS_FOR_A_GAME_MOVE = 10
_SECONDS_OF_LOADING_SPARED = 1  # Esc also leaves the editor, which should not undo the last edit's result


class Attempt:
    """Call `load`, then `parse`. Both may be slow, and any thread may call `stop` or `close` meanwhile.

    A `sentence` of None is replaced by that of the grammar's first test. Clauses that the `earlier` grammar
    has too are not read again. `drafts` has the unsaved texts of the other files, and `saved_text` all the
    files as they are saved. A sentence that starts with `?-` is a query, and has `answers` for a result.
    """

    def __init__(
        self,
        name: str,
        text: str,
        sentence: str | None,
        options: Options,
        breakpoints: Sequence[Breakpoint] = (),
        grammar: Grammar | None = None,
        saved_text: str | None = None,
        earlier: Grammar | None = None,
        drafts: Mapping[str, str] | None = None,
        into_goals: bool = False,
        wanted: tuple[Wanted, ...] = (),
    ) -> None:
        self.starts_into_goals, self.wanted = into_goals, wanted
        self.answers: list[str] | None = None
        self._query: Query | None = None
        self.others = grammar.source.others if grammar else OtherFiles(drafts or {}, {})

        self._earlier = earlier
        self._saved_text = text if saved_text is None else saved_text
        self.name = name
        self.text = text
        self.sentence = sentence
        self.options = options
        self.grammar = grammar
        self.errors: Sequence[Diagnostic] = ()
        self.result: Result | None = None
        self.printed = GoalOutput()
        self.debugger: Debugger | None = None
        self.moves: deque[Callable[[Debugger], object]] = deque()
        self._breakpoints = breakpoints
        self._run: Run | None = None
        self._loading: tuple[Budget, float] | None = None  # and when it began
        self._is_closed = self._is_loaded = self.was_stopped_loading = False
        self.took_sample = self.was_cut_short = False

    @property
    def diagnostics(self) -> list[Diagnostic]:
        return [*self.errors, *(self.grammar.warnings if self.grammar else ())]

    @property
    def is_outdated(self) -> bool:
        """Whether one of the other files has changed, as it does when its error is repaired."""
        return any_changed(self.others.stamps)

    @property
    def run(self) -> Run | None:
        """The one that gave the result."""
        return self._run if self._run and self._run.result is self.result else None

    @property
    def engine(self) -> str:
        """The one that ran, as far as that is known."""
        if self.result:
            return self.result.engine
        chosen = self.options.engine
        return chosen_engine(self.grammar, chosen) if self.grammar else chosen or "auto"

    @property
    def tokens(self) -> Sequence[object]:
        return self._run.result.tokens if self._run else ()

    @property
    def is_query(self) -> bool:
        return is_query(self.sentence or "") and not self.options.chars

    @property
    def into_goals(self) -> bool:
        """Whether the steps of a sentence go into goals."""
        return self.debugger.into_goals if self.debugger and not self.is_query else self.starts_into_goals

    def _new_query(self, seconds: float, output: Callable[[str], object]) -> Query:
        assert self.grammar and self.sentence
        memory = resolve_settings(self.grammar, self.options.settings or {}).memory
        return Query(self.grammar, self.sentence.lstrip()[2:], Budget(seconds, memory), output)

    def _answer(self, query: Query) -> None:
        found: list[str] = []
        try:
            found.extend(islice(query.answers(), MOST_ANSWERS))
        except Exception as error:
            self.errors = explained(error).diagnostics
        self.answers = found

    def load(self) -> None:
        if self._is_loaded:
            return
        self._is_loaded = True
        try:
            grammar = self.grammar or self._read_grammar()
            grammar.refuse_new_errors(self._saved_text)
            self.grammar = grammar
            if self.sentence is None and grammar.expectations:
                self.sentence, self.took_sample = grammar.expectations[0].sentence, True
            if self.is_query:
                self._query = self._new_query(self.options.timeout, self.printed.add)
                replayed = partial(self._new_query, math.inf, lambda text: None)
                self.debugger = Debugger(replayed, self.options.timeout, self._breakpoints, into_goals=True)
            elif self.sentence and self.sentence.strip():
                self._run = Run(grammar, self.sentence, self.options, self.printed.add)
                self._run.wanted = self.wanted
                endless = self.options._replace(timeout=math.inf)  # the debugger times each move instead
                self.debugger = Debugger(
                    lambda: self._quiet_run(endless),
                    self.options.timeout,
                    self._breakpoints,
                    self.starts_into_goals,
                )
        except Exception as error:
            self.errors = explained(error).diagnostics

    def _read_grammar(self) -> Grammar:
        budget = self.options.loading_budget()
        self._loading = (budget, monotonic())
        if self._is_closed:
            budget.interrupt()
        try:
            return grammar_from_text(
                self.text, self.name, self.options, budget, earlier=self._earlier, others=self.others
            )
        finally:
            self._earlier = None
            self._loading, self.was_stopped_loading = None, budget.interrupted

    def parse(self) -> None:
        if self._query and self.answers is None and not self._is_closed:
            self._answer(self._query)
        if self._run is None or self.result:
            return
        if self._is_closed:
            self._run.interrupt()
        try:
            self.result = self._run.finish()
            self.was_cut_short = self._run.was_interrupted
        except Exception as error:
            self.errors = explained(error).diagnostics

    def so_far(self) -> Result | None:
        """The first parses, while the rest are being counted."""
        return self._run.so_far() if self._run and not self.errors else None

    def list_more(self, most: int) -> None:
        """Parse again, for a result that lists more of its parses."""
        self._run = self._quiet_run(self.options._replace(max_parses=most))
        self._run.wanted = self.wanted
        with suppress(GapideError):
            result = self._run.finish()
            if self.result and len(result.parses) > len(self.result.parses):
                self.result.parses = result.parses

    def new_game(self) -> Game:
        if self.debugger is None or self.is_query:
            raise error_at(None, "this needs a sentence, and a grammar without errors")
        settings = {**(self.options.settings or {}), "shortcuts": False}
        options = self.options._replace(
            engine=self.engine, settings=settings, timeout=_SECONDS_FOR_A_GAME_MOVE
        )
        return new_game(self.engine, lambda: self._quiet_run(options))

    def _quiet_run(self, options: Options) -> Run:
        assert self.grammar and self.sentence
        return Run(self.grammar, self.sentence, options, lambda text: None)

    def make_moves(self) -> None:
        self.load()
        while True:
            try:
                move = self.moves.popleft()
            except IndexError:  # testing first would race with `stop`
                return
            if self.debugger:
                move(self.debugger)

    def stop(self) -> None:
        self.moves.clear()
        if loading := self._loading:
            budget, began = loading
            wait = 0 if self._is_closed else began + _SECONDS_OF_LOADING_SPARED - monotonic()
            after(max(0, wait), budget.interrupt)
        if running := self._run or self._query:
            running.interrupt()
        if self.debugger:
            self.debugger.stop()

    def close(self) -> None:
        self._is_closed = True
        self.stop()
        if self.debugger:
            self.debugger.close()
