"""The application: it opens the picker or the workspace."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from typing import Any

from textual.app import SystemCommand
from textual.screen import Screen

from engines.files import TextFile
from engines.run import Options
from gapide.tui.dialogs import NEW_GRAMMAR, Picker
from gapide.tui.keys import COMMANDS
from gapide.tui.ordering import OrderedKeysApp
from gapide.tui.palette import app_theme
from gapide.tui.workspace import ENGINES, Workspace
from gapide.workbench.document import Document


class Ide(OrderedKeysApp):
    TITLE = "gapide"
    CSS_PATH = "ide.tcss"

    def __init__(self, document: Document | None, sentence: str | None, options: Options) -> None:
        super().__init__()
        self._document = document
        self._sentence = sentence
        self._options = options
        self.workspace: Workspace | None = None

    def on_mount(self) -> None:
        self.register_theme(theme := app_theme())
        self.theme = theme.name
        if self._document:
            self._open(self._document)
        else:
            self.push_screen(Picker(), self._open_picked)

    def _open_picked(self, name: str | None) -> None:
        if name is None:
            self.exit()
        else:
            self._open(
                Document("untitled", None, TextFile("")) if name == NEW_GRAMMAR else Document.bundled(name)
            )

    def _open(self, document: Document) -> None:
        self.workspace = Workspace(document, self._sentence, self._options)
        self.push_screen(self.workspace)

    async def action_quit(self) -> None:
        """Textual binds this to ctrl+q everywhere. It must not lose unsaved text."""
        if self.workspace is None:
            self.exit()
            return
        if self.screen is not self.workspace:
            await self.screen.dismiss()
        self.workspace.action_leave()

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        if isinstance(screen, Workspace):
            for command in COMMANDS:
                if command.action != "palette":
                    yield SystemCommand(
                        command.title, command.help, partial(screen.run_action, command.action)
                    )
            for name in ENGINES:
                yield SystemCommand(f"Use {name}", "Switch to this engine", partial(screen.use_engine, name))
