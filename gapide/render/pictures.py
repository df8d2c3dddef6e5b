"""The panels of an engine's view, laid out for a width."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from engines.core.search.marks import Mark, Role
from engines.core.search.pictures import Histogram, Listing, Panel, SequenceChart, StreamRow
from gapide.render.lines import Line, Piece, cell_width, fitted, printable

_SIGNS = {Role.PLAIN: " ", Role.MATCHED: "▶", Role.NEW: "+", Role.GAP: "╌"}
_NARROWEST_COLUMN = 46
_NARROWEST_PANEL, _WIDE = 21, 150
_BARS = " ▁▂▃▄▅▆▇█"
_RULE = Piece(" │ ", "faint")


def picture_lines(panels: Sequence[Panel], width: int, height: int) -> list[Line]:
    """Of three panels, the first two go side by side. The third joins them if there is room."""
    if len(panels) == 1:
        return _panel_lines(panels[0], width, height)
    first, second, third = panels
    needed = len(first.lines) + 1 if isinstance(first, Listing) and isinstance(second, SequenceChart) else 0
    is_beside = width >= _WIDE and not isinstance(third, Histogram)
    below = [] if is_beside else _panel_lines(third, width, max(2, min(height // 3, height - needed)))
    beside = [first, second] if below else [first, second, third]
    left = _panel_lines(first, width * 11 // 20, height - len(below))
    is_chart = isinstance(second, SequenceChart)
    widths = [max(_NARROWEST_PANEL, *map(line_width, left)) if is_chart else width * 11 // 20]
    room = width - widths[0] - 3
    widths += [room] if below else [room // 2, room - room // 2 - 3]
    others = zip(beside[1:], widths[1:], strict=True)
    blocks = [left, *(_panel_lines(each, room, height - len(below)) for each, room in others)]
    lines = side_by_side(blocks, widths)
    return lines + [[]] * (height - len(below) - len(lines)) + below


def _panel_lines(panel: Panel, width: int, height: int) -> list[Line]:
    if isinstance(panel, StreamRow):
        return _stream_lines(panel, width, height)
    if isinstance(panel, Histogram):
        return _histogram_lines(panel, width, height)
    return (_sequence_lines if isinstance(panel, SequenceChart) else listing_lines)(panel, width, height)  # type: ignore[arg-type]


def _histogram_lines(histogram: Histogram, width: int, height: int) -> list[Line]:
    rows = max(1, min(height - 1, 4))
    eighths = [round(8 * rows * value / histogram.most) or bool(value) for value in histogram.values[-width:]]
    bars = [
        "".join(_BARS[max(0, min(8, each - 8 * row))] for each in eighths) for row in reversed(range(rows))
    ]
    return [[Piece(fitted(histogram.title, width), "label")], *([Piece(each, "new-ruler")] for each in bars)]


def _sequence_lines(chart: SequenceChart, width: int, height: int) -> list[Line]:
    """Each arrow's label is to the right of the lanes."""
    step = 4 if width < 80 else 6
    lines = [[Piece(fitted("".join(f"{name:<{step}}" for name in chart.lanes), width), "label")]]
    for start, end, label in chart.arrows[-max(1, height - 1) :]:
        cells = list(("│" + " " * (step - 1)) * len(chart.lanes))[: 2 - step]
        low, high = step * min(start, end), step * max(start, end)
        cells[low : high + 1] = (
            f"├{'─' * (high - low - 2)}▶│" if start < end else f"│◀{'─' * (high - low - 2)}┤"
        )
        style, drawn = "" if label.role is Role.PLAIN else label.role.value, fitted("".join(cells), width)
        text = fitted(printable(label.text), width - len(drawn)) if width > len(drawn) else ""
        lines.append([Piece(drawn, "new-ruler" if style else "branch"), Piece(text, style)])
    return lines


