"""Errors and warnings as text."""

import os

from engines.core.source import Diagnostic, Span
from gapide.render.lines import Line, Piece, cell_width, printable

_CONTEXT = 50


def short_place(span: Span, with_column: bool = True) -> str:
    """Without the file's folder, for a narrow pane."""
    return f"{os.path.basename(span.source.name)}:{span.line:d}" + f":{span.column}" * with_column


def diagnostic_lines(diagnostic: Diagnostic, with_file: bool = True) -> list[Line]:
    """The message, and under an error the source line with a caret."""
    span = diagnostic.span
    place = "" if span is None else f"{span}: " if with_file else f"{short_place(span)}: "
    style = "faint" if diagnostic.severity == "note" else diagnostic.severity
    message = [Piece(place), Piece(f"{diagnostic.severity}: ", style), Piece(diagnostic.message)]
    return [message, *_excerpt(span)] if span and with_file and diagnostic.severity == "error" else [message]


def _excerpt(span: Span) -> list[Line]:
    line, at = span.source.lines[span.line - 1], span.column - 1
    before = printable("…" * (at > _CONTEXT) + line[max(0, at - _CONTEXT) : at])
    rest = printable(line[at : at + _CONTEXT] + "…" * (len(line) > at + _CONTEXT))
    carets = "^" * max(1, cell_width(rest[: span.end - span.start]))
    return [[Piece(f"    {before}{rest}")], [Piece(" " * (4 + cell_width(before))), Piece(carets, "error")]]
