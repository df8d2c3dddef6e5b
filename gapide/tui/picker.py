"""The screen for choosing what to open."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import ClassVar, NamedTuple

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.screen import ModalScreen
from textual.widgets import OptionList, Static

from engines.core.files import TextFile, read_file
from engines.core.grammar.prolog.file_search import SUFFIXES
from engines.core.source import GapideError
from gapide.bundled import bundled_files
from gapide.render.lines import Piece
from gapide.tui.colours import as_text
from gapide.tui.crash_guard import Guarded
from gapide.tui.dialogs import FileName, complain
from gapide.workbench.document import Document
from gapide.workbench.lessons import lesson_in
from gapide.workbench.loading import open_grammar
from gapide.workbench.recovery import RecoveryFile, abandoned_files

_SUFFIXES = (*SUFFIXES, ".cfg", ".fcfg")
_MOST_SAMPLES, _MOST_FILES = 4, 30


class _Offer(NamedTuple):
    name: str
    summary: str
    open: Callable[[], Document] | None
    has_samples: bool = False


class Picker(Guarded, ModalScreen[Document | None]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape,q", "dismiss", show=False)]

    def __init__(self) -> None:
        super().__init__()
        files = sorted(
            name for name in (os.listdir() if os.access(".", os.R_OK) else ()) if name.endswith(_SUFFIXES)
        )
        self._offers = [
            *(
                _Offer(each.name, "Has unsaved text to recover.", partial(_home_of, each))
                for each in abandoned_files()
            ),
            *(
                _Offer(name, _summary(path), partial(Document.bundled, name), True)
                for name, path in bundled_files().items()
            ),
            *(_Offer(name, "In this folder.", partial(Document.open, name)) for name in files[:_MOST_FILES]),
            _Offer("(open)", "Type the name of a file.", None),
            _Offer("(new)", "Start from an empty file.", Document.untitled),
        ]
        self.samples = Static(id="samples")

    def compose(self) -> ComposeResult:
        rows = [[Piece(f"{each.name:<22} ", "term"), Piece(each.summary, "faint")] for each in self._offers]
        with Vertical(id="picker") as box:
            box.border_title = "gapide: choose a lesson or a grammar"
            box.border_subtitle = "Enter opens, Esc leaves"
            yield OptionList(*(as_text([row]) for row in rows))
            yield self.samples

    def on_option_list_option_highlighted(self, event: OptionList.OptionHighlighted) -> None:
        self.call_after_refresh(self._show_samples, self._offers[event.option_index])

    def _show_samples(self, offer: _Offer) -> None:
        tests = open_grammar(bundled_files()[offer.name]).expectations if offer.has_samples else []
        shown = [
            *[each for each in tests if each.parses != 0][: _MOST_SAMPLES - 1],
            *[each for each in tests if each.parses == 0][:1],
        ]
        marks = {True: Piece("✗ ", "error"), False: Piece("✓ ", "good")}
        self.samples.update(as_text([marks[each.parses == 0], Piece(each.sentence)] for each in shown))

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        if opener := self._offers[event.option_index].open:
            self.dismiss(opener())
        else:
            self.app.push_screen(FileName("Open", ""), self._open_named)

    def _open_named(self, name: str | None) -> None:
        if name:
            try:
                self.dismiss(Document.open(os.path.expanduser(name)))
            except (GapideError, OSError) as error:
                complain(self.app, error)


def _home_of(left: RecoveryFile) -> Document:
    """The document that it belongs to, even if its file has gone."""
    if left.path and os.path.isfile(left.path):
        return Document.open(left.path)
    if not left.path and left.name in bundled_files():
        return Document.bundled(left.name)
    return Document(left.name, Path(left.path) if left.path else None, TextFile(""))


def _summary(path: str) -> str:
    text = read_file(path).text
    return lesson.title if (lesson := lesson_in(text)) else text.partition("\n")[0].lstrip("% ")
