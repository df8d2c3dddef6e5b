"""The parts that pictures are put together from: marked lines, columns and legends."""

from collections.abc import Iterable, Sequence
from itertools import zip_longest

from engines.core.search.marks import Mark, Role
from gapide.render.dotted import fitted_rule
from gapide.render.lines import Line, Piece, cell_width

_SIGNS = {Role.MATCHED: "▶", Role.NEW: "+"}
_MOST_LEGEND_LINES = 2


def marked_line(mark: Mark, width: int, plain_sign: str = " ") -> Line:
    text = fitted_rule(mark.text, width - 2)
    if mark.role not in _SIGNS:
        return [Piece(f"{plain_sign} ", "branch"), Piece(text)]
    return [Piece(f"{_SIGNS[mark.role]} ", "keyword"), Piece(text, mark.role.value)]


def side_by_side(blocks: Sequence[list[Line]], widths: Sequence[int], divider: str = "") -> list[Line]:
    lines = []
    for row in zip_longest(*blocks, fillvalue=[]):
        line: Line = []
        for part, width in zip(row, widths, strict=True):
            line += [*part, Piece(" " * (width - line_width(part))), Piece(divider, "faint")]
        lines.append(line[:-2])
    return lines


def line_width(line: Line) -> int:
    return sum(cell_width(piece.text) for piece in line)


def flowed(parts: Iterable[Line], width: int) -> list[Line]:
    """As many on each line as fit."""
    lines: list[Line] = []
    for part in parts:
        if lines and line_width(lines[-1]) + 2 + line_width(part) <= width:
            lines[-1] += [Piece("  "), *part]
        else:
            lines.append(list(part))
    return lines


def legend_lines(meanings: dict[str, str], width: int) -> list[Line]:
    """Each sign with its meaning. The last ones are left out of a very narrow pane."""
    parts = ([Piece(sign, "keyword"), Piece(f" {meaning}", "faint")] for sign, meaning in meanings.items())
    return flowed(parts, width)[:_MOST_LEGEND_LINES]
