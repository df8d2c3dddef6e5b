"""Panes of text, and of lists to choose from."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from rich.style import Style
from rich.text import Text
from textual.content import Content
from textual.geometry import Region, Size
from textual.scroll_view import ScrollView
from textual.strip import Strip
from textual.widget import Widget
from textual.widgets import OptionList, Static

from gapide.render.lines import Line, plain, printable
from gapide.render.listings import Entry
from gapide.render.wrapping import wrapped
from gapide.tui.colours import as_strip, as_text
from gapide.tui.crash_guard import Guarded

_MOST_ENTRIES, _ROWS_AT_A_TIME = 500, 16


def set_titles(pane: Widget, title: str, subtitle: str = "") -> None:
    """Only if they change, since that draws the whole pane again."""
    for name, text in (("border_title", title), ("border_subtitle", subtitle)):
        content = Content(printable(text))
        if (getattr(pane, name) or "") != content.markup:
            setattr(pane, name, content)


def set_text(widget: Static, text: Text) -> None:
    """Only if it changes. A line that keeps its width needs no new layout of the screen."""
    if (earlier := widget.content) != text:
        is_alike = isinstance(earlier, Text) and earlier.cell_len == text.cell_len <= widget.size.width
        widget.update(text, layout=not is_alike or "\n" in f"{earlier}{text}")


def rounded_up(rows: int) -> int:
    """For a height that changes at every step, since each change lays the screen out again."""
    return rows if rows <= _ROWS_AT_A_TIME else rows + -rows % _ROWS_AT_A_TIME


class Pane(Guarded, ScrollView, can_focus=True):
    """Shows lines that are made again whenever its size changes. New lines need no new layout."""

    def __init__(self, title: str, id: str) -> None:
        super().__init__(id=id)
        self.border_title = title
        self._lines: Callable[[int, int], Iterable[Line]] = lambda width, height: ()
        self._rows: list[Line] = []
        self._base = Style()

    @property
    def text(self) -> str:
        return "\n".join(map(plain, self._lines(*self._room)))

    @property
    def _room(self) -> tuple[int, int]:
        return max(20, self.content_size.width - 1), self.content_size.height  # one cell is the scroll bar's

    def show(self, lines: Callable[[int, int], Iterable[Line]]) -> None:
        """`lines` is given the width and the height. It is called only while the pane shows."""
        self._lines = lines
        self.on_resize()

    def on_resize(self) -> None:
        if not (self.display and self.content_size):
            return
        width, height = self._room
        earlier, top = self._rows, self.scroll_offset.y
        self._rows = rows = [row for line in self._lines(width, height) for row in self._rows_of(line, width)]
        changed = [at for at in range(top, top + height) if rows[at : at + 1] != earlier[at : at + 1]]
        if changed:
            self.refresh_lines(changed[0], changed[-1] - changed[0] + 1)
        self.virtual_size = Size(0, height if len(rows) <= height else rounded_up(len(rows)))

    def on_show(self) -> None:
        self.on_resize()

    def _rows_of(self, line: Line, width: int) -> list[Line]:
        return list(wrapped(line, width, breaks_words=True))

    def render_lines(self, crop: Region) -> list[Strip]:
        self._base = self.rich_style
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        row = self._rows[y + self.scroll_offset.y :][:1]
        return as_strip(row[0] if row else [], self.scrollable_content_region.width, self._base)


class Drawing(Pane):
    """Its lines are cut off, not wrapped."""

    def _rows_of(self, line: Line, width: int) -> list[Line]:
        return [line]


class ListPane(Guarded, OptionList):
    """`view` names what it lists."""

    def __init__(self) -> None:
        super().__init__(id="side")
        self.view = "tests"
        self.entries: Sequence[Entry] = ()

    @property
    def text(self) -> str:
        return as_text(line for entry in self.entries for line in entry.lines).plain

    @property
    def entry(self) -> Entry | None:
        return None if self.highlighted is None else self.entries[self.highlighted]

    def bring_to_top(self, opening: str) -> None:
        """The entry that starts so, if there is one."""
        for at, entry in enumerate(self.entries):
            if entry.lines[0] and entry.lines[0][0].text.startswith(opening):
                self.highlighted = at
                self.call_after_refresh(self.scroll_to_highlight, top=True)

    def _option(self, entry: Entry) -> Text:
        text = as_text(entry.lines)
        if entry.is_row and self.size.width:
            text.truncate(self.size.width - 2, overflow="ellipsis")
        return text

    def on_resize(self) -> None:
        for at, entry in enumerate(self.entries):
            if entry.is_row:
                self.replace_option_prompt_at_index(at, self._option(entry))

    def show(self, view: str, title: str, hint: str, entries: Sequence[Entry], again: bool = False) -> None:
        entries, is_same_view = entries[:_MOST_ENTRIES], view == self.view
        self.view = view
        set_titles(self, title, hint)
        if entries != self.entries or again:
            kept = self.highlighted if is_same_view and view != "game" else None
            self.entries = entries
            self.set_class(view == "search", "-unwrapped")
            self.set_options(map(self._option, entries))
            if view == "findings" or (view == "lesson" and kept is None):
                chosen = [at for at, each in enumerate(entries) if each.command or each.span]
                answers = [at for at in chosen if (entries[at].command or ("",))[0] == "answer"]
                kept = (answers or chosen or [0])[0]
            if entries:
                self.highlighted = len(entries) - 1 if view == "search" else min(kept or 0, len(entries) - 1)
                self.call_after_refresh(self.scroll_to_highlight)
