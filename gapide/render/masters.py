"""The picture of `sdcg`: the masters with their handlers, the messages between them, and blocked paths."""

from collections.abc import Sequence
from itertools import islice
from textwrap import wrap

from engines.core.search.pictures import Arrow, Lane, Listing, SequenceChart
from gapide.render.dotted import fitted_rule
from gapide.render.lines import Line, Piece, cell_width, fitted, printable
from gapide.render.panels import flowed, legend_lines, line_width, marked_line, side_by_side

_HANDLERS = {"busy": "●", "waiting": "◐", "free": "○"}
_LEGEND = {
    "●": "busy handler",
    "◐": "waiting",
    "○": "free",
    "+1": "queued",
    "?": "request",
    "2-4": "word numbers",
}
_MOST_HANDLERS = 8
_LEAST_MESSAGE_WIDTH, _LEAST_LABEL_WIDTH = 40, 44
_ABBREVIATED_LANE = 5
_DIVIDER = " │ "


def master_lines(chart: SequenceChart, width: int, height: int) -> list[Line]:
    """The masters are listed by name beside the messages, or in a small pane abbreviated above them."""
    closing = [[Piece(text, "error")] for text in wrap(printable(chart.closing), width)]
    legend = legend_lines(_LEGEND, width)
    height -= len(closing) + len(legend)
    named = _named_lines(chart.lanes)
    left = max(map(line_width, named))
    room = width - left - len(_DIVIDER)
    if room >= _LEAST_MESSAGE_WIDTH and len(named) <= height:
        titled = [[Piece("Masters and handlers", "label")]] * (len(named) < height) + named
        left = max(map(line_width, titled))
        room = width - left - len(_DIVIDER)
        body = side_by_side([titled, _traffic_lines(chart, room, height)], [left, room], _DIVIDER)
    else:
        body = flowed(([_name(each, each.abbreviation), *_pool(each)] for each in chart.lanes), width)
        body += _traffic_lines(chart, width, height - len(body))
    return closing + body + legend


def _named_lines(lanes: Sequence[Lane]) -> list[Line]:
    longest = max(len(each.name) for each in lanes)
    return [[_name(each, f"{each.abbreviation:<4}{each.name:<{longest}}"), *_pool(each, 3)] for each in lanes]


def _name(lane: Lane, text: str) -> Piece:
    return Piece(text, "matched" if lane.has_turn else "")


def _pool(lane: Lane, queue_width: int = 0) -> Line:
    """Keeping room for the queue stops the picture from shifting when one forms."""
    handlers = fitted(
        "".join(_HANDLERS[each] for each in lane.handlers[: _MOST_HANDLERS + 1]), _MOST_HANDLERS
    )
    queue = f"+{lane.queued}" * bool(lane.queued)
    return [Piece(f" {handlers}"), Piece(queue.ljust(queue_width), "warning")]


def _traffic_lines(chart: SequenceChart, width: int, height: int) -> list[Line]:
    blocked = _blocked_lines(chart.blocked, width, height // 3)
    rows = max(1, height - len(blocked) - 1)
    arrows = list(islice(chart.arrows, rows))[::-1]
    for names, step in (
        ([each.name for each in chart.lanes], max(len(each.name) for each in chart.lanes) + 2),
        ([each.abbreviation for each in chart.lanes], _ABBREVIATED_LANE),
    ):
        if step * len(names) + _LEAST_LABEL_WIDTH <= width:
            title = "".join(name.ljust(step) for name in names)
            drawn = [_across_lanes(each, len(names), step) for each in arrows]
            break
    else:
        title, drawn = "", [_between_names(each, chart.lanes) for each in arrows]
    lines = [[Piece(fitted(f"{title}Messages, after {chart.hops:,} hops", width), "label")]]
    for arrow, start in zip(arrows, drawn, strict=True):
        style = "new-ruler" if arrow.is_new else "branch"
        lines.append([Piece(start, style), *_label(arrow, width - len(start))])
    return lines + blocked


def _across_lanes(arrow: Arrow, lanes: int, step: int) -> str:
    cells = list("│".ljust(step) * lanes)
    ends = [step * lane for lane in (arrow.start, arrow.end) if lane is not None]
    low, high = min(ends), max(ends)
    if low == high:
        cells[low : low + 3] = "│◀─" if arrow.start is None else "├─▶" if arrow.end is None else "│◀╯"
    else:
        shaft = "─" * (high - low - 2)
        cells[low : high + 1] = f"├{shaft}▶│" if ends[0] == low else f"│◀{shaft}┤"
    return "".join(cells)


def _between_names(arrow: Arrow, lanes: Sequence[Lane]) -> str:
    names = ("you" if lane is None else lanes[lane].abbreviation for lane in (arrow.start, arrow.end))
    return "─▶".join(names).ljust(7) + " "


def _label(arrow: Arrow, width: int) -> Line:
    words = fitted(printable(f" {arrow.words}"), width // 2) if arrow.words else ""
    asks = "?" * arrow.label.endswith("?")
    text = fitted_rule(arrow.label.removesuffix("?"), width - cell_width(words) - len(asks)) + asks
    return [Piece(text, "new" if arrow.is_new else ""), Piece(words, "word")]


def _blocked_lines(blocked: Listing, width: int, height: int) -> list[Line]:
    if not blocked.total or height < 1:
        return []
    latest = (marked_line(each, width) for each in islice(blocked.lines, height - 1))
    return [[Piece(fitted(f"{blocked.title}: {blocked.total:,}", width), "label")], *latest]
