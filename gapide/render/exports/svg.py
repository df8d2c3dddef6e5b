"""SVG, with the trees one under another. A tie is a dashed arrow."""

from collections.abc import Iterator, Sequence
from xml.sax.saxutils import escape

from gapide.render.shape import Node, Shape
from gapide.render.tree import centres_of

_CELL, _LEVEL, _MARGIN, _SAG = 9, 46, 20, 44  # in pixels, for a monospaced font of 15
_TIE = 'fill="none" stroke="#7b2fbe" stroke-dasharray="4 3" marker-end="url(#tip)"'
_HEAD = """\
<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}"
  font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="15" text-anchor="middle">
<defs><marker id="tip" viewBox="0 0 8 8" refX="7" refY="4" markerWidth="8" markerHeight="8" orient="auto">
<path d="M0 0L8 4L0 8z" fill="#7b2fbe"/></marker></defs>
<rect width="100%" height="100%" fill="white"/>"""


def as_svg(shapes: Sequence[Shape]) -> str:
    parts, width, top = list[str](), 0, _MARGIN
    for shape in shapes:
        centres, cells = centres_of(shape)
        places = {
            node: (_MARGIN + _CELL * centres[node] + _CELL // 2, top + 12 + _LEVEL * node.depth)
            for node in shape.nodes
        }
        bottom = max(y for _, y in places.values())
        parts += _tree(shape, places, bottom)
        width, top = max(width, 2 * _MARGIN + _CELL * cells), bottom + 2 * _MARGIN + _SAG * bool(shape.ties)
    return "\n".join([_HEAD.format(max(width, 2 * _MARGIN), top), *parts, "</svg>"]) + "\n"


def _tree(shape: Shape, places: dict[Node, tuple[int, int]], bottom: int) -> Iterator[str]:
    for node, (x, y) in places.items():
        look = ' font-style="italic" fill="#146c2e"' * (node.label[0].style == "word")
        yield f'<text x="{x}" y="{y}" xml:space="preserve"{look}>{escape(node.text)}</text>'
        for child_x, child_y in map(places.__getitem__, node.children):
            yield f'<path d="M{x} {y + 6}L{child_x} {child_y - 15}" stroke="#555"/>'
    widest = 1 + max((abs(places[one][0] - places[other][0]) for one, other in shape.ties), default=0)
    for origin, node in shape.ties:
        (x, y), (to_x, to_y) = places[node.first_leaf()], places[origin.first_leaf()]
        low = (
            bottom + 16 + round(_SAG * min(1, abs(x - to_x) / widest))
        )  # so that one arc nests inside another
        curve = f"M{x} {y + 6}V{bottom + 10}C{x} {low} {to_x} {low} {to_x} {bottom + 14}V{to_y + 8}"
        yield f'<path d="{curve}" {_TIE}/>'
