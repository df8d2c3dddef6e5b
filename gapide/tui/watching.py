"""Keeps the recovery file up to date, and notices when a grammar's files change on disk."""

from gapide.commands.files import offer_recovery, replace_text
from gapide.commands.front import Front
from gapide.tui.controller import Controller
from gapide.tui.live_screen import LiveScreen

_SECONDS_BETWEEN_LOOKS = 0.4


class Watching(Controller):
    def __init__(self, screen: LiveScreen, front: Front) -> None:
        super().__init__(screen)
        self._front, self.recovery = front, front.recovery
        self._has_warned = self._has_quit = False

    def start(self) -> None:
        self.screen.set_interval(_SECONDS_BETWEEN_LOOKS, self._look)
        self.screen.guarded(lambda: offer_recovery(self._front))

    async def quit(self, argument: str) -> None:
        """The REPL keeps the text, if that is where the IDE was opened from."""
        self.screen.catch_up()
        if self.session.outlives_ide or await self._front.may_leave():
            self._has_quit = True
            self.recovery.forget()
            self.screen.app.exit()

    def leave(self) -> None:
        if not self._has_quit:
            self.recovery.update(self.session.document)
        self.recovery.release()

    def _reload(self) -> None:
        self.screen.panes.has_conflict = False
        replace_text(self._front, self.session.document.read_again())

    def _look(self) -> None:
        document = self.session.document
        if self._has_quit:
            return
        if not self.recovery.update(document) and not self._has_warned:
            self._has_warned = True
            self.screen.say("No copy of the unsaved text can be kept, so save often.", "warning")
        if (grammar := self.session.attempt.grammar) and grammar.is_outdated:
            self.screen.catch_up()
        if document.on_disk() is None:
            return
        if document.is_modified:
            self.screen.panes.has_conflict = True
            self.screen.say(
                f"{document.name} has changed on disk. Saving will ask, and the action reload takes it.",
                "warning",
            )
            self.screen.panes.show_status()
        else:
            self.screen.guarded(self._reload)
            self.screen.say(f"{document.name} has changed on disk, and was read again.")
