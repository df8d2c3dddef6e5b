"""What a search has built so far: a partial tree, or phrases over their words."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice, takewhile
from typing import NamedTuple

from engines.core.grammar.grammar import Grammar
from engines.core.logic.terms import Term, deref
from engines.core.search.standing import Built, Growth, Sprout, Standing
from gapide.render.folding import folded
from gapide.render.labels import FULL, Labeller
from gapide.render.lines import Canvas, Line, Piece, cell_width, fitted
from gapide.render.shape import Node, Shape
from gapide.render.spans import Lanes, Ruler, bar
from gapide.render.tree import shape_lines

_MOST_NODES, _MANY_NODES, _MOST_PHRASES = 600, 24, 120
_MOST_PARTS, _MOST_PARTS_IN_FULL, _NARROWEST_WORD = 12, 60, 8
_STYLES = {Growth.WORD: "word", Growth.FOUND: "symbol", Growth.OPEN: "keyword"}
TREE_LEGEND, PHRASE_LEGEND = "? is still wanted", "the newest is lit"


_Labelling = Callable[[Sequence[Term]], Labeller]


class Drawing(NamedTuple):
    """`row` is the one that the step is about."""

    lines: list[Line]
    row: int = 0


class Sentence(NamedTuple):
    """`focus` is the position that the step has reached."""

    words: Sequence[object]
    focus: int


def partial_lines(
    standing: Standing, sentence: Sentence, labels: str, grammar: Grammar, width: int, height: int
) -> Drawing:
    labelling = partial(_labeller, labels, grammar)
    if standing.phrases:
        phrases = (each for each in standing.phrases() if each.start < each.end)
        return _phrases(list(islice(phrases, _MOST_PHRASES)), sentence, labelling, width, height)
    if roots := standing.trees() if standing.trees else ():
        return _trees(roots, labelling, width, height)
    return Drawing([[Piece("Nothing is built at this step.", "faint")]])


def _labeller(labels: str, grammar: Grammar, terms: Sequence[Term]) -> Labeller:
    """Where the start symbol has a result to build, labels would grow with it at every step."""
    most_parts, builds = (
        _MOST_PARTS_IN_FULL if labels == FULL else _MOST_PARTS,
        tuple in map(type, grammar.starts),
    )
    return Labeller(labels, "", terms, grammar.program.operators, most_parts, only_atoms=builds)


def _trees(roots: Sequence[Sprout], labelling: _Labelling, width: int, height: int) -> Drawing:
    """Where the whole does not fit, the finished phrases fold to their words."""
    placed = list(islice(_top_down(roots), _MOST_NODES))
    labeller = labelling([each.term for each, _ in placed if each.growth is not Growth.WORD])
    shape, nodes, current, finished = Shape(), list[Node](), None, set[Node]()
    for sprout, parent in placed:
        nodes.append(node := _add_node(shape, sprout, labeller, nodes[parent] if parent >= 0 else None))
        current = node if sprout.is_current else current
        if sprout.growth is Growth.FOUND and not sprout.is_current and _has_phrases(sprout):
            finished.add(node)
    leaves = sum(node.label[0].style != "faint" and not node.children for node in nodes)
    ways = [(False, set[Node]())] * (len(nodes) <= _MANY_NODES)
    ways += [(True, set[Node]())] * (leaves <= max(height, width // _NARROWEST_WORD))
    for tidies, collapsed in (*ways, (True, finished)):
        drawn = folded(shape, tidies, collapsed)
        drawn.selected = next((each for each in drawn.nodes if current in each.stands_for), None)
        if len(lines := shape_lines(drawn, width)) <= height:
            break
    return Drawing(lines, drawn.selected.place[0] if drawn.selected else 0)


def _top_down(roots: Sequence[Sprout]) -> Iterator[tuple[Sprout, int]]:
    """Each with the number of its parent."""
    pending, number = [(each, -1) for each in reversed(roots)], 0
    while pending:
        yield (entry := pending.pop())
        pending += [(child, number) for child in reversed(entry[0].children)]
        number += 1


def _has_phrases(sprout: Sprout) -> bool:
    return any(each.growth is not Growth.WORD for each in sprout.children)


def _add_node(shape: Shape, sprout: Sprout, labeller: Labeller, parent: Node | None) -> Node:
    term, growth = deref(sprout.term), sprout.growth
    if growth in (Growth.WORD, Growth.WANTED_WORD):
        word = term if type(term) is str and term.strip() else labeller.whole(term)
        return (
            shape.add(word, "word", parent)
            if growth is Growth.WORD
            else shape.add(f"?[{word}]", "label", parent)
        )
    node = shape.add(
        "?" * (growth is Growth.WANTED) + labeller.label(term), _STYLES.get(growth, "label"), parent
    )
    node.name = labeller.name(term)
    if growth is Growth.FOUND and sprout.is_empty and not sprout.is_current:
        shape.add("[]", "faint", node)
    return node


def _phrases(
    phrases: list[Built], sentence: Sentence, labelling: _Labelling, width: int, height: int
) -> Drawing:
    """Short ones lie lowest. Those over the same words share a bar, and the oldest give way for room."""
    words, labeller = sentence.words, labelling([each.term for each in phrases])
    ruler = Ruler(len(words), lambda at: str(words[at]), sentence.focus, width, _NARROWEST_WORD)
    groups: dict[tuple[int, int], list[Term]] = {}
    for term, start, end in phrases:
        if ruler.shows(start, end):
            groups.setdefault((start, end), []).append(term)
    lanes, most = Lanes(), max(1, height - 1)
    spans = list(takewhile(lambda span: lanes.place(*ruler.cells(*span), most) is not None, groups))
    while None in (rows := _rows(spans, ruler, most)).values():
        spans.pop()
    canvas, top = Canvas(), max((row or 0 for row in rows.values()), default=-1)
    for span, row in rows.items():
        left, right = ruler.cells(*span)
        names = dict.fromkeys(map(labeller.label, groups[span]))
        if cell_width(label := " ".join(names)) > (room := right - left - 2):
            label = fitted(" ".join(dict.fromkeys(map(labeller.name, groups[span]))), room)
        style = "new" if span == phrases[0][1:] else "symbol"
        canvas.put(top - (row or 0), left, bar(label, right - left, "─", ruler.ends(*span, "┌┐")), style)
    ruler.draw(canvas, top + 1, lambda at: Piece(str(at), "faint"), lambda at: "word")
    return Drawing(canvas.lines(), top + 1)


def _rows(spans: list[tuple[int, int]], ruler: Ruler, most: int) -> dict[tuple[int, int], int | None]:
    lanes = Lanes()
    return {
        span: lanes.place(*ruler.cells(*span), most)
        for span in sorted(spans, key=lambda each: each[1] - each[0])
    }
