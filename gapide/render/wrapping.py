"""A styled line over several rows."""

import re
from collections.abc import Iterator
from itertools import accumulate

from gapide.render.lines import Line, Piece, cell_width, plain


def wrapped(line: Line, width: int, indent: int = 0, breaks_words: bool = False) -> Iterator[Line]:
    """Otherwise a word that is wider than the screen stays whole, so that it can be copied."""
    text = plain(line)
    if cell_width(text.rstrip()) <= width:
        yield line
        return
    indent = min(max(indent, len(text) - len(text.lstrip())), width // 2)
    start, used, margin = 0, 0, list[Piece]()
    for word in _words(text, width - indent if breaks_words else len(text) * 2):
        if word.start() > start and used + cell_width(word[0].rstrip()) > width:
            yield margin + _between(line, start, word.start())
            start, used, margin = word.start(), indent, [Piece(" " * indent)]
        used += cell_width(word[0])
    yield margin + _between(line, start, len(text))


def _words(text: str, width: int) -> Iterator[re.Match[str]]:
    for word in re.finditer(r" *[^ ]+ *", text):
        is_too_wide = cell_width(word[0].rstrip()) > width
        yield from re.compile(". *").finditer(text, *word.span()) if is_too_wide else [word]


def _between(line: Line, start: int, end: int) -> Line:
    """Without the spaces at its end, which might not fit."""
    end = start + len(plain(line)[start:end].rstrip())
    offsets = accumulate((len(piece.text) for piece in line), initial=0)
    return [
        Piece(text[max(0, start - at) : end - at], style)
        for (text, style), at in zip(line, offsets, strict=False)
        if start - len(text) < at < end
    ]
