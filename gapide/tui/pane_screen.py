"""The widgets of the main screen."""

from collections.abc import Awaitable, Callable
from typing import Any

from textual.app import ComposeResult
from textual.containers import Container, Horizontal, Vertical
from textual.screen import Screen
from textual.widgets import Footer, Label, Select, Static

from engines.registry import AUTO, ENGINE_NAMES
from gapide.commands.front import Waiting
from gapide.tui.crash_guard import Guarded
from gapide.tui.dialogs import complain, say
from gapide.tui.editor.editor import Editor
from gapide.tui.inputs import Prompt, SentenceBox, Timeline
from gapide.tui.key_order import OrderedKeysApp
from gapide.tui.panes.chart import ChartPane
from gapide.tui.panes.result import ResultPane
from gapide.tui.panes.standing import PartialPane, StackPane
from gapide.tui.panes.text_and_lists import ListPane, Pane
from gapide.workbench.session import Session

ENGINES = (AUTO, *ENGINE_NAMES)


class PaneScreen(Guarded, Screen[None]):
    app: OrderedKeysApp
    AUTO_FOCUS = ""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.editor = Editor(session)
        self.sentence = SentenceBox(session.sentence, session.options.chars)
        self.engine_shown = session.options.engine or AUTO
        names = [(name, name) for name in ENGINES]
        self.engine = Select(names, value=self.engine_shown, allow_blank=False, compact=True, id="engine")
        self.results, self.side, self.chart = ResultPane(), ListPane(), ChartPane()
        self.steps, self.second = Pane("Steps", id="steps"), Pane("Steps", id="second")
        self.stack, self.partial = StackPane(), PartialPane()
        self.status, self.timeline, self.verdict = Static(id="status"), Timeline(), Static(id="verdict")
        self.prompt = Prompt()

    def compose(self) -> ComposeResult:
        with Horizontal(id="controls"):
            yield from (Label("Sentence"), self.sentence, Label("Engine"), self.engine)
        with Vertical(id="panes"):
            yield Container(self.editor, self.results, self.partial, self.side, id="upper")
            yield Horizontal(self.steps, self.second, self.stack, id="lower")
            yield self.chart
        yield self.prompt
        yield Horizontal(self.status, self.timeline, self.verdict, id="status-line")
        yield Footer(show_command_palette=False, compact=True)

    def guarded(self, action: Callable[[], Waiting]) -> None:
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
