"""A parse as labelled nodes, ready to draw. Symbols that one rule rewrites together share a tie."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import TYPE_CHECKING

from engines.core.grammar.rules import Rule
from engines.core.logic.writer import Writer
from engines.core.results.derivation import Application, Derivation, Symbol
from engines.core.results.result import Parse, drawable, typed_word
from engines.core.wording import listing
from gapide.render.labels import FEATURES, Labeller
from gapide.render.lines import Line, Piece, cell_width, escaped

if TYPE_CHECKING:
    from engines.core.search.edge_table import Branch

_MOST_PARTS_IN_A_LABEL, _MOST_PARTS_IN_A_TERM = 12, 500


class Node:
    def __init__(self, text: str, style: str, depth: int) -> None:
        self.label: Line = [Piece(escaped(text), style)]
        self.depth = depth
        self.children: list[Node] = []
        self.rule: Rule | None = None  # the one that rewrites it, or else made it
        self.name = text
        self.stands_for = [self]  # in a folded shape, nodes of the whole one
        self.differs = False  # from the reading that was shown before
        self.place = (-1, -1)  # the row and column where it was last drawn

    @property
    def text(self) -> str:
        return "".join(piece.text for piece in self.label)

    @property
    def width(self) -> int:
        return sum(cell_width(piece.text) for piece in self.label)

    def first_leaf(self) -> Node:
        node = self
        while node.children:
            node = node.children[0]
        return node


class Shape:
    """`nodes` lists parents before children. Each tie goes from an origin to a node."""

    def __init__(self) -> None:
        self.nodes: list[Node] = []
        self.ties: list[tuple[Node, Node]] = []
        self.legend: list[Line] = []
        self.is_cut_short = False
        self.hangs = False  # in an outline, a first child may share its parent's row

        self.selected: Node | None = None

    @property
    def roots(self) -> list[Node]:
        return [node for node in self.nodes if node.depth == 0]

    def add(self, text: str, style: str, parent: Node | None) -> Node:
        node = Node(text, style, parent.depth + 1 if parent else 0)
        self.nodes.append(node)
        if parent:
            parent.children.append(node)
        return node


class BranchShape(Shape):
    """The tree of a chart edge."""

    def __init__(self, top: Branch) -> None:
        super().__init__()
        pending: list[tuple[Branch, Node | None]] = [(top, None)]
        while pending:
            branch, parent = pending.pop()
            node = self.add(branch.text, branch.style, parent)
            pending += [(child, node) for child in reversed(branch.children)]


class ParseShape(Shape):
    def __init__(
        self, parse: Parse, most_nodes: int, labels: str = FEATURES, most_parts: int = _MOST_PARTS_IN_A_LABEL
    ) -> None:
        super().__init__()
        derivation, operators = drawable(parse)
        self._parse, self._derivation = parse, derivation
        self._operators = operators
        terms = (each.term for each in islice(derivation.expansions, most_nodes))
        self._labeller = Labeller(labels, derivation.root.term, terms, operators, most_parts)
        self.labels, self.omits = labels, self._labeller.omits

        self._by_symbol: dict[Symbol, Node] = {}
        self.is_cut_short = not self._grow(most_nodes)
        self._tie_left_sides()
        self._tie_gaps()
        self._mark_moved_words(derivation)

    def words_under(self, top: Node) -> set[int]:
        """Their places in the sentence, from 0."""
        below, pending = set(), [top]
        while pending:
            below.add(node := pending.pop())
            pending += node.children
        return {at for at, word in enumerate(self._derivation.words) if self._by_symbol.get(word) in below}

    def symbol_of(self, node: Node) -> tuple[Derivation, Symbol] | None:
        return next(
            ((self._derivation, symbol) for symbol, own in self._by_symbol.items() if own is node), None
        )

    def terms_of(self, nodes: Sequence[Node]) -> list[str]:
        writer = Writer(self._operators, most_parts=_MOST_PARTS_IN_A_TERM)
        return [writer.write(symbol.term) for symbol, node in self._by_symbol.items() if node in nodes]

    def mark_differences(self, earlier: ParseShape) -> None:
        """The phrases that the other reading lacks. If it has them all, those with other arguments."""
        for describe in (lambda node: node.name, lambda node: (node.rule, node.text)):
            known = {(describe(node), words) for node, words in earlier._spans().items()}
            for node, words in self._spans().items():
                node.differs = (describe(node), words) not in known
            if any(node.differs for node in self.nodes):
                return

    def _spans(self) -> dict[Node, tuple[int, ...]]:
        """The first and the last word of each node that has any."""
        words = enumerate(self._derivation.words)
        spans: dict[Node, tuple[int, ...]] = {
            self._by_symbol[word]: (at, at) for at, word in words if word in self._by_symbol
        }
        for node in reversed(self.nodes):
            if below := [at for child in node.children for at in spans.get(child, ())]:
                spans[node] = (min(below), max(below))
        return spans

    def _grow(self, most_nodes: int) -> bool:
        derivation = self._derivation
        tops: list[Symbol | Application] = [derivation.root, *derivation.loose_steps]
        pending: list[tuple[Symbol | Application | None, Node | None]] = [
            (top, None) for top in reversed(tops)
        ]
        while pending and len(self.nodes) < most_nodes:
            source, parent = pending.pop()
            node = self._node(source, parent)
            step = derivation.expansions.get(source) if isinstance(source, Symbol) else source
            consumer = derivation.consumers.get(source) if isinstance(source, Symbol) else source
            node.rule = consumer.rule if consumer else parent.rule if parent else None
            if step:
                pending += [(child, node) for child in reversed(step.produced)] or [(None, node)]
        return not pending

    def _node(self, source: Symbol | Application | None, parent: Node | None) -> Node:
        if not isinstance(source, Symbol):
            return self.add("[]", "faint", parent)
        if not source.is_word:
            node = self._by_symbol[source] = self.add(self._labeller.label(source.term), "symbol", parent)
            node.name = escaped(self._labeller.name(source.term))
            return node
        word = typed_word(self._parse, source)
        text = word if type(word) is str else self._labeller.whole(word)
        if source in self._derivation.consumers or not text.strip():
            text = f"[{text}]" if text.strip() else repr(text)
        node = self._by_symbol[source] = self.add(text, "word", parent)
        return node

    def _tie_gaps(self) -> None:
        """A slash's gap is tied to the phrase whose rule has the slash, since that holds its filler."""
        nodes = self._by_symbol
        parents = {child: node for node in self.nodes for child in node.children}
        held: dict[Node, list[tuple[Node, Rule]]] = {}  # conjuncts give a slash several
        for step in self._derivation.steps:
            if step.slashed in nodes and step.before[0] in nodes:
                held.setdefault(nodes[step.slashed], []).append((nodes[step.before[0]], step.rule))
        for holder, found in held.items():
            gaps, (first, rule) = [gap for gap, _ in found], found[0]
            name = first.label[0].text
            holder.label.append(Piece("/" + name, "symbol"))
            for gap in gaps:
                gap.first_leaf().label = [Piece("φ", "faint")]
            what = f"{name} is the gap of {''.join(piece.text for piece in holder.label[:2])}"
            shared = " in each conjunct" * (len(gaps) > 1)
            self._add_tie(parents[holder], gaps, f"{what}{shared} (line {rule.line})")

    def _add_tie(self, origin: Node, others: list[Node], meaning: str) -> None:
        tag = f"#{len(self.legend) + 1}"
        self.legend.append([Piece(tag, "tie"), Piece(f" {meaning}", "faint")])
        for node in (origin, *others):
            node.label.append(Piece(tag, "tie"))
        self.ties += [(origin, node) for node in others]

    def _tie_left_sides(self) -> None:
        for symbol, origin in self._by_symbol.items():
            step = self._derivation.expansions.get(symbol)
            tied = step.consumed[1:] if step else ()
            others = [self._by_symbol[each] for each in tied if each in self._by_symbol]
            if step and others:
                names = f"{listing(node.label[0].text for node in others)} {'are' if others[1:] else 'is'}"
                self._add_tie(
                    origin, others, f"{names} rewritten with {origin.label[0].text} (line {step.rule.line})"
                )

    def _mark_moved_words(self, derivation: Derivation) -> None:
        positions = {word: at for at, word in enumerate(derivation.words, 1)}
        drawn = [(positions[symbol], node) for symbol, node in self._by_symbol.items() if symbol in positions]
        if drawn != sorted(drawn, key=lambda pair: pair[0]):
            for position, node in drawn:
                node.label.append(Piece(f"@{position}", "faint"))
            self.legend.append([Piece("@n is a word's place in the sentence", "faint")])
