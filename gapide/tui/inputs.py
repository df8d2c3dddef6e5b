"""The one-line widgets: the sentence box, the timeline, and the prompt for a command's argument."""

from collections.abc import Callable, Sequence
from typing import ClassVar

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.message import Message
from textual.suggester import SuggestFromList
from textual.widget import Widget
from textual.widgets import Input, Label

from engines.core.files import plain_newlines
from gapide.debugger.time_travel import Debugger
from gapide.render.lines import printable
from gapide.render.stepping import timeline
from gapide.tui.colours import as_text
from gapide.tui.crash_guard import Guarded


class LineInput(Guarded, Input):
    """Its value is exactly what was typed. The lines of a paste are joined by `line_break`."""

    line_break = " "

    def __init__(self, value: str = "", placeholder: str = "", id: str | None = None) -> None:
        super().__init__(value, placeholder, compact=True, id=id)

    @property
    def _value(self) -> Text:
        return Text(printable(self.value), no_wrap=True, overflow="ignore", end="")

    def _on_paste(self, event: events.Paste) -> None:
        event.prevent_default()  # which keeps only the first line
        event.stop()
        self.paste(event.text)

    def paste(self, text: str) -> None:
        self.replace(plain_newlines(text).strip("\n").replace("\n", self.line_break), *self.selection)


class SentenceBox(LineInput):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "sample(-1)", show=False),
        Binding("down", "sample(1)", show=False),
    ]

    def __init__(self, sentence: str | None, by_characters: bool) -> None:
        super().__init__(sentence or "", "type a sentence, then Enter", "sentence")
        self.line_break = "\n" if by_characters else " "
        self.samples: Sequence[str] = ()

    def action_sample(self, step: int) -> None:
        if self.samples:
            at = self.samples.index(self.value) + step if self.value in self.samples else 0
            self.value = self.samples[at % len(self.samples)]
            self.cursor_position = len(self.value)


class Timeline(Guarded, Widget, can_focus=True):
    """Click or drag it, or use the arrows."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("left", "scrub(-1)", show=False),
        Binding("right", "scrub(1)", show=False),
    ]
    ALLOW_SELECT = False

    class Scrubbed(Message):
        def __init__(self, number: int) -> None:
            super().__init__()
            self.number = number

    def __init__(self) -> None:
        super().__init__()
        self.debugger: Debugger | None = None

    def render(self) -> Text:
        return as_text([timeline(self.debugger, self.size.width)])

    def action_scrub(self, cells: int) -> None:
        if self.debugger:
            stride = max(1, self.debugger.log.size // max(1, self.size.width - 2))
            self.post_message(self.Scrubbed(max(0, self.debugger.number + cells * stride)))

    def on_mouse_down(self, event: events.MouseDown) -> None:
        self.capture_mouse()
        self._point_at(event.x)

    def on_mouse_move(self, event: events.MouseMove) -> None:
        if self.app.mouse_captured is self:
            self._point_at(event.x)

    def on_mouse_up(self) -> None:
        self.release_mouse()

    def _point_at(self, x: int) -> None:
        if self.debugger:
            share = min(1, max(0, x) / max(1, self.size.width - 2))
            self.post_message(self.Scrubbed(round(share * self.debugger.log.size)))


class Prompt(Guarded, Horizontal):
    """It shows only while it asks. With `repeats`, Enter answers again until Esc.

    `typed` hears of each change to the text.
    """

    def __init__(self) -> None:
        super().__init__(id="prompt")
        self._label, self.input = Label(markup=False), LineInput()
        self._answer: Callable[[str], object] = print
        self._typed: Callable[[str], object] | None = None
        self._earlier_focus: Widget | None = None
        self._repeats = self.display = False

    def compose(self) -> ComposeResult:
        yield from (self._label, self.input)

    def ask(
        self,
        label: str,
        answer: Callable[[str], object],
        hint: str = "",
        choices: Sequence[str] = (),
        repeats: bool = False,
        typed: Callable[[str], object] | None = None,
    ) -> None:
        self._typed = typed

        self._earlier_focus = self._earlier_focus if self.display else self.screen.focused
        self._answer, self._repeats, self.display = answer, repeats, True
        self._label.update(label)
        self.input.value, self.input.placeholder, self.input.suggester = "", hint, SuggestFromList(choices)
        self.screen.set_focus(self.input)

    def close(self) -> None:
        self.screen.set_focus(self._earlier_focus)
        self.display = False

    def on_input_submitted(self, event: Input.Submitted) -> None:
        event.stop()
        if not self._repeats:
            self.close()
        self._answer(event.value)

    def on_input_changed(self, event: Input.Changed) -> None:
        event.stop()
        if self._typed and self.display:
            self._typed(event.value)

    def on_descendant_blur(self) -> None:
        self.display = self.input.has_focus
