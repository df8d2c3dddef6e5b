"""The picture of `sax`: a column of identifiers under each stream, with the words between the streams."""

from collections.abc import Sequence
from functools import cache, partial
from itertools import islice

from engines.core.search.marks import Role
from engines.core.search.pictures import StreamRow
from gapide.render.dotted import fitted_rule, without_arguments
from gapide.render.lines import Line, Piece, cell_width
from gapide.render.panels import legend_lines, marked_line, side_by_side

_LEGEND = {"Sn": "stream", "▶": "consumed", "+": "produced", "•": "matched so far", "(S0)": "where it began"}
_FEWEST_ROWS, _ENOUGH_ROWS, _ENOUGH_WIDTH, _WIDEST_SYMBOL = 3, 6, 38, 18
_MARGIN = 3  # a sign and a space before an identifier, and a space after it


class _Column:
    """A stream and the symbol after it. It can be read in `least` cells, and has a use for `most`."""

    def __init__(self, row: StreamRow, width: int, height: int, at: int) -> None:
        stream = row.streams[at]
        uses = [use for use, end in (("read", row.read), ("written", row.written)) if end == at]
        self._title = Piece(" ".join([stream.title, *uses[-1:]]), "keyword" if uses else "term")
        self._symbol = Piece("")
        for mark in row.symbols[at : at + 1]:
            usual = "word" if mark.text[:1] == "[" else "symbol"
            style = usual if mark.role is Role.PLAIN else mark.role.value
            self._symbol = Piece(fitted_rule(mark.text, min(_WIDEST_SYMBOL, width - 18)), style)
        self._stroke = "━" if row.read <= at < row.written else "─"
        self._marks, self.total = list(islice(stream.lines, height)), stream.total
        self.least_rows = max(1, min(self.total, _ENOUGH_ROWS, max(_FEWEST_ROWS, height // 2 - 1)))
        heading = cell_width(self._title.text + self._symbol.text) + 4
        bare = max((cell_width(without_arguments(each.text)) for each in self._marks), default=0)
        self.least = min(width, max(heading, min(bare + _MARGIN, _ENOUGH_WIDTH)))
        self.most = max([self.least, *(cell_width(each.text) + _MARGIN for each in self._marks)])

    def lines(self, width: int, rows: int) -> list[Line]:
        shown = self._marks[: rows if self.total <= rows else max(1, rows - 1)]
        lines = [self._heading(width), *(marked_line(each, width - 1, "│") for each in shown)]
        if len(shown) < min(self.total, rows):
            lines.append([Piece(f"│ … {self.total - len(shown):,} more", "faint")])
        return lines

    def _heading(self, width: int) -> Line:
        if not self._symbol.text:
            return [self._title]
        spare = width - cell_width(self._title.text + self._symbol.text) - 2
        before, after = self._stroke * (spare // 2), self._stroke * (spare - spare // 2)
        return [self._title, Piece(f" {before}", "branch"), self._symbol, Piece(after, "branch")]


def stream_lines(row: StreamRow, width: int, height: int) -> list[Line]:
    """The streams nearest to the step. They go on in further bands while there is height for them."""
    legend = legend_lines(_LEGEND, width)
    height -= len(legend)
    bands = _bands_that_fit(row, width, height)
    spare = height - sum(map(_least_height, bands))
    lines: list[Line] = []
    for band in reversed(bands):  # the later streams have first call on the spare rows
        rows = max(1, min(max(each.total for each in band), _least_height(band) - 1 + spare))
        spare -= rows + 1 - _least_height(band)
        widths = _widths(band, width)
        blocks = [each.lines(room, rows) for each, room in zip(band, widths, strict=True)]
        lines = side_by_side(blocks, widths) + lines
    return lines + legend


def _bands_that_fit(row: StreamRow, width: int, height: int) -> list[list[_Column]]:
    """From the stream that is written, leftwards, and then rightwards."""
    column = cache(partial(_Column, row, width, height))
    first = last = row.written

    def bands(start: int, end: int) -> list[list[_Column]]:
        return _wrapped([column(at) for at in range(start, end + 1)], width)

    def fits(start: int, end: int) -> bool:
        tried = bands(start, end)
        return len(tried) == 1 or sum(map(_least_height, tried)) <= height

    while first > 0 and fits(first - 1, last):
        first -= 1
    most_bands = len(bands(first, last)) if first else height  # those ahead are mostly still empty
    while last + 1 < len(row.streams) and fits(first, last + 1) and len(bands(first, last + 1)) <= most_bands:
        last += 1
    return bands(first, last)


def _wrapped(columns: Sequence[_Column], width: int) -> list[list[_Column]]:
    bands, room = list[list[_Column]](), 0
    for column in columns:
        if column.least > room:
            bands.append([])
            room = width
        bands[-1].append(column)
        room -= column.least
    return bands


def _least_height(band: Sequence[_Column]) -> int:
    return 1 + max(each.least_rows for each in band)


def _widths(band: Sequence[_Column], width: int) -> list[int]:
    """The spare cells are shared among the columns that can use them."""
    widths = {each: each.least for each in band}
    spare = width - sum(widths.values())
    for served, column in enumerate(sorted(band, key=lambda each: each.most - each.least)):
        extra = min(column.most - column.least, spare // (len(band) - served))
        widths[column] += extra
        spare -= extra
    return list(widths.values())
