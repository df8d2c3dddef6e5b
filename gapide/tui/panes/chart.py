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
from gapide.render.lines import Piece
from gapide.tui.colours import as_text
from gapide.tui.crash_guard import Guarded
from gapide.tui.panes.text_and_lists import set_text, set_titles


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
            self.virtual_size = Size(0, chart.size if chart else 0)
            self.call_after_refresh(self._reveal)

    def select(self, number: int) -> None:
        if self.chart and self.chart.size:
            self.selected = self.chart.table.row(max(1, min(number, self.chart.size)))
            self._reveal()
            self.post_message(self.Selected())

    def action_move(self, rows: int) -> None:
        self.select(self.lit.number + rows if self.lit else self.virtual_size.height + min(0, rows + 1))

    def on_click(self, event: events.Click) -> None:
        self.select(event.y + self.scroll_offset.y + 1)

    def _reveal(self) -> None:
        line = self.lit.number - 1 if self.lit else self.virtual_size.height - 1
        self.scroll_to_region(Region(0, line, 1, 1), animate=False, immediate=True)
        self.refresh()

    def render_line(self, y: int) -> Strip:
        number = y + self.scroll_offset.y + 1
        if self.chart is None or number > self.chart.size:
            return Strip.blank(self.size.width, self.rich_style)
        text = as_text([self.table.marked_row(self.chart.table.row(number), self.lit)])
        strip = Strip(text.render(self.app.console)).apply_style(self.rich_style)
        return strip.crop_extend(0, self.size.width, self.rich_style)


class ChartPane(Guarded, Container):
    def __init__(self) -> None:
        super().__init__(id="chart")
        self.edges = EdgeList()
        self.picture = Static(id="arcs")
        self._header = Static()
        self._drawn_size = Size()

    def compose(self) -> ComposeResult:
        yield self.picture
        yield Vertical(self._header, self.edges, id="table")

    def show(self, chart: ChartState | None) -> None:
        self.edges.show(chart)
        self.draw()
        self.call_after_refresh(self._draw_if_resized)

    def _draw_if_resized(self) -> None:
        if self.picture.content_size != self._drawn_size:
            self.draw()

    def on_resize(self) -> None:
        self.call_after_refresh(self.draw)

    def switch_notation(self) -> None:
        notation.switch()
        self.edges.refresh()
        self.draw()

    def on_edge_list_selected(self) -> None:
        self.draw()

    def draw(self) -> None:
        self._drawn_size = width, height = self.picture.content_size
        lines = (
            arc_lines(self.edges.chart, self.edges.lit, width, height) if self.edges.chart and height else []
        )
        self.picture.update(as_text(lines), layout=False)
        set_text(self._header, as_text([[Piece(" "), *self.edges.table.header()]]))
        legend = "  ".join(f"{sign} {meaning}" for sign, meaning in notation.legend.items())
        set_titles(self, "Chart: c selects edges, N changes the notation", legend)
