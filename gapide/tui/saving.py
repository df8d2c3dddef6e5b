"""The questions around saving and quitting. Call these from a worker, since they wait for answers."""

from __future__ import annotations

import os
from pathlib import Path

from textual.app import App

from engines.source import GapideError
from gapide.tui.dialogs import FileName, Question
from gapide.workbench.document import Document


async def save(app: App[None], document: Document) -> bool:
    """Whether the document was saved. If it cannot be, another name is asked for."""
    path, suggestion = document.path, f"{document.name}.gg"
    while True:
        if path is None:
            name = await app.push_screen_wait(FileName(suggestion))
            if name is None:
                return False
            path = Path(os.path.expanduser(name))
        if document.would_overwrite(path) and not await _may_overwrite(app, document, path):
            return False
        try:
            document.save(path)
            return True
        except GapideError as error:
            app.notify(error.diagnostics[0].message, severity="error", markup=False)
            path, suggestion = None, str(path)


async def may_quit(app: App[None], document: Document) -> bool:
    if not document.is_modified:
        return True
    answer = await app.push_screen_wait(
        Question(f"{document.name} has unsaved changes.", ["Save", "Discard", "Cancel"])
    )
    return answer == "Discard" or (answer == "Save" and await save(app, document))


async def _may_overwrite(app: App[None], document: Document, path: Path) -> bool:
    trouble = "has changed on disk since it was opened" if path == document.path else "already exists"
    return await app.push_screen_wait(Question(f"{path} {trouble}.", ["Cancel", "Overwrite"])) == "Overwrite"
