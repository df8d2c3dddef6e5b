"""Opening, saving and quitting, so that no text is ever lost."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING

from engines.source import GapideError
from gapide.tui.controllers.base import Controller
from gapide.tui.dialogs import FileName, Question, complain
from gapide.tui.picker import Picker
from gapide.workbench.document import Document
from gapide.workbench.recovery import Recovery, orphans
from gapide.workbench.session import Edit

if TYPE_CHECKING:
    from gapide.tui.workspace import Workspace

_SECONDS_BETWEEN_LOOKS = 0.4


class Files(Controller):
    """`has_conflict` says that both the file and the text have changed."""

    def __init__(self, screen: Workspace) -> None:
        super().__init__(screen)
        self.recovery = Recovery()
        self.has_conflict = self._has_warned = self._has_quit = False

    def start_watching(self) -> None:
        self.screen.set_interval(_SECONDS_BETWEEN_LOOKS, self._look)
        self.screen.guarded(self._offer_recovery)

    def leave(self) -> None:
        if not self._has_quit:
            self.recovery.update(self.session.document)
        self.recovery.release()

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
            self.has_conflict = True
            self.screen.say(
                f"{document.name} has changed on disk. Saving will ask, and the action reload takes it.",
                "warning",
            )
            self.screen.panes.show_status()
        else:
            self.screen.guarded(self._reload)
            self.screen.say(f"{document.name} has changed on disk, and was read again.")

    async def _offer_recovery(self) -> None:
        document = self.session.document
        for orphan in (each for each in orphans() if each.belongs_to(document)):
            if orphan.text != document.text:
                question = f"{document.name} had unsaved changes when gapide last stopped."
                question += orphan.warning_for(document)
                answer = await self._ask(question, "Recover", "Discard", "Ask next time")
                if answer not in ("Recover", "Discard"):
                    return
                if answer == "Recover":
                    self.has_conflict = bool(orphan.warning_for(document))
                    document.take_base(orphan.base)
                    self._replace_text(orphan.text)
                    if not self.recovery.update(document):
                        return
            orphan.discard()
            if document.is_modified:
                return

    def _replace_text(self, text: str) -> None:
        """As an edit, so that it can be undone."""
        self.screen.editor.make_edit(Edit(0, len(self.screen.editor.text), text))
        self.screen.catch_up()

    def _reload(self) -> None:
        self._replace_text(self.session.document.read_again())
        self.has_conflict = False
        self.screen.panes.show_status()

    async def do_reload(self, argument: str) -> None:
        document = self.session.document
        if (
            not document.is_modified
            or await self._ask(f"Drop your changes to {document.name}?", "Cancel", "Reload") == "Reload"
        ):
            self._reload()

    async def do_new(self, argument: str) -> None:
        if await self._may_leave():
            await self._open(Document.untitled())

    async def do_load(self, argument: str) -> None:
        if await self._may_leave() and (document := await self.screen.app.push_screen_wait(Picker())):
            await self._open(document)

    async def _open(self, document: Document) -> None:
        self.recovery.forget()
        self.has_conflict = False
        self.session.open(document)
        self.screen.panes.close_list()
        self.screen.show_document()
        await self._offer_recovery()

    async def do_save(self, argument: str) -> None:
        await self._save(self.session.document.path)

    async def do_save_as(self, argument: str) -> None:
        await self._save(None)

    async def do_quit(self, argument: str) -> None:
        """The REPL keeps the text, if that is where the IDE was opened from."""
        self.screen.catch_up()
        if self.session.outlives_ide or await self._may_leave():
            self._has_quit = True
            self.recovery.forget()
            self.screen.app.exit()

    async def _save(self, path: Path | None) -> bool:
        """Whether the document was saved. If it cannot be, another name is asked for."""
        self.screen.catch_up()
        document = self.session.document
        suggestion = str(document.path or f"{document.name}.gg")
        while True:
            if path is None:
                name = await self.screen.app.push_screen_wait(FileName("Save as", suggestion))
                if name is None:
                    return False
                path = Path(os.path.expanduser(name))
            if document.would_overwrite(path):
                trouble = (
                    "has changed on disk since it was opened" if path == document.path else "already exists"
                )
                if await self._ask(f"{path} {trouble}.", "Cancel", "Overwrite") != "Overwrite":
                    return False
            try:
                document.save(path)
                break
            except GapideError as error:
                complain(self.screen.app, error)
                path, suggestion = None, str(path)
        self.has_conflict = False
        self.recovery.update(document)
        self.screen.say(f"Saved {document.name}")
        self.screen.catch_up()
        self.screen.panes.show_status()
        return True

    async def _may_leave(self) -> bool:
        self.screen.catch_up()
        document = self.session.document
        if not document.is_modified:
            return True
        answer = await self._ask(f"{document.name} has unsaved changes.", "Save", "Discard", "Cancel")
        return answer == "Discard" or (answer == "Save" and await self._save(document.path))

    async def _ask(self, question: str, *answers: str) -> str | None:
        return await self.screen.app.push_screen_wait(Question(question, answers))
