"""Opening, saving and recovering, so that no text is ever lost."""

import os
from pathlib import Path

from engines.core.source import Diagnostic, GapideError, error_at
from gapide.commands.front import Front
from gapide.workbench.arguments import unquoted_name
from gapide.workbench.document import Document
from gapide.workbench.loading import find_grammar
from gapide.workbench.recovery import abandoned_files
from gapide.workbench.session import Edit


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
    document = front.session.document
    question = f"Drop the unsaved changes to {document.name}?"
    if not document.is_modified or await front.confirm(question, "Reload", in_a_script=True):
        replace_text(front, document.read_again())
        await front.show_document(is_another=False)


async def save(front: Front, argument: str) -> None:
    path = Path(os.path.expanduser(unquoted_name(argument))) if argument else front.session.document.path
    if path is None:
        raise error_at(None, "give a file name, as in :save mine.gg")
    await save_as(front, path)


async def save_as(front: Front, path: Path) -> None:
    document = front.session.document
    if document.would_overwrite(path):
        trouble = f"{path} {'has changed on disk' if path == document.path else 'already exists'}"
        if not await front.confirm(f"{trouble}. Overwrite it?", "Overwrite", in_a_script=False):
            raise NotSaved([Diagnostic("error", f"{trouble}, so it was left alone")])
    document.save(path)
    front.recovery.update(document)
    front.say(f"Saved {path}.")


async def offer_recovery(front: Front) -> None:
    """A recovery file goes only once its text is safe elsewhere, or the person discards it."""
    document = front.session.document
    for left in (each for each in abandoned_files() if each.belongs_to(document)):
        if document.is_modified:
            return
        answer = left.text != document.text and await front.should_recover(left)
        if answer:
            document.take_base(left.base)
            replace_text(front, left.text)
        if answer is not None and front.recovery.update(document):
            left.discard()


def replace_text(front: Front, text: str) -> None:
    """As an edit, so that it can be undone."""
    front.edit(Edit(0, len(front.session.document.text), text))


def keep_test(front: Front, argument: str) -> None:
    front.attempt()
    edit = front.session.new_test()
    front.edit(edit)
    front.say(f"Added the test {edit.text.strip().removeprefix(':- ')}")