def listing_lines(listing: Listing, width: int, height: int) -> list[Line]:
    total = max(listing.total, len(listing.lines))
    shown = listing.lines[: max(1, height - 1 - (total >= height > 3))]
    lines = [[Piece(fitted(listing.title, width), "label")], *(_marked(mark, width) for mark in shown)]
    return lines + [[Piece(f"  … {total - len(shown):,} more", "faint")]] * (
        total > len(shown) and height > 3
    )


def side_by_side(blocks: Sequence[list[Line]], widths: Sequence[int]) -> list[Line]:
    lines = []
    for row in zip_longest(*blocks, fillvalue=[]):
        line: Line = []
        for part, width in zip(row, widths, strict=True):
            line += [*part, Piece(" " * (width - line_width(part))), _RULE]
        lines.append(line[:-2])
    return lines


def line_width(line: Line) -> int:
    return sum(cell_width(piece.text) for piece in line)


def _marked(mark: Mark, width: int) -> Line:
    style = "" if mark.role is Role.PLAIN else mark.role.value
    return [
        Piece(_SIGNS[mark.role] + " ", "keyword"),
        Piece(_around_dot(printable(mark.text), width - 2), style),
    ]


def _around_dot(text: str, width: int) -> str:
    """A dotted rule that is too long loses its arguments on the left, then what comes before the dot."""
    head, arrow, right = text.partition(" → ")
    done, dot, rest = right.partition("•")
    if cell_width(text) > width and dot:
        head = re.sub(r"\(.*", "…", head)
        text = f"{head}{arrow}{done}{dot}{rest}"
        if cell_width(text) > width and len(done) > 2:
            text = f"{head}{arrow}… {dot}{rest}"
    return fitted(text, width)


def _stream_lines(row: StreamRow, width: int, height: int) -> list[Line]:
    """The words with a box for each stream, then the contents of the streams nearest to the step."""
    ends = {row.read, row.written}
    nearest = sorted(
        range(len(row.streams)), key=lambda at: (min(abs(at - end) for end in ends), at > row.written)
    )
    filled = [at for at in nearest if at in ends or row.streams[at].contents.total]
    shown = sorted(filled[: max(2, (width + 3) // (_NARROWEST_COLUMN + 3))])
    room = (width + 3) // len(shown) - 3
    blocks = []
    for at in shown:
        contents, roles = row.streams[at].contents, [("read", row.read), ("written", row.written)]
        use = " and ".join(name for name, end in roles if end == at)
        blocks.append(
            listing_lines(contents._replace(title=contents.title + f", {use}" * bool(use)), room, height - 2)
        )
    return [*_word_row(row, width), *side_by_side(blocks, [room] * len(shown))]


def _word_row(row: StreamRow, width: int) -> list[Line]:
    cells: list[tuple[Piece, Piece]] = []
    for at, stream in enumerate(row.streams):
        box = f"{stream.name}:{stream.contents.total}" if stream.contents.total else stream.name
        cells.append((Piece(f"‹{box}›", "keyword" if at in (row.read, row.written) else "faint"), Piece(" ")))  # noqa: RUF001
        for mark in row.symbols[at : at + 1]:
            usual = "word" if mark.text[:1] == "[" else "symbol"
            style = usual if mark.role is Role.PLAIN else mark.role.value
            stroke = {Role.PLAIN: " ", Role.NEW: "▲"}.get(mark.role, "━")
            cells.append(
                (Piece(fitted(printable(mark.text), 24), style), Piece(stroke, f"{mark.role.value}-ruler"))
            )
    first, last = 0, len(cells)
    while sum(cell_width(text.text) + 1 for text, _ in cells[first:last]) > width - 3 and last - first > 1:
        if 2 * row.read - first > last - 1 - 2 * row.written or last - 1 <= 2 * row.written:
            first += 1
        else:
            last -= 1
    more = (Piece("…", "faint"), Piece(" "))
    cells = [more] * (first > 0) + cells[first:last] + [more] * (last < len(cells))
    words = [piece for text, _ in cells for piece in (text, Piece(" "))]
    ruler = [Piece(stroke.text * cell_width(text.text) + " ", stroke.style) for text, stroke in cells]
    return [words, ruler]
