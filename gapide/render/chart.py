"""A chart as the rows of a table, and as arcs over the words."""

from engines.core.search.edge_table import ChartState, EdgeRow
from gapide.render.dotted import fitted_rule, without_arguments
from gapide.render.lines import Canvas, Line, Piece, cell_width, fitted
from gapide.render.panels import legend_lines
from gapide.render.spans import Lanes, Ruler, bar

_WIDTHS = {"#": 5, "from": 5, "to": 5, "label": 7, "procedure": 14}
_NARROW_WIDTHS = {"#": 3, "from": 4, "to": 3}
_NARROW = 60
_MOST_RECENT_EDGES = 150
_NARROWEST_WORD, _ROOMY_WORD = 7, 10
_MOST_ROWS, _LOWEST_ARCS = 4, 3
_LEGEND = {"━": "inactive", "?╌": "active", "▶": "new", "↑": "its parents"}


class Notation:
    """How steps write edges: as dotted rules, or as the terms of Haruno, Matsumoto and Nagao."""

    def __init__(self, is_dotted: bool) -> None:
        self.is_dotted = is_dotted

    def switch(self) -> None:
        self.is_dotted = not self.is_dotted

    @property
    def legend(self) -> dict[str, str]:
        return {**_LEGEND, **({"•": "found so far"} if self.is_dotted else {"[?]": "still to find"})}


notation = Notation(is_dotted=True)


class Table:
    """The columns for a width. Without a width or a chart, they are those of the paper's Table 1."""

    def __init__(self, chart: ChartState | None = None, width: int | None = None) -> None:
        self._width = width
        self._is_dotted = chart is not None and notation.is_dotted
        self._columns = dict(_NARROW_WIDTHS if width is not None and width < _NARROW else _WIDTHS)
        digits = len(str(chart.size)) if chart else 0
        for title, needed in (("#", digits), ("procedure", len("2'(#,#)") + 2 * digits)):
            if title in self._columns:
                self._columns[title] = max(self._columns[title], needed)
        if chart and self._is_dotted and not chart.table.has_labels:
            self._columns.pop("label", None)

    def header(self) -> Line:
        titles = self._cells({title: title for title in self._columns})
        return [Piece(titles + ("dotted rule" if self._is_dotted else "term"), "label")]

    def row(self, row: EdgeRow, style: str = "") -> Line:
        """A term that is too wide loses its start, since its category and its open boxes come last."""
        values = (row.number, row.start, row.end, row.label, row.origin)
        start = self._cells(dict(zip(_WIDTHS, values, strict=True)))
        text = row.dotted if self._is_dotted else row.term
        if self._width is not None:
            room = self._width - cell_width(start)
            text = fitted_rule(text, room) if self._is_dotted else fitted(text[::-1], room)[::-1]
        return [Piece(start + text, style)]

    def marked_row(self, row: EdgeRow, lit: EdgeRow | None) -> Line:
        """With one more cell, for a sign on the lit edge and its parents."""
        sign, style = " ", "faint" if row.is_active else ""
        if lit and row.number in (lit.number, *lit.parents):
            sign, style = ("▶", "new") if row.number == lit.number else ("↑", "matched")
        return [Piece(sign, "keyword"), *self.row(row, style)]

    def _cells(self, values: dict[str, object]) -> str:
        return "".join(f"{values[title]!s:<{width}} " for title, width in self._columns.items())


def chart_lines(chart: ChartState, width: int, height: int) -> list[Line]:
    """The whole chart in one pane: arcs, the step's edge with its parents and the latest others, a legend."""
    legend, lit = legend_lines(notation.legend, width), chart.current
    most = max(1, min(_MOST_ROWS, height - len(legend) - 1 - _LOWEST_ARCS))
    last = lit.number if lit else chart.size
    wanted = [last, *(lit.parents if lit else ()), *range(last - 1, last - most, -1)]
    numbers = sorted([number for number in dict.fromkeys(wanted) if number > 0][:most])
    table = Table(chart, width - 1)
    rows = [table.marked_row(chart.table.row(number), lit) for number in numbers]
    arcs = arc_lines(chart, lit, width, max(_LOWEST_ARCS, height - len(rows) - len(legend) - 1))
    return [*arcs, [Piece(" "), *table.header()], *rows, *legend]


def arc_lines(chart: ChartState, focus: EdgeRow | None, width: int, height: int) -> list[Line]:
    """Arcs between real vertices go above the words. Those that touch imaginary ones go below, with those.

    The focus and its parents are lit and drawn first; the most recent other edges fill the room left.
    """
    table = chart.table
    centre = focus.end.position if focus else table.row(chart.size).end.position if chart.size else 0
    ruler = Ruler(
        table.length, table.word, centre, width, _NARROWEST_WORD if width < _NARROW else _ROOMY_WORD
    )
    lit = [(focus, "new"), *((table.row(number), "matched") for number in focus.parents)] if focus else []
    newest = focus.number if focus else chart.size
    recent = map(table.row, range(newest, max(0, newest - _MOST_RECENT_EDGES), -1))
    styles = {row.number: style for row, style in reversed(lit)}
    edges = {row.number: row for row in (*(row for row, _ in lit), *recent) if not _is_word(row)}
    above, below, placed = Lanes(), Lanes(), []
    for row in edges.values():
        if ruler.shows(row.start.position, row.end.position):
            is_below = _is_imaginary(row)
            most = height - 1 - (len(above) + 1 if is_below else len(below) + bool(below))
            lane = (below if is_below else above).place(*ruler.cells(*_stretch(row)), most)
            placed += [(lane, row)] if lane is not None else []
    canvas, words_at = Canvas(), len(above)
    words = {row.start.position: style for row, style in lit if _is_word(row)}
    ruler.draw(canvas, words_at, lambda at: Piece(f"v{at + 1}", "label"), lambda at: words.get(at, "word"))
    for lane, row in placed:
        at, usual = (words_at + 2 + lane, "╰╯") if _is_imaginary(row) else (words_at - 1 - lane, "╭╮")
        left, right = ruler.cells(*_stretch(row))
        arc = _arc(row, right - left, ruler.ends(*_stretch(row), usual))
        canvas.put(at, left, arc, styles.get(row.number, "faint" if row.is_active else "symbol"))
        for end in (each for each in (row.start, row.end) if each.open_gaps):
            canvas.put(words_at + 1, ruler.column(end.position), str(end), "tie")
    return canvas.lines()


def _stretch(row: EdgeRow) -> tuple[int, int]:
    return row.start.position, row.end.position


def _is_word(row: EdgeRow) -> bool:
    return row.rule is None and not row.procedure


def _is_imaginary(row: EdgeRow) -> bool:
    return bool(row.start.open_gaps or row.end.open_gaps)


def _arc(row: EdgeRow, width: int, ends: str) -> str:
    """An inactive edge is a solid line. An active one is dashed, with its dotted rule or a question mark."""
    asks = "?" * row.is_active
    label = fitted_rule(row.category, width - 2 - len(asks)) + asks
    if row.is_active and notation.is_dotted and cell_width(without_arguments(row.dotted)) <= width - 2:
        label = fitted_rule(row.dotted, width - 2)
    if cell_width(label) + len(str(row.number)) + 4 <= width:
        label = f"#{row.number} {label}"
    return bar(label, width, "╌" if row.is_active else "━", ends)
