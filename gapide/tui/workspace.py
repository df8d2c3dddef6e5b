"""The main screen: what each key and each message from a widget leads to."""

from __future__ import annotations

from functools import partial
from typing import ClassVar

from textual import events, on, work
from textual.binding import BindingsMap, BindingType
from textual.timer import Timer
from textual.widgets import Input, OptionList, Select

from engines.core.search.settings import Settings
from engines.registry import ENGINE_NAMES
from gapide.commands.dispatch import FUNCTIONS, perform
from gapide.debugger.breakpoints import USAGE
from gapide.tui.background import in_background
from gapide.tui.editing import Editing
from gapide.tui.editor.editor import Editor
from gapide.tui.finding import Finding
from gapide.tui.front import IdeFront
from gapide.tui.inputs import Timeline
from gapide.tui.keys import bindings
from gapide.tui.live_screen import LiveScreen
from gapide.tui.pane_screen import ENGINES
from gapide.tui.panes.chart import EdgeList
from gapide.tui.panes.result import ResultPane
from gapide.tui.panes.standing import StackPane
from gapide.tui.path_input import PathSuggester
from gapide.tui.playback import Playback
from gapide.tui.viewing import Viewing
from gapide.tui.watching import Watching
from gapide.workbench.names import symbols_of
from gapide.workbench.session import Session

_SECONDS_AFTER_LAST_KEY = 0.002  # enough to take a burst of keys as one edit
_QUESTIONS = {
    "jump": ("Jump to step", ""),
    "break": ("Break at", USAGE),
    "start": ("Start symbol", "a nonterminal, or - for the grammar's own"),
    "set": ("Set", "KEY=VALUE, such as gaps=any"),
    "differ": ("Compare with", "the file of another grammar"),
    "growth": ("Family", "such as a^n b^n c^n, or i saw stars (with lenses)^n"),
    "export": ("Export to", "a file that ends in .svg, .dot, .tex, .txt or .html"),
}


class Workspace(LiveScreen):
    BINDINGS: ClassVar[list[BindingType]] = bindings()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.playback = playback = Playback(self)
        self.front = front = IdeFront(self, playback)
        self.watching = Watching(self, front)
        editing, finding, viewing = Editing(self), Finding(self, front), Viewing(self)
        self._pending_edit: Timer | None = None
        front.own = {
            "parse": front.parse,
            "play": playback.play,
            "faster": playback.faster,
            "slower": playback.slower,
            "stop": self._stop,
            "hint": lambda _: FUNCTIONS["lesson"](front, "hint"),
            "toggle": editing.toggle_breakpoint,
            "edit": finding.edit,
            "find": finding.find,
            "replace": finding.replace,
            "rules": finding.rules,
            "uses": finding.uses,
            "outline": finding.outline,
            "line": finding.line,
            "next-file": partial(finding.turn_file, 1),
            "previous-file": partial(finding.turn_file, -1),
            "comment": editing.comment,
            "complete": editing.complete,
            "sentence": viewing.sentence,
            "result": viewing.result,
            "stack": viewing.stack,
            "tree": viewing.tree_so_far,
            "made": playback.to_maker,
            "edges": viewing.edges,
            "notation": viewing.notation,
            "zoom": viewing.zoom,
            "theme": viewing.theme,
            "help": viewing.help,
            "palette": viewing.palette,
            "quit": self.watching.quit,
        }
        front.without_argument = {
            **{name: partial(self._ask_for_argument, name) for name in _QUESTIONS},
            **{
                name: partial(self.panes.open_list, name)
                for name in ("tests", "lesson", "search", "breakpoints")
            },
            "engine": self._use_next_engine,
            "beside": self._choose_second_engine,
            "undo": lambda: FUNCTIONS["undo"](front, "") if session.game else None,  # its key is backspace
            "load": front.pick_document,
            "save": front.save,
            "save-as": lambda: front.save(asks_name=True),
        }

    def action_perform(self, name: str, argument: str = "") -> None:
        self.guarded(partial(perform, self.front, name, argument))

    def _ask_for_argument(self, name: str) -> None:
        """An empty answer does nothing."""

        def answered(text: str) -> None:
            if text.strip():
                self.action_perform(name, text.strip())

        grammar, (label, hint) = self.session.known_grammar, _QUESTIONS[name]
        symbols = symbols_of(grammar) if grammar and name in ("start", "break") else ()
        self.prompt.ask(
            label, answered, hint, [f"{key}=" for key in Settings._fields] if name == "set" else symbols
        )
        if name in ("export", "differ"):
            self.prompt.input.suggester = PathSuggester()

    def _use_next_engine(self) -> None:
        self.action_perform("engine", ENGINES[(ENGINES.index(str(self.engine.value)) + 1) % len(ENGINES)])

    async def _choose_second_engine(self) -> None:
        others = [name for name in ENGINE_NAMES if name != self.session.attempt.engine]
        name = "" if self.session.second_engine else await self.choose("Show beside it", others)
        FUNCTIONS["beside"](self.front, name)

    def _stop(self, argument: str) -> None:
        if self.prompt.display:
            self.prompt.close()
        elif not self.front.stop_tool():
            self.playback.pause()
            self.session.stop()
            self.panes.is_zoomed = False
            self.panes.close_list() if self.side.has_focus and not self.session.game else self.panes.focus(
                self.steps
            )

    def attempt_begins(self) -> None:
        super().attempt_begins()
        self.playback.pause()

    def attempt_is_done(self) -> None:
        self.playback.prepare_soon()

    def on_mount(self) -> None:
        self.show_document()
        self.watching.start()

    def on_resize(self) -> None:
        self.panes.arrange()

    def on_descendant_focus(self, event: events.DescendantFocus) -> None:
        self.panes.arrange()
        self._bindings.key_to_bindings.update(BindingsMap(bindings(event.widget.id)).key_to_bindings)
        self.refresh_bindings()

    def on_paste(self, event: events.Paste) -> None:
        """In a pane that takes no text, it can only be a sentence."""
        if not self.editor.has_focus:
            self.set_focus(self.sentence)
            self.sentence.select_all()
            self.sentence.paste(event.text)

    @on(Editor.Changed)
    @on(Input.Changed)
    def _note_edit(self) -> None:
        self.editor.agree_with_document()
        if self.panes.view == "findings" and self.front.report_is_outdated and not self.side.has_focus:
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
        if self.engine.value != self.engine_shown:
            self.action_perform("engine", str(self.engine.value))

    @on(Editor.GutterClicked)
    def _toggle_breakpoint(self, event: Editor.GutterClicked) -> None:
        self.action_perform("toggle", str(event.line))

    @on(Timeline.Scrubbed)
    def _scrub(self, event: Timeline.Scrubbed) -> None:
        self.playback.scrub(event.number)

    @on(EdgeList.Selected)
    @on(ResultPane.NodeSelected)
    def _show_selection(self) -> None:
        self.panes.show_selection()

    @on(StackPane.Selected)
    def _show_level(self, event: StackPane.Selected) -> None:
        self.editor.mark_rule(event.level.span, event.level.at)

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
