"""The small screens: help, a question, a file name and a choice."""

from collections.abc import Sequence
from typing import Any, ClassVar

from rich.text import Text
from textual.app import App, ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.screen import ModalScreen
from textual.widgets import Button, Input, OptionList, Static

from gapide.faults import explained
from gapide.render.lines import printable
from gapide.tui.colours import as_text
from gapide.tui.crash_guard import Guarded
from gapide.tui.keys import help_lines
from gapide.tui.path_input import PathInput


def say(app: App[Any], text: str, severity: Any = "information") -> None:
    app.clear_notifications()
    app.notify(printable(text), severity=severity, markup=False, timeout=2 + len(text) / 20)


def complain(app: App[Any], error: Exception) -> None:
    message = explained(error).diagnostics[0].message
    say(app, message[:1].upper() + message[1:], "error")


class Dialog(Guarded, ModalScreen[str | None]):
    """Esc dismisses it with None."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "dismiss", show=False)]


class Help(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("f1,q,?,enter", "dismiss", show=False)]

    def compose(self) -> ComposeResult:
        with VerticalScroll(classes="dialog") as box:
            box.border_title, box.border_subtitle = "Keys", "↑ ↓ scroll, Esc closes"
            yield Static(as_text(help_lines()))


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
    def __init__(self, title: str, suggestion: str) -> None:
        super().__init__()
        self._title = title
        self._suggestion = suggestion

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog") as box:
            box.border_title, box.border_subtitle = self._title, "Tab completes, Enter accepts, Esc cancels"
            yield PathInput(self._suggestion)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        self.dismiss(event.value.strip() or None)


class Choice(Dialog):
    def __init__(self, title: str, choices: Sequence[str]) -> None:
        super().__init__()
        self._title = title
        self._choices = choices

    def compose(self) -> ComposeResult:
        choices = OptionList(*(Text(printable(each)) for each in self._choices), classes="dialog")
        choices.border_title = self._title
        yield choices

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.dismiss(self._choices[event.option_index])
