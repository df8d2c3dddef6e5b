"""The grammar editor: syntax colours, the current rule, and marks for errors."""

from __future__ import annotations

from collections.abc import Sequence
from typing import ClassVar

from rich.segment import Segment
from rich.style import Style
from rich.text import Text
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.geometry import Region
from textual.strip import Strip
from textual.widgets import TextArea
from textual.widgets.text_area import TextAreaTheme

from engines.source import Diagnostic, Span
from gapide.render.lines import printable
from gapide.tui.highlighting import Highlighter
from gapide.tui.palette import style

Place = tuple[int, int]  # a line and a column, from 0
_GUTTER_MARKS = {"error": "✗", "warning": "!"}


class Editor(TextArea):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+home", "go_to_start", show=False),
        Binding("ctrl+end", "go_to_end", show=False),
    ]

    def __init__(self, is_nltk: bool) -> None:
        self._highlighter = Highlighter(lambda index: self.document.get_line(index), is_nltk)
        self._rule: tuple[Place, Place] | None = None
        self._item: tuple[Place, Place] | None = None
        self._severities: dict[int, str] = {}
        example = Content("S -> 'hello' 'world'" if is_nltk else "s --> [hello], [world].")
        super().__init__(soft_wrap=False, show_line_numbers=True, placeholder=example)
        self.cursor_blink = False
        # The default style of the cursor's line would wipe its syntax colours.
        self.register_theme(TextAreaTheme("gapide", cursor_line_style=Style(), gutter_style=style("branch")))
        self.theme = "gapide"

    @property
    def marked_lines(self) -> range:
        """The lines of the current rule, counted from 0."""
        return range(self._rule[0][0], self._rule[1][0] + 1) if self._rule else range(0)

    def action_go_to_start(self) -> None:
        self.move_cursor((0, 0))

    def action_go_to_end(self) -> None:
        self.move_cursor(self.document.end)

    def on_text_area_changed(self) -> None:
        self._highlighter.forget()
        self.mark_rule(None, None)

    def mark_rule(self, rule: Span | None, item: Span | None) -> None:
        self._rule = _places(rule) if rule else None
        self._item = _places(item) if item and item != rule else None
        if self._rule:
            (line, start), (last_line, end) = self._item or (self._rule[0], self._rule[0])
            self.scroll_to_region(
                Region(0, self._rule[0][0], 1, len(self.marked_lines)), animate=False, immediate=True
            )
            reach = self.gutter_width + (end if line == last_line else start) + 1
            self.scroll_to(x=max(0, reach - self.scrollable_content_region.width), animate=False)
        self._repaint()

    def mark_diagnostics(self, diagnostics: Sequence[Diagnostic]) -> None:
        self._severities = {each.span.line - 1: each.severity for each in reversed(diagnostics) if each.span}
        self._repaint()

    def get_line(self, line_index: int) -> Text:
        source = self.document.get_line(line_index)
        line = Text("\t".join(map(printable, source.split("\t"))), end="", no_wrap=True)
        for start, end, name in self._highlighter.spans(line_index):
            line.stylize(style(name), start, end)
        for places, name in ((self._rule, "current-rule"), (self._item, "current-item")):
            if places and places[0][0] <= line_index <= places[1][0]:
                start = places[0][1] if line_index == places[0][0] else 0
                line.stylize(style(name), start, places[1][1] if line_index == places[1][0] else None)
        return line

    def render_line(self, y: int) -> Strip:
        strip, index = super().render_line(y), y + self.scroll_offset.y
        if index in self.marked_lines:
            mark = Segment("▶", self.rich_style + style("keyword"))
        elif severity := self._severities.get(index):
            mark = Segment(_GUTTER_MARKS[severity], self.rich_style + style(severity))
        else:
            return strip
        at = self.gutter_width - 2
        return Strip.join([strip.crop(0, at), Strip([mark]), strip.crop(at + 1)])

    def _repaint(self) -> None:
        self.notify_style_update()  # refresh alone would reuse cached lines
        self.refresh()


def _places(span: Span) -> tuple[Place, Place]:
    (line, column), (last_line, last_column) = span.source.locate(span.start), span.source.locate(span.end)
    return (line - 1, column - 1), (last_line - 1, last_column - 1)
