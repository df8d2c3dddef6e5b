"""Keeps the panes in step with the session: each change is loaded, parsed and tested in the background."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from textual import work

from engines.core.budget import collector_paused
from engines.core.grammar.grammar import Grammar
from engines.core.results.result import REJECTED
from engines.core.source import Span, error_at
from engines.run import chosen_engine
from gapide.tui.background import in_background
from gapide.tui.dialogs import Choice
from gapide.tui.display import Display
from gapide.tui.pane_screen import PaneScreen
from gapide.workbench.attempt import Attempt
from gapide.workbench.recent import note_recent
from gapide.workbench.session import Session

if TYPE_CHECKING:
    from gapide.tools.runner import Runner


_SECONDS_FOR_DRAWING, _SECONDS_BEFORE_TESTING = 0.04, 0.06
_SECONDS_BEFORE_SHOWING_PROGRESS = 0.2
_SECONDS_FOR_A_TEST = 5


class LiveScreen(PaneScreen):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.panes = Display(self)
        self.turn = asyncio.Lock()  # held while an attempt loads or its debugger moves
        self._reasoning: Runner | None = None
        self._awaits_sample = False  # so an empty box does not mean that the sentence was deleted

    def attempt_begins(self) -> None:
        if self._reasoning:
            self._reasoning.stop()

    def attempt_is_done(self) -> None:
        """Its parse and the grammar's tests have run."""

    def show_document(self) -> None:
        session = self.session
        self.editor.open(session.document)
        note_recent(session.document)

        self.sentence.value, self._awaits_sample = session.sentence or "", session.sentence is None

        first_pane = self.steps if session.sentence else self.sentence
        self.set_focus(first_pane if session.document.text.strip() else self.editor)
        session.catch_up()
        self._run_attempt(session.attempt)
        if session.lesson:
            self.panes.open_list("lesson")

    def catch_up(self) -> None:
        """Start a new attempt if anything has changed since the last."""
        session = self.session
        self.editor.agree_with_document()
        self._awaits_sample &= not self.sentence.value
        if self.sentence.value != (session.sentence or "") and not self._awaits_sample:
            session.sentence = self.sentence.value
        if session.catch_up():
            self.attempt_begins()
            self._run_attempt(session.attempt)

    @work
    async def _run_attempt(self, attempt: Attempt) -> None:
        session = self.session
        with collector_paused():  # it would walk through the new grammar before the result is shown
            async with self.turn:
                if attempt is session.attempt:
                    await in_background(session.load)
            if attempt is not session.attempt:
                return
            self._show_grammar(attempt)
            await self.in_view(*(each.parse for each in session.attempts), show=self.panes.show)
            await asyncio.sleep(_SECONDS_FOR_DRAWING)
        if attempt is session.attempt and attempt.run and attempt.run.result.status == REJECTED:
            await self.in_view(lambda: self._add_reason(attempt), show=self.panes.show_result)
        await asyncio.sleep(_SECONDS_BEFORE_TESTING)  # they would hold up the drawing of the result
        if attempt is session.attempt and (tests := session.tests):
            await self.in_view(lambda: tests.run(_SECONDS_FOR_A_TEST), show=self.panes.show_lists)
            self.attempt_is_done()

    def _add_reason(self, attempt: Attempt) -> None:
        from gapide.tools.runner import Runner  # the tools would slow the first screen down
        from gapide.tools.why.why import SECONDS_FOR_ONE_LINE, add_reason

        self._reasoning = Runner(SECONDS_FOR_ONE_LINE)
        if attempt.run:
            add_reason(attempt.run, self._reasoning)

    async def loaded_grammar(self) -> Grammar:
        """That of the text as it stands."""
        self.catch_up()
        attempt = self.session.attempt
        if attempt.grammar is None or attempt.grammar is not self.session.known_grammar:
            async with self.turn:
                await in_background(self.session.load)
        if attempt.grammar is None:
            raise error_at(None, "the grammar has errors; F3 goes to the first")
        return attempt.grammar

    async def choose(self, title: str, choices: Sequence[str]) -> str:
        """An empty text if nothing was chosen."""
        return await self.app.push_screen_wait(Choice(title, choices)) or ""

    def _show_grammar(self, attempt: Attempt) -> None:
        if self._awaits_sample and attempt.sentence and not self.sentence.value:
            self.sentence.value, self._awaits_sample = attempt.sentence, False
            if self.sentence.has_focus:
                self.set_focus(self.steps)
        if grammar := attempt.grammar:
            self.engine.value = self.engine_shown = chosen_engine(grammar, self.session.options.engine)
            self.sentence.samples = list(dict.fromkeys(each.sentence for each in grammar.expectations))

    async def in_view(self, *jobs: Callable[[], object], show: Callable[[], None]) -> None:
        """Run jobs in the background, showing how they stand now and then. A quick one does not flicker."""
        running, attempt = {in_background(job) for job in jobs}, self.session.attempt
        while running:
            done, running = await asyncio.wait(running, timeout=_SECONDS_BEFORE_SHOWING_PROGRESS)
            for each in done:
                each.result()
            if attempt is self.session.attempt and self.is_mounted:
                show()

    def follow_entry(self, action: Callable[[], object]) -> None:
        """Enter on a list's entry may lead into the grammar, but not if it ends a misplaced sentence."""
        if self.app.letters_typed > 1:
            self.say("To type a sentence, press F6. To choose this entry, press ↑ or ↓ first.", "warning")
        else:
            action()

    def edit_at(self, span: Span) -> None:
        self.editor.go_to(span)
        self.follow_entry(lambda: self.panes.focus(self.editor))
