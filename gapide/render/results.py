"""A result as text."""

from __future__ import annotations

from collections.abc import Iterator

from engines.results.result import ACCEPTED, LIMIT, REJECTED, Parse, Result, drawable, form_texts
from engines.wording import counted, figure, shortened
from gapide.render.lines import Line, Piece
from gapide.render.tree import tree_lines


def verdict(result: Result) -> Line:
    parses = counted(result.count, "parse")
    if result.status == ACCEPTED:
        return [Piece("accepted", "good"), Piece(f": {parses}")]
    if result.status == LIMIT:
        return [Piece("limit", "warning"), Piece(f": {parses} found before stopping")]
    return [Piece(result.status, "error" if result.status == REJECTED else "warning")]


def headline(result: Result) -> Line:
    doubt = ", may be partial" if result.status in (ACCEPTED, REJECTED) and not result.complete else ""
    return [*verdict(result), Piece(f" ({result.engine}, start {shortened(result.start)}{doubt})", "faint")]


def note_lines(result: Result) -> list[Line]:
    return [[Piece("note: ", "warning"), Piece(note)] for note in result.notes]


def parse_lines(result: Result, width: int, as_forms: bool = False) -> Iterator[Line]:
    for number, parse in enumerate(result.parses, 1):
        if number > 1:
            yield []
        yield [Piece(f"{number}. ", "faint"), Piece(parse.term, "term")]
        yield from _form_lines(parse) if as_forms else tree_lines(parse, width)
    if result.parses and result.count > len(result.parses):
        yield [Piece(f"… and {figure(result.count - len(result.parses))} more (see --max-parses)", "faint")]


def _form_lines(parse: Parse) -> Iterator[Line]:
    lines = [step.rule.line for step in drawable(parse)[0].steps]
    for form, line in zip(form_texts(parse), [None, *lines], strict=True):
        yield [
            Piece(f"{f'line {line}' if line else '':>9} {'=>' if line else '  '} ", "faint"),
            Piece(" ".join(form)),
        ]
