"""A text area that shows one of a grammar's files at a time. Each keeps its cursor and its undo history."""

import os
from dataclasses import replace
from typing import ClassVar, NamedTuple

from textual.binding import Binding, BindingType
from textual.document._history import EditHistory
from textual.geometry import Offset
from textual.widgets import TextArea
from textual.widgets.text_area import Selection

from engines.core.source import Source, Span
from engines.core.wording import counted
from gapide.tui.crash_guard import Guarded
from gapide.tui.editor.lines import Lines, NewlineText, Place, UnwrappedLines
from gapide.tui.panes.text_and_lists import set_titles
from gapide.workbench.document import Document
from gapide.workbench.session import Edit, Session


class _PutAside(NamedTuple):
    text: str
    history: EditHistory
    selection: Selection
    scroll: Offset


class FileArea(Guarded, TextArea, inherit_bindings=False):
    BINDINGS: ClassVar[list[BindingType]] = [
        *(each for each in TextArea.BINDINGS if isinstance(each, Binding) and each.key not in ("f6", "f7")),
        Binding("ctrl+home", "go_to_start", show=False),
        Binding("ctrl+end", "go_to_end", show=False),
    ]

    def __init__(self, session: Session) -> None:
        self._session, self.shown = session, session.document
        self._agreed: str | None = None  # the text when it was last the same here and in the document
        self._aside: dict[Document, _PutAside] = {}
        super().__init__(soft_wrap=False, show_line_numbers=True, id="editor")
        self.cursor_blink = False

    def open(self, document: Document) -> None:
        """The main file of another grammar."""
        self.shown, self._agreed, self._aside = document, document.text, {}
        self.load_text(document.text)

    def show(self, document: Document) -> None:
        if document is self.shown:
            return
        self.agree_with_document()
        self._aside[self.shown] = _PutAside(self.text, self.history, self.selection, self.scroll_offset)
        unseen = _PutAside(document.file.text, replace(self.history), Selection(), Offset())
        self._agreed, self.history, selection, scroll = self._aside.pop(document, unseen)
        self.shown, self.selection = document, Selection()
        self._set_document(self._agreed, None)
        self.selection = selection
        self.scroll_to(*scroll, animate=False, immediate=True)
        self.agree_with_document()
        self.file_changes()
        self.show_titles()

    def file_changes(self) -> None:
        """Another is shown now."""

    def agree_with_document(self) -> None:
        """What was typed goes to the document. A change made elsewhere comes here, and can be undone."""
        if self._agreed is None:
            return
        if self.shown.text != self._agreed:
            self.make_edit(Edit(0, len(self.text), self.shown.text))
        self._agreed = self.text
        self._session.set_text(self.text, self.shown)

    def show_titles(self) -> None:
        main, shown = self._session.document, self.shown
        marks = " (unsaved)" * shown.is_modified + " (changed on disk)" * shown.has_conflict
        others = [each for each in main.unsaved if each is not shown]
        grammar = self._session.known_grammar
        hints = [f"{counted(len(others), 'other file')} unsaved"] * bool(others)
        hints += [f"{len(grammar.sources)} files: shift+F2"] if grammar and len(grammar.sources) > 1 else []
        folder = os.path.dirname(main.name)
        name = shown.name if shown is main or not folder else shown.name.removeprefix(folder + os.sep)
        set_titles(self, name + marks, ", ".join(hints))

    def _set_document(self, text: str, language: str | None) -> None:
        super()._set_document(NewlineText(text), language)
        self.document.__class__ = Lines  # Textual offers no way to choose these
        self.wrapped_document.__class__ = UnwrappedLines

    @property
    def offsets(self) -> list[int]:
        """Of the start and the end of the selection."""
        lines = self.document.lines
        return [sum(map(len, lines[:row])) + row + column for row, column in sorted(self.selection)]

    def is_at(self, span: Span) -> bool:
        return span.source.name == self.shown.name and self.cursor_location == places_of(span)[0]

    def go_to(self, span: Span) -> None:
        if document := self._session.document_of(span.source):
            self.show(document)
            self.move_cursor(places_of(span)[0], center=True)

    def select(self, start: int, end: int) -> None:
        self.selection = Selection(*places_of(Span(Source("", self.text), start, end)))
        self.scroll_cursor_visible(center=True)

    def make_edit(self, edit: Edit) -> None:
        """One that can be undone, and leaves the cursor where it was."""
        source, cursor = Source("", self.text), self.cursor_location
        self.history.checkpoint()
        self.replace(edit.text, *places_of(Span(source, edit.start, edit.end)))
        self.history.checkpoint()
        self.move_cursor(cursor)

    def action_go_to_start(self) -> None:
        self.move_cursor((0, 0))

    def action_go_to_end(self) -> None:
        self.move_cursor(self.document.end)


def places_of(span: Span) -> tuple[Place, Place]:
    (line, column), (last_line, last_column) = span.source.locate(span.start), span.source.locate(span.end)
    return (line - 1, column - 1), (last_line - 1, last_column - 1)
