"""The editor's text, in the classes of Textual's text area.

Textual walks the whole document for each line that it draws, which a large grammar cannot afford.
"""

import re

from rich.cells import cell_len
from textual.geometry import Size
from textual.widgets.text_area import Document, EditResult, WrappedDocument

Place = tuple[int, int]  # a line and a column, from 0


class NewlineText(str):
    """Textual splits with `splitlines`, which also takes a form feed or U+2028 for the end of a line."""

    def splitlines(self, keepends: bool = False) -> list[str]:
        lines = re.split(r"\r\n?|\n", self)
        return lines if lines[-1] else lines[:-1]


class Lines(Document):
    _joined: str | None = None

    @property
    def text(self) -> str:
        if self._joined is None:
            self._joined = super().text
        return self._joined

    def replace_range(self, start: Place, end: Place, text: str) -> EditResult:
        result = super().replace_range(start, end, NewlineText(text))
        self._joined = None
        return result

    def get_size(self, tab_width: int) -> Size:
        unusual = [each for each in self.lines if not each.isascii() or "\t" in each]
        widths = [max(map(len, self.lines)), *(cell_len(each.expandtabs(tab_width)) for each in unusual)]
        return Size(max(widths), self.line_count)


class UnwrappedLines(WrappedDocument):
    @property
    def height(self) -> int:
        return self.document.line_count
