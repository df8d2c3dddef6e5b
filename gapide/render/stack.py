"""The open rules and clauses, with the variables of one of them."""

from collections.abc import Sequence
from itertools import islice

from engines.core.logic.operators import ARGUMENT_PRIORITY, Operators
from engines.core.logic.terms import Term, Var, deref
from engines.core.logic.writer import Writer
from engines.core.search.standing import Level, Standing
from gapide.render.lines import Line, Piece, cell_width, fitted
from gapide.render.pretty import pretty_lines

MOST_LEVELS = 60
_MOST_PARTS_IN_A_GOAL, _MOST_PARTS_IN_A_VALUE, _MOST_LINES_IN_A_VALUE = 14, 150, 8


def levels_of(standing: Standing) -> list[Level]:
    return list(islice(standing.levels(), MOST_LEVELS)) if standing.levels else []


def stack_lines(levels: Sequence[Level], selected: int, operators: Operators, width: int) -> list[Line]:
    """Innermost first, a line each. The variables of the selected one follow its line."""
    if not levels:
        return [[Piece("No rule is open at this step.", "faint")]]
    lines = []
    for number, level in enumerate(levels):
        lines.append(_level_line(number, level, number == selected, operators, width))
        lines += _value_lines(level, operators, width) if number == selected else []
    return lines + [[Piece("… and any further out", "faint")]] * (len(levels) == MOST_LEVELS)


def _writer(level: Level, operators: Operators, most_parts: int) -> Writer:
    values = [(deref(each.term), each.name) for each in reversed(level.values)]
    return Writer(
        operators, {term: name for term, name in values if type(term) is Var}, most_parts=most_parts
    )


def _level_line(number: int, level: Level, is_selected: bool, operators: Operators, width: int) -> Line:
    span = level.at or level.span
    place = "" if level.goal == "?-" else f"  line {span.line}" if span else "  library"
    opening = f"{'▸' if is_selected else ' '}{number + 1:>2} "
    goal = _writer(level, operators, _MOST_PARTS_IN_A_GOAL).write(level.goal)
    room = max(12, width - len(opening) - cell_width(place))
    return [
        Piece(opening, "keyword" if is_selected else "faint"),
        Piece(fitted(goal, room), "term" if is_selected else "symbol"),
        Piece(fitted(place, max(1, width - len(opening) - room)) if place else "", "faint"),
    ]


def _value_lines(level: Level, operators: Operators, width: int) -> list[Line]:
    """Those with no value yet share the last line."""
    write = _writer(level, operators, _MOST_PARTS_IN_A_VALUE).write
    lines, unbound = [], []
    for name, term, is_new in level.values:
        if (text := write(term, ARGUMENT_PRIORITY)) == name:
            unbound.append(name)
            continue
        style, indent = "new" if is_new else "", 6 + cell_width(name) + 3
        first, *others = _laid_out(text, max(16, width - indent))
        mark = Piece("    * " if is_new else " " * 6, "new-ruler")
        lines.append([mark, Piece(name, "variable"), Piece(" = "), Piece(first, style)])
        lines += [[Piece(" " * indent), Piece(each, style)] for each in others]
    waiting = [Piece(" " * 6), Piece(", ".join(unbound), "variable"), Piece(" unbound", "faint")]
    return lines + [waiting] * bool(unbound)


def _laid_out(text: Term, width: int) -> list[str]:
    lines = pretty_lines(text, width) if cell_width(text) > width else [text]
    if len(lines) > _MOST_LINES_IN_A_VALUE:
        lines[_MOST_LINES_IN_A_VALUE - 1 :] = ["…"]
    return [fitted(each, width) for each in lines]
