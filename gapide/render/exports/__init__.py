"""Parses in the formats of other programs, one in each file. `page` is a stepped parse as a web page."""

from collections.abc import Callable, Sequence

from engines.core.results.result import Parse
from engines.core.source import error_at
from gapide.render.exports.brackets import as_brackets
from gapide.render.exports.dot import as_dot
from gapide.render.exports.latex import as_latex
from gapide.render.exports.svg import as_svg
from gapide.render.labels import FEATURES, FULL
from gapide.render.shape import ParseShape, Shape

_MOST_NODES = 1_000_000
_WRITERS: dict[str, Callable[[Sequence[Shape]], str]] = {
    "svg": as_svg,
    "dot": as_dot,
    "latex": as_latex,
    "brackets": as_brackets,
}


def exported(parses: Sequence[Parse], style: str, labels: str | None = None) -> str:
    """Brackets are read by programs, so by default they have whole terms. No export leaves a node out."""
    labels = labels or (FULL if style == "brackets" else FEATURES)
    shapes = [ParseShape(parse, _MOST_NODES, labels, most_parts=200) for parse in parses]
    if any(shape.is_cut_short for shape in shapes):
        raise error_at(None, f"a tree of over {_MOST_NODES:,} nodes cannot be exported")
    return _WRITERS[style](shapes)
