"""Makes a large tree smaller: empty phrases go, a chain of only children is one node, and nodes collapse."""

from collections.abc import Container

from engines.core.wording import shortened
from gapide.render.lines import Piece
from gapide.render.shape import Node, Shape

_LONGEST_COLLAPSED = 40
_CHAIN, _LONG_CHAIN = "\u203a", "»"


def folded(shape: Shape, tidies: bool, collapsed: Container[Node] = ()) -> Shape:
    """Each new node has those that it `stands_for`. Whatever is tied keeps a node of its own."""
    tied = {node for tie in shape.ties for node in tie}
    kept = set[Node]()
    for node in reversed(shape.nodes):
        is_symbol = node.label[0].style != "faint"
        if (
            not tidies
            or node in tied
            or (is_symbol and not node.children)
            or not kept.isdisjoint(node.children)
        ):
            kept.add(node)
    result, made = Shape(), dict[Node, Node]()
    result.is_cut_short, result.legend, result.hangs = shape.is_cut_short, shape.legend, tidies
    pending: list[tuple[Node, Node | None]] = [(root, None) for root in reversed(shape.roots)]
    while pending:
        top, parent = pending.pop()
        chain, children = [top], [each for each in top.children if each in kept]
        while (
            tidies and len(children) == 1 and children[0].children and tied.isdisjoint([chain[-1], *children])
        ):
            chain.append(children[0])
            children = [each for each in chain[-1].children if each in kept]
        node = made[top] = result.add("", "", parent)
        node.label, node.rule, node.stands_for = list(top.label), top.rule, chain
        node.differs = any(each.differs for each in chain)
        if chain[1:]:
            node.label.append(Piece((_LONG_CHAIN if chain[2:] else _CHAIN) + chain[-1].name, "faint"))
        if top in collapsed and children:
            node.label.append(Piece(f" ▸ {shortened(' '.join(_words(top)), _LONGEST_COLLAPSED)}", "word"))
        else:
            pending += [(child, node) for child in reversed(children)]
    result.ties = [(made[one], made[other]) for one, other in shape.ties if one in made and other in made]
    return result


def _words(top: Node) -> list[str]:
    words, pending = [], [top]
    while pending:
        node = pending.pop()
        pending += reversed(node.children)
        words += [node.label[0].text] * (node.label[0].style == "word")
    return words
