"""Bracketed trees, one on each line, as NLTK's Tree.fromstring reads them."""

import re
from collections.abc import Sequence

from gapide.render.shape import Node, Shape


def as_brackets(shapes: Sequence[Shape]) -> str:
    return "".join(_tree(shape) + "\n" for shape in shapes)


def _tree(shape: Shape) -> str:
    """Tied symbols share an index, and an empty one has the Penn Treebank's *."""
    parts: list[str] = []
    pending: list[Node | None] = list(reversed(shape.roots))
    while pending:
        node = pending.pop()
        if node is None:
            parts.append(" )" if parts[-1].endswith("\\") else ")")
        elif node.children or node.label[0].style == "symbol":
            parts.append(f" ({_label(node)}")
            pending += [None, *reversed(node.children)]
            parts += [" *"] * (not node.children)
        else:
            parts.append(" *" if node.label[0].style == "faint" else f" {_word(node.label[0].text)}")
    text = "".join(parts)
    return text[1:] if len(shape.roots) == 1 else f"(ROOT{text})"


def _label(node: Node) -> str:
    text = "".join(
        piece.text.replace("#", "-", 1) if piece.style == "tie" else piece.text for piece in node.label
    )
    return re.sub(r"\s", "_", text).replace("(", "[").replace(")", "]")


def _word(text: str) -> str:
    return re.sub(r"\s", "_", text).replace("(", "-LRB-").replace(")", "-RRB-")
