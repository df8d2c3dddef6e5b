"""Keeps the recovery file up to date, and notices when a grammar's files change on disk."""

from gapide.tui.controller import Controller
from gapide.tui.front import IdeFront
from gapide.tui.live_screen import LiveScreen
from gapide.workbench.document import Document

_SECONDS_BETWEEN_LOOKS = 0.4


class Watching(Controller):
    def __init__(self, screen: LiveScreen, front: IdeFront) -> None:
        super().__init__(screen)
        self._front, self.recovery = front, front.recovery
        self._has_warned = self._has_quit = False

    def start(self) -> None:
        self.screen.set_interval(_SECONDS_BETWEEN_LOOKS, self._look)
        self.screen.guarded(self._front.offer_recovery)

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

    def _reload(self, document: Document) -> None:
        self.session.set_text(document.read_again(), document)
        self.screen.catch_up()

    def _look(self) -> None:
        document = self.session.document
        if self._has_quit:
            return
        if not self.recovery.update(document) and not self._has_warned:
            self._has_warned = True
            self.screen.say("No copy of the unsaved text can be kept, so save often.", "warning")
        for each in (document, *document.parts):
            self._look_at(each)
        if self.session.attempt.is_outdated:
            self.screen.catch_up()

    def _look_at(self, document: Document) -> None:
        if document.on_disk() is None:
            return
        self.screen.editor.agree_with_document()
        if document.is_modified:
            document.has_conflict = True
            self.screen.say(
                f"{document.name} has changed on disk. Saving will ask, and the action reload takes it.",
                "warning",
            )
            self.screen.panes.show_status()
        else:
            self.screen.guarded(lambda: self._reload(document))
            self.screen.say(f"{document.name} has changed on disk, and was read again.")
