"""Panes of text, and of lists to choose from."""

from collections.abc import Callable, Iterable, Sequence

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import VerticalScroll
from textual.content import Content
from textual.widget import Widget
from textual.widgets import OptionList, Static

from gapide.render.lines import Line, printable
from gapide.render.listings import Entry
from gapide.tui.colours import as_text
from gapide.tui.crash_guard import Guarded

_MOST_ENTRIES = 500


def set_titles(pane: Widget, title: str, subtitle: str = "") -> None:
    """Only if they change, since that draws the whole pane again."""
    for name, text in (("border_title", title), ("border_subtitle", subtitle)):
        content = Content(printable(text))
        if (getattr(pane, name) or "") != content.markup:
            setattr(pane, name, content)


def set_text(widget: Static, text: Text) -> None:
    """Only if it changes, since that lays the screen out again."""
    if widget.content != text:
        widget.update(text)


class Pane(Guarded, VerticalScroll):
    """Shows lines that are laid out again whenever its size changes."""

    def __init__(self, title: str, id: str) -> None:
        super().__init__(id=id)
        self.border_title = title
        self._body = Static()
        self._lines: Callable[[int, int], Iterable[Line]] = lambda width, height: ()
        self.text = ""

    def compose(self) -> ComposeResult:
        yield self._body

    def show(self, lines: Callable[[int, int], Iterable[Line]]) -> None:
        """`lines` is given the width and the height."""
        self._lines = lines
        self.on_resize()

    def on_resize(self) -> None:
        width, height = self.content_size
        text = as_text(self._lines(max(20, width - 1), height))  # one cell is the scroll bar's
        self.text = text.plain
        set_text(self._body, text)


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
                kept = next((at for at, each in enumerate(entries) if each.command or each.span), 0)
            if entries:
                self.highlighted = len(entries) - 1 if view == "search" else min(kept or 0, len(entries) - 1)
                self.call_after_refresh(self.scroll_to_highlight)
