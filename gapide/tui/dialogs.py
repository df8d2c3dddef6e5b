"""The small screens: help, a question, a file name and the grammar picker."""

from __future__ import annotations

from collections.abc import Sequence
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.screen import ModalScreen
from textual.widgets import Button, Input, OptionList, Static
from textual.widgets.option_list import Option

from engines.files import read_file
from gapide.bundled import bundled_grammars
from gapide.render.lines import Line, Piece, printable
from gapide.tui.keys import COMMANDS
from gapide.tui.palette import as_text

NEW_GRAMMAR = "(new)"
_LEGEND: list[Line] = [
    [Piece("Letters work outside the editor and the sentence box. Tab moves on.", "faint")],
    [],
    [
        Piece("━━━", "matched-ruler"),
        Piece(" matched so far   "),
        Piece("╌G╌", "gap-ruler"),
        Piece(" held by gap G   "),
        Piece("▲▲▲", "new-ruler"),
        Piece(" just made or moved"),
    ],
    [
        Piece("[word]", "word"),
        Piece(" is a word   "),
        Piece("#1", "tie"),
        Piece(" ties symbols that one rule rewrites together"),
    ],
]


class Dialog(ModalScreen[str | None]):
    """Esc dismisses it with None."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "dismiss", show=False)]


class Help(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("f1,q,?,enter", "dismiss", show=False)]

    def compose(self) -> ComposeResult:
        keys = [
            [Piece(f"{each.key.title():<8}{each.letter:<3}", "keyword"), Piece(each.help)]
            for each in COMMANDS
        ]
        with VerticalScroll(classes="dialog") as box:
            box.border_title, box.border_subtitle = "Keys", "Esc closes"
            yield Static(as_text(keys + _LEGEND))


class Question(Dialog):
    """Dismissed with the chosen answer."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("left", "app.focus_previous", show=False),
        Binding("right", "app.focus_next", show=False),
    ]

    def __init__(self, question: str, answers: Sequence[str]) -> None:
        super().__init__()
        self._question = question
        self._answers = answers

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog"):
            yield Static(Text(printable(self._question)))
            with Horizontal(classes="answers"):
                yield from (Button(answer, name=answer, compact=True) for answer in self._answers)

    def on_button_pressed(self, event: Button.Pressed) -> None:
        self.dismiss(event.button.name)


class FileName(Dialog):
    def __init__(self, suggestion: str) -> None:
        super().__init__()
        self._suggestion = suggestion

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog") as box:
            box.border_title, box.border_subtitle = "Save as", "Enter saves, Esc cancels"
            yield Input(self._suggestion, compact=True)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        self.dismiss(event.value.strip() or None)


class Picker(Dialog):
    """Dismissed with the name of a bundled grammar, or with NEW_GRAMMAR."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("q", "dismiss", show=False)]

    def compose(self) -> ComposeResult:
        summaries = {name: _summary(path) for name, path in bundled_grammars().items()}
        summaries[NEW_GRAMMAR] = "Start from an empty file."
        options = [
            Option(as_text([[Piece(f"{name:<23}", "term"), Piece(summary, "faint")]]), id=name)
            for name, summary in summaries.items()
        ]
        picker = OptionList(*options, id="picker")
        picker.border_title, picker.border_subtitle = "gapide: choose a grammar", "Enter opens, Esc quits"
        yield picker

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.dismiss(event.option_id)


def _summary(path: str) -> str:
    return read_file(path).text.partition("\n")[0].lstrip("% ")
