"""The application: it opens the picker or the workspace."""

import gc
import sys
from collections.abc import Iterable
from functools import partial
from time import monotonic
from typing import Any

import textual.screen
from textual.app import SystemCommand
from textual.markup import escape
from textual.screen import Screen
from textual.worker import WorkerFailed

from gapide.commands.table import IDE, commands_of
from gapide.render.chart import notation
from gapide.theming import Theme, starting_theme
from gapide.tui.colours import apply_theme
from gapide.tui.crash_guard import GuardedHandlers
from gapide.tui.dialogs import complain, say
from gapide.tui.key_order import OrderedKeysApp
from gapide.tui.keys import key_text
from gapide.tui.pane_screen import ENGINES
from gapide.tui.picker import Picker
from gapide.tui.workspace import Workspace
from gapide.workbench.document import Document
from gapide.workbench.session import Session

# Searches run in threads, and the screen waits this long for its turn each time that it gives one up.
_SECONDS_BETWEEN_THREAD_SWITCHES = 0.0005
_SECONDS_BETWEEN_EQUAL_FAULTS = 2  # showing one draws the screen again, which may be what fails
_OBJECTS_BETWEEN_COLLECTIONS = 20_000  # with the usual 700, a full collection holds up every few keys


# Textual draws at the next tick of a timer, which rests while nothing changes. A step should not wait for it.
vars(textual.screen)["UPDATE_PERIOD"] = 1 / 250


class Ide(GuardedHandlers, OrderedKeysApp):
    """With `picks`, the session's document is only a stand-in, and the picker comes first."""

    TITLE = "gapide"
    CSS_PATH = "ide.tcss"

    def __init__(self, session: Session, picks: bool = False, theme: Theme | None = None) -> None:
        super().__init__()
        self._session = session
        self._picks = picks
        theme, self._warning = (theme, "") if theme else starting_theme(None)
        apply_theme(self, theme)
        self.workspace: Workspace | None = None
        self.fatal_error: Exception | None = None
        self._last_fault = ("", 0.0)
        self._switch_interval, self._thresholds = sys.getswitchinterval(), gc.get_threshold()

    def on_mount(self) -> None:
        sys.setswitchinterval(_SECONDS_BETWEEN_THREAD_SWITCHES)
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        if self._picks:
            self.push_screen(Picker(), self._open_picked)
        else:
            self._open_picked(self._session.document)
        if self._warning:
            self.notify(self._warning, severity="warning", markup=False)

    def on_unmount(self) -> None:
        """However the IDE ends, text that was neither saved nor discarded can be recovered."""
        sys.setswitchinterval(self._switch_interval)
        gc.set_threshold(*self._thresholds)
        notation.is_dotted = True  # the REPL has no key to change it back

        self._session.stop() if self._session.outlives_ide else self._session.close()
        if self.workspace:
            self.workspace.watching.leave()

    def _handle_exception(self, error: Exception) -> None:
        """Textual sends here whatever a handler, a timer or a worker raises, and would then exit."""
        error = (
            error.error if isinstance(error, WorkerFailed) and isinstance(error.error, Exception) else error
        )
        if not (self.is_running and self.screen_stack[1:]):  # there is no screen to say it on
            self.fatal_error = error
            self.exit()
        elif repr(error) != self._last_fault[0] or monotonic() > self._last_fault[1]:
            self._last_fault = (repr(error), monotonic() + _SECONDS_BETWEEN_EQUAL_FAULTS)
            complain(self, error)

    def _open_picked(self, document: Document | None) -> None:
        if document is None:
            self.exit()
        else:
            self._session.document = document
            self.workspace = Workspace(self._session)
            self.push_screen(self.workspace)

    def action_help_quit(self) -> None:
        """Textual calls this for Ctrl-C, where there is nothing to copy."""
        say(self, "ctrl+q quits, and Esc stops a search.")

    async def action_quit(self) -> None:
        """Textual binds this to ctrl+q everywhere. It must not lose unsaved text."""
        if self.workspace is None:
            self.exit()
            return
        while self.screen is not self.workspace:
            await self.screen.dismiss()
        self.workspace.action_perform("quit")

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        if isinstance(screen, Workspace):
            for command in commands_of(IDE).values():
                keys = ", ".join(filter(None, [key_text(command), command.letter]))
                title = command.name + f" ({command.footer.lower()})" * (
                    command.footer.lower() not in ("", command.name)
                )
                if command.name != "palette":
                    about = escape(command.help + f": {keys}" * bool(keys))
                    yield SystemCommand(title, about, partial(screen.action_perform, command.name))
            for name in ENGINES:
                yield SystemCommand(
                    f"use {name}", "Switch to this engine", partial(screen.action_perform, "engine", name)
                )
