"""The main screen. It keeps the panes in step with the session, and hands each command to a controller."""

from __future__ import annotations

import asyncio
from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any, ClassVar

from textual import events, on, work
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import Container, Horizontal, Vertical
from textual.screen import Screen
from textual.timer import Timer
from textual.widgets import Footer, Input, Label, OptionList, Select, Static

from engines.registry import AUTO, ENGINE_NAMES
from engines.results.result import REJECTED
from engines.run import chosen_engine
from engines.source import Span
from gapide.tui.background import in_background, started
from gapide.tui.bars import Prompt, SentenceBox, Timeline
from gapide.tui.chart_pane import ChartPane, EdgeList
from gapide.tui.controllers import Choosing, Editing, Explaining, Files, Stepping, Viewing
from gapide.tui.dialogs import complain, say
from gapide.tui.display import Display
from gapide.tui.editor import Editor
from gapide.tui.guard import Guarded
from gapide.tui.keys import bindings
from gapide.tui.ordering import OrderedKeysApp
from gapide.tui.panes import ListPane, Pane
from gapide.tui.result_pane import ResultPane
from gapide.workbench.attempt import Attempt
from gapide.workbench.commands import IDE, TOOLS, commands_of
from gapide.workbench.session import Session

_SECONDS_AFTER_LAST_KEY = 0.04
_SECONDS_BEFORE_TESTING = 0.1
_SECONDS_BEFORE_SHOWING_PROGRESS = 0.2
_SECONDS_FOR_A_TEST = 5
ENGINES = (AUTO, *ENGINE_NAMES)


