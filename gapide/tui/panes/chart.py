"""The chart engine's view: a picture of arcs, and a table that draws only the rows in sight."""

from typing import ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container, Vertical
from textual.geometry import Region, Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip
from textual.widgets import Static

from engines.core.search.edge_table import ChartState, EdgeRow
from gapide.render.chart import Table, arc_lines, notation
from gapide.render.lines import Line, Piece
from gapide.tui.colours import as_strip, as_text
from gapide.tui.crash_guard import Guarded
from gapide.tui.panes.text_and_lists import Drawing, rounded_up, set_text, set_titles


class EdgeList(Guarded, ScrollView, can_focus=True):
    """Lights the selected edge, or else the newest, and that edge's parents."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "move(-1)", show=False),
        Binding("down", "move(1)", show=False),
        Binding("pageup", "move(-10)", show=False),
        Binding("pagedown", "move(10)", show=False),
        Binding("home", "move(-1000000000)", show=False),
        Binding("end", "move(1000000000)", show=False),
    ]

    class Selected(Message):
        pass

    def __init__(self) -> None:
        super().__init__()
        self.chart: ChartState | None = None
        self.selected: EdgeRow | None = None

    @property
    def lit(self) -> EdgeRow | None:
        return self.selected or (self.chart.current if self.chart else None)

    @property
    def table(self) -> Table:
        return Table(self.chart, self.size.width - 2)

    def show(self, chart: ChartState | None) -> None:
        if chart is not self.chart:
            self.chart, self.selected = chart, None
            self.virtual_size = Size(0, rounded_up(chart.size) if chart else 0)
            self._reveal()
            self.call_after_refresh(self._scroll_to_lit)

    def select(self, number: int) -> None:
        if self.chart and self.chart.size:
            self.selected = self.chart.table.row(max(1, min(number, self.chart.size)))
            self._reveal()
            self.post_message(self.Selected())

    def action_move(self, rows: int) -> None:
        self.select(self.lit.number + rows if self.lit else self._last + min(0, rows + 1))

    def on_click(self, event: events.Click) -> None:
        self.select(event.y + self.scroll_offset.y + 1)

    @property
    def _last(self) -> int:
        return self.chart.size if self.chart else 0

    def _reveal(self) -> None:
        self._scroll_to_lit()
        self.refresh()

    def _scroll_to_lit(self) -> None:
        line = (self.lit.number if self.lit else self._last) - 1
        self.scroll_to_region(Region(0, line, 1, 1), animate=False, immediate=True)

    def render_lines(self, crop: Region) -> list[Strip]:
        self._drawing = (self.table, self.size.width, self.rich_style)
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        number, (table, width, base) = y + self.scroll_offset.y + 1, self._drawing
        is_there = self.chart and number <= self.chart.size
        return as_strip(
            table.marked_row(self.chart.table.row(number), self.lit) if self.chart and is_there else [],
            width,
            base,
        )


class Arcs(Drawing, can_focus=False):
    pass


class ChartPane(Guarded, Container):
    def __init__(self) -> None:
        super().__init__(id="chart")
        self.edges = EdgeList()
        self.picture = Arcs("", id="arcs")
        self._header = Static()

    def compose(self) -> ComposeResult:
        yield self.picture
        yield Vertical(self._header, self.edges, id="table")

    def show(self, chart: ChartState | None) -> None:
        self.edges.show(chart)
        self.draw()

    def on_resize(self) -> None:
        self.call_after_refresh(self.draw)

    def switch_notation(self) -> None:
        notation.switch()
        self.edges.refresh()
        self.draw()

    def on_edge_list_selected(self) -> None:
        self.draw()

    def _arcs(self, width: int, height: int) -> list[Line]:
        lines = (
            arc_lines(self.edges.chart, self.edges.lit, width + 1, height)
            if self.edges.chart and height
            else []
        )
        return [*[[]] * (height - len(lines)), *lines][:height]

    def draw(self) -> None:
        self.picture.show(self._arcs)
        set_text(self._header, as_text([[Piece(" "), *self.edges.table.header()]]))
        legend = "  ".join(f"{sign} {meaning}" for sign, meaning in notation.legend.items())
        set_titles(self, "Chart: c selects edges, N changes the notation", legend)
