"""The picture of `pax`: each process over the words that it spans, and the streams between the words."""

from collections.abc import Iterable

from engines.core.search.pictures import Load, Process, ProcessMap, Status
from gapide.render.dotted import fitted_rule
from gapide.render.lines import Canvas, Line, Piece, fitted
from gapide.render.panels import legend_lines
from gapide.render.spans import Lanes, Ruler, bar

_SIGNS = {Status.RUNNING: "●", Status.READY: "+", Status.SUSPENDED: "◐", Status.DONE: "✓"}
_STYLES = {Status.RUNNING: "keyword", Status.READY: "new-ruler", Status.SUSPENDED: "", Status.DONE: "faint"}
_LEGEND = {
    **{sign: status.value for status, sign in _SIGNS.items()},
    "2□": "stream holds 2",
    "■": "closed",
    "┄": "empty",
}
_NARROWEST_WORD, _ROOM_FOR_ORIGIN = 12, 16
_BARS = " ▁▂▃▄▅▆▇█"
_TALL = 15


def process_lines(figure: ProcessMap, width: int, height: int) -> list[Line]:
    below = [*_load_lines(figure.load, width, 2 if height >= _TALL else 1), *legend_lines(_LEGEND, width)]
    ruler = Ruler(figure.length, lambda at: _label(figure.word(at)), figure.focus, width, _NARROWEST_WORD)
    rows, canvas = max(1, height - len(below) - 3), Canvas()
    placed = _placed(figure.phrases, ruler, rows)
    words_at = 2 + max((lane for lane, _ in placed), default=-1)
    for lane, process in placed:
        left, right = ruler.cells(process.start, process.end)
        origin = f" from S{process.start}" * (process.start < ruler.first and right - left > _ROOM_FOR_ORIGIN)
        label = fitted_rule(_label(process), right - left - 2 - len(origin)) + origin
        ends = ruler.ends(process.start, process.end, "╭╮" if process.start < process.end else "╭┄")
        text = bar(label, right - left, "━" if process.has_turn else "─", ends)
        canvas.put(words_at - 1 - lane, left, text, _style(process))
    _draw_words(canvas, words_at, figure, ruler)
    hidden = figure.started - len(placed) - (ruler.last - ruler.first)
    title = f"Processes: {figure.started:,} started, {figure.done:,} done"
    canvas.put(0, 0, fitted(title + f", {hidden:,} not drawn" * (hidden > 0), width), "label")
    return canvas.lines() + below


def _label(process: Process) -> str:
    return f"{_SIGNS[process.status]} {process.name}"


def _style(process: Process) -> str:
    return "matched" if process.has_turn else _STYLES[process.status]


def _placed(processes: Iterable[Process], ruler: Ruler, rows: int) -> list[tuple[int, Process]]:
    """The liveliest that fit, each with its lane. If it costs none of them, shorter ones go under longer."""

    def packed(ordered: Iterable[Process]) -> list[tuple[int, Process]]:
        lanes = Lanes()
        tried = ((lanes.place(*ruler.cells(each.start, each.end), rows), each) for each in ordered)
        return [(lane, each) for lane, each in tried if lane is not None]

    order = list(Status)
    in_sight = (each for each in processes if ruler.shows(each.start, each.end))
    chosen = packed(sorted(in_sight, key=lambda each: (not each.has_turn, order.index(each.status))))
    nested = packed(
        sorted((each for _, each in chosen), key=lambda each: (each.end - each.start, each.start))
    )
    return nested if len(nested) == len(chosen) else chosen


def _draw_words(canvas: Canvas, row: int, figure: ProcessMap, ruler: Ruler) -> None:
    streams = {at: figure.stream(at) for at in range(ruler.first, ruler.last + 1)}
    ruler.draw(
        canvas,
        row,
        lambda at: Piece(streams[at].name, "matched" if streams[at].has_turn else "term"),
        lambda at: "matched" if figure.word(at).has_turn else "word",
    )
    for at, stream in streams.items():
        sign, style = ("■", "faint") if stream.is_closed else ("□", "")
        canvas.put(row + 1, ruler.column(at), f"{stream.size}{sign}", style)


def _load_lines(load: Load, width: int, rows: int) -> list[Line]:
    """A bar for each tick, the latest last."""
    title = fitted(f"Busy processors: {load.busy[-1]} of {load.processors} at tick {load.now} ", width)
    room = width - len(title)
    eighths = [round(8 * rows * busy / load.processors) or bool(busy) for busy in load.busy[-room:] if room]
    return [
        [
            Piece(" " * len(title) if row else title, "label"),
            Piece("".join(_BARS[max(0, min(8, each - 8 * row))] for each in eighths), "new-ruler"),
        ]
        for row in reversed(range(rows))
    ]