class Workspace(Guarded, Screen[None]):
    app: OrderedKeysApp
    BINDINGS: ClassVar[list[BindingType]] = bindings()
    AUTO_FOCUS = ""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.editor = Editor(session)
        self.sentence = SentenceBox(session.sentence, session.options.chars)
        self._engine_shown = session.options.engine or AUTO
        names = [(name, name) for name in ENGINES]
        self.engine = Select(names, value=self._engine_shown, allow_blank=False, compact=True, id="engine")
        self.results, self.side, self.chart = ResultPane(), ListPane(), ChartPane()
        self.steps, self.twin = Pane("Steps", id="steps"), Pane("Steps", id="twin")
        self.status, self.timeline, self.verdict = Static(id="status"), Timeline(), Static(id="verdict")
        self.prompt = Prompt()
        self.panes = Display(self)
        self.stepping, self.files, self.explaining = Stepping(self), Files(self), Explaining(self)
        others = (Editing(self), Choosing(self), Viewing(self))
        self._controllers = (self.stepping, self.files, self.explaining, *others)
        self._pending_edit: Timer | None = None
        self.turn = asyncio.Lock()  # held while an attempt loads or its debugger moves

    def compose(self) -> ComposeResult:
        with Horizontal(id="controls"):
            yield from (Label("Sentence"), self.sentence, Label("Engine"), self.engine)
        with Vertical(id="panes"):
            yield Container(self.editor, self.results, self.side, id="upper")
            yield Horizontal(self.steps, self.twin, id="lower")
            yield self.chart
        yield self.prompt
        yield Horizontal(self.status, self.timeline, self.verdict, id="status-line")
        yield Footer(show_command_palette=False, compact=True)

    def on_mount(self) -> None:
        self.show_document()
        self.files.start_watching()

    def show_document(self) -> None:
        session = self.session
        self.editor.open(session.document)
        self.sentence.value = session.sentence or ""
        first_pane = self.steps if session.sentence else self.sentence
        self.set_focus(first_pane if session.document.text.strip() else self.editor)
        session.catch_up()
        self._run_attempt(session.attempt)
        if session.lesson:
            self.panes.open_list("lesson")

    def on_resize(self) -> None:
        self.panes.arrange()

    def on_descendant_focus(self) -> None:
        self.panes.arrange()

    def action_perform(self, name: str, argument: str = "") -> None:
        method = "do_" + name.replace("-", "_")
        controller = next((each for each in self._controllers if hasattr(each, method)), None)
        if controller:
            self.guarded(partial(getattr(controller, method), argument))
        elif commands_of(IDE)[name].group == TOOLS:
            self.guarded(partial(self.explaining.use_tool, name, argument))
        else:
            self.guarded(partial(self.stepping.move, name, argument))

    def guarded(self, action: Callable[[], Awaitable[Any] | None]) -> None:
        """Run it, or start it if it has to wait for something. Any fault becomes a message."""

        async def finish(waiting: Awaitable[Any]) -> None:
            try:
                await waiting
            except Exception as error:
                complain(self.app, error)

        try:
            if waiting := action():
                self.run_worker(finish(waiting))
        except Exception as error:
            complain(self.app, error)

    def say(self, text: str, severity: str = "information") -> None:
        say(self.app, text, severity)

    def follow_entry(self, action: Callable[[], object]) -> None:
        """Enter on a list's entry may lead into the grammar, but not if it ends a misplaced sentence."""
        if self.app.letters_typed > 1:
            self.say("To type a sentence, press F6. To choose this entry, press ↑ or ↓ first.", "warning")
        else:
            action()

    def edit_at(self, span: Span) -> None:
        self.editor.go_to(span)
        self.follow_entry(lambda: self.panes.focus(self.editor))

    def on_paste(self, event: events.Paste) -> None:
        """In a pane that takes no text, it can only be a sentence."""
        if not self.editor.has_focus:
            self.set_focus(self.sentence)
            self.sentence.select_all()
            self.sentence.paste(event.text)

    @on(Editor.Changed)
    @on(Input.Changed)
    def _note_edit(self) -> None:
        self.session.set_text(self.editor.text)
        if self.panes.view == "findings" and self.explaining.is_outdated and not self.side.has_focus:
            self.panes.put_list_away()
        if self._pending_edit:
            self._pending_edit.stop()
        self._pending_edit = self.set_timer(_SECONDS_AFTER_LAST_KEY, self.catch_up)

    @on(Input.Submitted)
    def _submit_sentence(self) -> None:
        self.catch_up()
        self.sentence.select_all()

    @on(Select.Changed)
    def _choose_engine(self) -> None:
        if self.engine.value != self._engine_shown:
            self.use_engine(str(self.engine.value))

    def use_engine(self, name: str) -> None:
        self.engine.value = self._engine_shown = name
        self.session.options = self.session.options._replace(engine=name)
        self.catch_up()

    @on(Editor.GutterClicked)
    def _toggle_breakpoint(self, event: Editor.GutterClicked) -> None:
        self.action_perform("toggle", str(event.line))

    @on(Timeline.Scrubbed)
    def _scrub(self, event: Timeline.Scrubbed) -> None:
        self.stepping.scrub(event.number)

    @on(EdgeList.Selected)
    @on(ResultPane.NodeSelected)
    def _show_selection(self) -> None:
        self.panes.show_selection()

    @on(ResultPane.MoreWanted)
    @work(exclusive=True, group="listing")
    async def _list_more(self) -> None:
        attempt, wanted = self.session.attempt, self.results.number + 1
        await in_background(lambda: attempt.list_more(4 * wanted))
        if attempt.result and wanted < len(attempt.result.parses):
            self.results.action_browse(wanted - self.results.number)

    @on(OptionList.OptionHighlighted, "#side")
    def _show_entry(self, event: OptionList.OptionHighlighted) -> None:
        if self.side.has_focus and (entry := self.side.entry) and entry.span:
            self.editor.mark_rule(entry.span, None)

    @on(OptionList.OptionSelected, "#side")
    def _choose_entry(self) -> None:
        if (entry := self.side.entry) and entry.command:
            self.action_perform(*entry.command)
        elif entry and entry.span:
            self.edit_at(entry.span)

    def catch_up(self) -> None:
        """Start a new attempt if anything has changed since the last."""
        session = self.session
        session.set_text(self.editor.text)
        if self.sentence.value != (session.sentence or ""):
            session.sentence = self.sentence.value
        if session.catch_up():
            self.explaining.stop_reasoning()
            self.stepping.pause()
            self._run_attempt(session.attempt)

    @work
    async def _run_attempt(self, attempt: Attempt) -> None:
        session = self.session
        async with self.turn:
            if attempt is session.attempt:
                await in_background(session.load)
        if attempt is not session.attempt:
            return
        self._show_grammar(attempt)
        await self.in_view(*(each.parse for each in session.attempts), show=self.panes.show)
        if attempt is session.attempt and attempt.run and attempt.run.result.status == REJECTED:
            await self.in_view(lambda: self.explaining.add_reason(attempt), show=self.panes.show_result)
        await asyncio.sleep(_SECONDS_BEFORE_TESTING)  # they would hold up the drawing of the result
        if attempt is session.attempt and (tests := session.tests):
            await self.in_view(lambda: tests.run(_SECONDS_FOR_A_TEST), show=self.panes.show_lists)
            self.stepping.prepare_soon()

    def _show_grammar(self, attempt: Attempt) -> None:
        if attempt.took_sample and not self.sentence.value:
            self.sentence.value = attempt.sentence or ""
            if self.sentence.has_focus:
                self.set_focus(self.steps)
        if grammar := attempt.grammar:
            self.engine.value = self._engine_shown = chosen_engine(grammar, self.session.options.engine)
            self.sentence.samples = list(dict.fromkeys(each.sentence for each in grammar.expectations))

    async def in_view(self, *jobs: Callable[[], object], show: Callable[[], None]) -> None:
        """Run jobs in the background, showing how they stand now and then. A quick one does not flicker."""
        running, attempt = {started(job) for job in jobs}, self.session.attempt
        while running:
            done, running = await asyncio.wait(running, timeout=_SECONDS_BEFORE_SHOWING_PROGRESS)
            for each in done:
                each.result()
            if attempt is self.session.attempt and self.is_mounted:
                show()
