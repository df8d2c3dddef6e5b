"""A chart as the rows of a table, and as arcs over the words."""

from itertools import accumulate

from engines.core.search.edge_table import ChartState, EdgeRow, End
from gapide.render.lines import Canvas, Line, Piece, cell_width, fitted, printable

_TITLES = ("#", "from", "to", "label", "procedure", "term")
_WIDTHS = (5, 5, 5, 7, 14, 0)
_MOST_RECENT_EDGES = 150
_NARROWEST_WORD = 7


def table_header() -> Line:
    return [Piece(_cells(_TITLES), "label")]


def table_row(row: EdgeRow, style: str = "", width: int | None = None) -> Line:
    """A term that is too wide loses its start, since its category and its open boxes come last."""
    start, term = _cells((row.number, row.start, row.end, row.label, row.origin, "")), row.term
    if width is not None:
        term = fitted(term[::-1], width - cell_width(start))[::-1]
    return [Piece(start + term, style)]


def _cells(values: tuple[object, ...]) -> str:
    return " ".join(f"{value!s:<{width}}" for value, width in zip(values, _WIDTHS, strict=True))


def arc_lines(chart: ChartState, focus: EdgeRow | None, width: int, height: int) -> list[Line]:
    """Arcs between real vertices go above the words. Those that touch imaginary ones go below, with those.

    The focus and its parents are lit and drawn first; the most recent other edges fill the room left.
    """
    ruler = _Ruler(chart, focus, width)
    lit = (
        [(focus, "new"), *((chart.table.row(number), "matched") for number in focus.parents)] if focus else []
    )
    newest = focus.number if focus else chart.size
    recent = (chart.table.row(number) for number in range(newest, max(0, newest - _MOST_RECENT_EDGES), -1))
    others = [(row, "") for row in recent if row.rule or row.procedure]
    lanes = _Lanes(ruler, height - 1)
    for row, style in lit + others:
        lanes.add(row, style)
    canvas, words_at = Canvas(), len(lanes.above)
    ruler.draw_words(canvas, words_at, {row.start.position: style for row, style in lit if _is_word(row)})
    for end in lanes.imaginary:
        canvas.put(words_at + 1, ruler.column(end), str(end), "tie")
    for rows, lane_rows in (
        (range(words_at - 1, -1, -1), lanes.above),
        (range(words_at + 2, height), lanes.below),
    ):
        for at, lane in zip(rows, lane_rows, strict=False):
            for left, right, row, style in lane:
                arc = _arc(row, right - left, ruler.arc_ends(row, lane_rows is lanes.below))
                canvas.put(at, left, arc, style or _plain_style(row))
    return canvas.lines()


def _is_word(row: EdgeRow) -> bool:
    return row.rule is None and not row.procedure


def _plain_style(row: EdgeRow) -> str:
    return "faint" if row.is_active else "symbol"


def _arc(row: EdgeRow, width: int, ends: str) -> str:
    """An inactive edge is a solid line, and an active one a dashed line with a question mark."""
    stroke = "╌" if row.is_active else "━"
    label = fitted(row.category + "?" * row.is_active, width - 2)
    if cell_width(label) + len(str(row.number)) + 4 <= width:
        label = f"#{row.number} {label}"
    spare = width - 2 - cell_width(label)
    return ends[0] + stroke * (spare // 2) + label + stroke * (spare - spare // 2) + ends[1]


class _Ruler:
    """The columns of the vertices that fit the width, around the end of the focus."""

    def __init__(self, chart: ChartState, focus: EdgeRow | None, width: int) -> None:
        table, centre = chart.table, focus.end.position if focus else chart.table.length
        first = max(0, centre - width // _NARROWEST_WORD)
        last = min(table.length, centre + width // _NARROWEST_WORD)
        self._words = {at: fitted(printable(table.word(at)), 16) for at in range(first, last)}
        sizes = {
            at: max(_NARROWEST_WORD, cell_width(f"v{at + 1} {word} ")) for at, word in self._words.items()
        }
        room = width - _NARROWEST_WORD
        while sum(sizes.values()) > room and len(sizes) > 1:
            del sizes[max(sizes) if max(sizes) > centre else min(sizes)]
        stretch = min(6, (room - sum(sizes.values())) // len(sizes)) if sizes else 0
        self._first = min(sizes, default=0)
        self._columns = [0, *accumulate(size + max(0, stretch) for size in sizes.values())]

    def shows(self, row: EdgeRow) -> bool:
        first, last = self._first, self._first + len(self._columns) - 1
        start, end = row.start.position, row.end.position
        return first <= start <= last if start == end else start < last and end > first

    def arc_ends(self, row: EdgeRow, is_below: bool) -> str:
        """An arc that runs out of the picture ends in an arrow."""
        left, right = ("╰", "╯") if is_below else ("╭", "╮")
        runs_on = row.end.position >= self._first + len(self._columns)
        return ("◀" if row.start.position < self._first else left) + ("▶" if runs_on else right)

    def column(self, end: End) -> int:
        return self._columns[max(0, min(len(self._columns) - 1, end.position - self._first))]

    def draw_words(self, canvas: Canvas, row: int, styles: dict[int, str]) -> None:
        for at, column in enumerate(self._columns, self._first):
            canvas.put(row, column, name := f"v{at + 1}", "label")
            if at - self._first + 1 < len(self._columns):
                word, room = self._words[at], self._columns[at - self._first + 1] - column - len(name)
                canvas.put(
                    row, column + len(name) + (room - cell_width(word)) // 2, word, styles.get(at, "word")
                )


_Lane = list[tuple[int, int, EdgeRow, str]]


class _Lanes:
    def __init__(self, ruler: _Ruler, rows: int) -> None:
        self._ruler = ruler
        self._rows = rows
        self._drawn: set[int] = set()
        self.above: list[_Lane] = []
        self.below: list[_Lane] = []
        self.imaginary: list[End] = []

    def add(self, row: EdgeRow, style: str) -> None:
        if row.number in self._drawn or _is_word(row) or not self._ruler.shows(row):
            return
        left = self._ruler.column(row.start)
        right = max(self._ruler.column(row.end), left + _NARROWEST_WORD - 1)
        ends = [end for end in (row.start, row.end) if end.open_gaps]
        lanes = self.below if ends else self.above
        lane = next(
            (lane for lane in lanes if all(right <= start or end <= left for start, end, _, _ in lane)), None
        )
        if lane is None:
            used = len(self.above) + len(self.below) + bool(self.below or ends)
            if used >= self._rows:
                return
            lanes.append(lane := [])
        lane.append((left, right, row, style))
        self._drawn.add(row.number)
        self.imaginary += ends
