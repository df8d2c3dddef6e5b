"""Opening, saving and recovering, so that no text is ever lost."""

from __future__ import annotations

import os
from contextlib import suppress
from functools import partial
from pathlib import Path

from engines.core.source import Diagnostic, GapideError, error_at
from engines.core.wording import listing, shortened
from gapide.commands.front import Front
from gapide.workbench.arguments import unquoted_name
from gapide.workbench.document import Document
from gapide.workbench.loading import find_grammar
from gapide.workbench.new_tests import new_test
from gapide.workbench.recovery import abandoned_files


class NotSaved(GapideError):
    """The person chose to leave a file as it is."""


async def new(front: Front, argument: str) -> None:
    if await front.may_leave():
        await open_document(front, Document.untitled())


async def load(front: Front, argument: str) -> None:
    if not argument:
        raise error_at(None, "give a file, or the name of a bundled grammar")
    name = os.path.expanduser(unquoted_name(argument))
    find_grammar(name)  # a slip in the name must not open an empty file
    document = Document.open(name)
    if await front.may_leave():
        await open_document(front, document)


async def open_document(front: Front, document: Document) -> None:
    front.recovery.forget()
    front.session.open(document)
    await front.show_document(is_another=True)


async def reload(front: Front, argument: str) -> None:
    main = front.session.document
    question = f"Drop the unsaved changes to {unsaved_names(main)}?"
    if not main.unsaved or await front.confirm(question, "Reload", in_a_script=True):
        for document in (main, *main.parts):
            front.session.set_text(document.read_again(), document)
        await front.show_document(is_another=False)


def unsaved_names(main: Document) -> str:
    return listing(each.name for each in main.unsaved or [main])


async def save(front: Front, argument: str) -> None:
    main = front.session.document
    path = Path(os.path.expanduser(unquoted_name(argument))) if argument else main.path
    is_only_for_parts = not argument and main.unsaved and not main.is_modified
    if path is None and not is_only_for_parts:
        raise error_at(None, "give a file name, as in :save mine.gg")
    saved = [await save_as(front, main, path)] if path and not is_only_for_parts else []
    front.say(f"Saved {listing([*saved, *await save_parts(front)])}.")


async def save_parts(front: Front) -> list[Path]:
    """The copy of a bundled part goes beside the main file, where the grammar looks for it first."""
    main, saved = front.session.document, []
    for part in [each for each in main.parts if each.is_modified]:
        path = part.path or Path(os.path.dirname(main.name), part.name)
        with suppress(OSError):  # saving says what is wrong
            path.parent.mkdir(exist_ok=True)
        saved.append(await save_as(front, part, path))
    return saved


async def save_as(front: Front, document: Document, path: Path) -> Path:
    if document.would_overwrite(path):
        trouble = f"{path} {'has changed on disk' if path == document.path else 'already exists'}"
        if not await front.confirm(f"{trouble}. Overwrite it?", "Overwrite", in_a_script=False):
            raise NotSaved([Diagnostic("error", f"{trouble}, so it was left alone")])
    document.save(path)
    front.recovery.update(front.session.document)
    return path


async def offer_recovery(front: Front) -> None:
    """A recovery file goes only once its text is safe elsewhere, or the person discards it."""
    document = front.session.document
    for left in (each for each in abandoned_files() if each.belongs_to(document)):
        if document.unsaved:
            return
        changes = left.changes_to(document)
        answer = bool(changes) and await front.should_recover(left)
        for each, text, base in changes if answer else ():
            each.take_base(base)
            front.session.set_text(text, each)
        if answer is not None and front.recovery.update(document):
            left.discard()


async def keep_test(front: Front, argument: str, with_readings: bool = False) -> None:
    attempt, subject = front.attempt(), front.session.subject
    edit = await front.run(partial(new_test, attempt, with_readings))
    if subject != front.session.subject:
        raise error_at(None, "the grammar or the sentence changed meanwhile, so no test was added")
    front.edit(edit)
    front.say(f"Added the test {shortened(edit.text.strip().removeprefix(':- '), 200)}")
