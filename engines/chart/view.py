"""The chart for a listener: each edge as a row of the paper's Table 1."""

from collections.abc import Iterator, Sequence
from functools import partial

from engines.chart.chart import Addition, Refused
from engines.chart.edges import Active, Edge, Inactive, Vertex, first_children
from engines.chart.states import symbols_to_do
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Item, Nonterminal, Rule, Terminal, is_symbol
from engines.core.logic.terms import Term, indicator
from engines.core.logic.unify import can_unify
from engines.core.logic.writer import Writer
from engines.core.recursion import Recursive, unwind
from engines.core.search.dotted.categories import WORD
from engines.core.search.dotted.instances import progress_of, values_of
from engines.core.search.dotted.mover import DottedRule
from engines.core.search.dotted.trees import slash_of, symbols_done
from engines.core.search.edge_table import Branch, ChartState, EdgeRow, EdgeTable, End
from engines.core.search.events import Event, Facts, Kind, Scene
from engines.core.search.marks import ELLIPSIS, MOST_MARKS, Mark, Role
from engines.core.search.standing import Built, Standing
from engines.core.wording import shortened

_MOST_NODES_IN_A_TERM = 40
_MOST_NODES_IN_A_TREE = 500
_MOST_PARTS = 12
_MOST_ROWS_KEPT = 2000
_TO_FIND = "warning"  # the style of a symbol after the dot


class ChartView(EdgeTable):
    """Edges are only ever added, so an earlier step's chart is the first so many rows."""

    def __init__(self, grammar: Grammar, words: Sequence[Term]) -> None:
        self._operators = grammar.program.operators
        self._words = words
        self.has_labels = any(rule.has_slash for rule in grammar.analysis.elaborate_rules)
        self._additions: list[Addition] = []
        self._rows: dict[int, EdgeRow] = {}
        self._numbers: dict[Edge | None, int] = {}

    def record(self, addition: Addition) -> None:
        if not addition.way:
            self._additions.append(addition)
            self._numbers[addition.edge] = len(self._additions)

    def event(self, addition: Addition) -> Event:
        matched, _ = _rule_behind(addition.edge, addition.way)
        begins = (
            matched is not None and matched.ways[addition.way if matched is addition.edge else 0][0] is None
        )
        scene, facts = partial(self.scene, addition, self.size), partial(_addition_facts, addition)
        return Event(
            Kind.PACK if addition.way else Kind.EDGE, rule_of(addition), None, scene, facts, True, begins
        )

    def refusal_event(self, refused: Refused) -> Event:
        edge, left, (dotted, item, term) = refused
        what = f"#{self._numbers[left]}" if left else f"The rule on line {dotted.rule.line}"
        why, clash = self._reason(edge, dotted, item, term)
        scene = partial(self.scene, None, self.size, f"{what} cannot take #{self._numbers[edge]}: {why}.")
        facts = _facts(edge, dotted)._replace(
            clash=clash, failed_goal=None if is_symbol(item) else (item, term)
        )
        return Event(Kind.FAIL, dotted.rule, item.span, scene, lambda: facts, True, left is None)

    def _reason(
        self, edge: Inactive, dotted: DottedRule, item: Item, term: Term
    ) -> tuple[str, tuple[Term, Term] | None]:
        """Why a rule refused an edge, and the terms that clash, if any do."""
        name, category = self._name(edge), edge.category
        if not is_symbol(item):
            return f"{name} makes {{{self._write(term)}}} fail", None
        if not can_unify(term, category.term):
            return f"{name} does not unify with {self._write(term)}", (term, category.term)
        if isinstance(item, Nonterminal) and item.slash is not None:
            term, wanted = dotted.wanted, dotted.instance.filled(item.slash)
            gaps = [gap for gap in category.gaps if indicator(gap) == indicator(wanted)]
            if not gaps:
                needed = f"-{indicator(wanted)[0]}"
                return (
                    f"#{self._numbers[edge]} has label {_label(edge)}, and Procedure 2' needs {needed}",
                    None,
                )
            if not any(can_unify(("/", term, wanted), ("/", category.term, gap)) for gap in gaps):
                found, sought = (
                    self._write(("/", *each)) for each in ((category.term, gaps[0]), (term, wanted))
                )
                return f"{found} does not unify with {sought}", (wanted, gaps[0])
        return f"{name} would make the two sides of a dif/2 equal", None

    def word(self, position: int) -> str:
        return Writer(self._operators, quoted=False).write(self._words[position])

    @property
    def length(self) -> int:
        return len(self._words)

    @property
    def size(self) -> int:
        return len(self._additions)

    def row(self, number: int) -> EdgeRow:
        if number not in self._rows:
            if len(self._rows) > _MOST_ROWS_KEPT:
                self._rows = {}
            self._rows[number] = self._row(self._additions[number - 1], number)
        return self._rows[number]

    def tree(self, number: int) -> Branch:
        return unwind(self._branch(self._additions[number - 1].edge, "", [_MOST_NODES_IN_A_TREE]))

    def scene(self, addition: Addition | None, size: int, text: str = "") -> Scene:
        """The sentential form is the sentence with the edge's phrase in place of its words."""
        total, standing = len(self._words), self.standing(size)
        if addition is None:
            form = self._marks(0, min(total, MOST_MARKS))
            return Scene(text, (0, total), form, chart=ChartState(self, size, None), standing=standing)
        number = self._numbers[self._listed(addition.edge)]
        row, edge = self._row(addition, number), addition.edge
        start, end = row.start.position, row.end.position
        if isinstance(edge, Inactive):
            inside = [Mark(self._name(edge), Role.NEW)]
        else:
            inside = [Mark(self._name(child), Role.MATCHED) for child in first_children(edge, addition.way)]
        before, after = max(0, start - MOST_MARKS), min(total, end + MOST_MARKS)
        form = [*[ELLIPSIS] * (before > 0), *self._marks(before, start), *inside, *self._marks(end, after)]
        form += [ELLIPSIS] * (after < total)
        around = _explanation(addition, row)
        text = shortened(row.term, 90).join(around)
        return Scene(text, (start, end), form, chart=ChartState(self, size, row, around), standing=standing)

    def standing(self, size: int) -> Standing:
        def phrases() -> Iterator[Built]:
            for edge in (self._additions[at].edge for at in reversed(range(size))):
                if isinstance(edge, Inactive) and edge.ways:
                    yield Built(edge.category.term, edge.start.place.position, edge.end.place.position)

        return Standing(phrases=phrases)

    def _marks(self, start: int, end: int) -> list[Mark]:
        return [Mark(f"[{self._write(word)}]") for word in self._words[start:end]]

    def has_row(self, edge: Edge) -> bool:
        return self._listed(edge) in self._numbers

    def _listed(self, edge: Edge) -> Edge | None:
        """A rule with nothing left to match has no row of its own; it shows as the phrase that it makes."""
        if edge in self._numbers or not isinstance(edge, Active) or not edge.state.finished:
            return edge
        return edge.end.inactives.get((edge.start, edge.state.finished[0][0]))

    def _row(self, addition: Addition, number: int) -> EdgeRow:
        edge = addition.edge
        procedure, parents = self._origin(addition)
        term = unwind(self._branch(edge, "", [_MOST_NODES_IN_A_TERM], addition.way))
        ends = (_end(edge.start), _end(edge.end))
        texts = (_bracketed(term, is_top=True), _dotted(term), self._name(edge))
        numbers = tuple(self._numbers[parent] for parent in parents if parent)
        is_active = isinstance(edge, Active) and bool(edge.state.waiting)
        return EdgeRow(number, *ends, *texts, _label(edge), procedure, numbers, is_active, rule_of(addition))

    def _origin(self, addition: Addition) -> tuple[str, Sequence[Edge | None]]:
        edge, way, cause = addition
        if cause and isinstance(edge, Inactive):
            return ("5", [cause]) if edge.category.is_gap else ("4", [cause, edge.original])
        matched, dotted = _rule_behind(edge, way)
        if matched is None or dotted is None:
            return "", []
        left, child, _ = matched.ways[way if matched is edge else 0]
        if matched.state.opens:
            return "3", [left, child]
        if left:
            return "2'" if left.state.opens else "2", [left, child]
        is_lexical = child is None or (child.category.name is WORD and not dotted.position.item)
        return "" if is_lexical else "1'" if dotted.rule.island else "1", [child]

    def _branch(self, edge: Edge, slash: str, room: list[int], way: int = 0) -> Recursive[Branch]:
        """`room` counts down the nodes that may still be shown."""
        room[0] -= 1
        name = self._name(edge) + slash
        matched, dotted = _rule_behind(edge, way)
        if matched is None or dotted is None:
            is_gap = isinstance(edge, Inactive) and edge.category.is_gap
            return Branch(name, [Branch("φ", [], "faint")]) if is_gap else Branch(name, [], "word")
        if room[0] <= 0:
            return Branch(name, [Branch("…", [], "faint")])
        children, items = [], [item for item, _ in symbols_done(dotted)]
        for item, child in zip(items, first_children(matched, way if matched is edge else 0), strict=True):
            children.append((yield self._branch(child, self._slash(item, dotted), room)))
        for item in symbols_to_do(dotted):
            text = self._write(dotted.instance.term(item)) + self._slash(item, dotted)
            children.append(
                Branch(f"[?][{text}]" if isinstance(item, Terminal) else f"[?]{text}", [], _TO_FIND)
            )
        return Branch(name, children or [Branch("[]", [], "faint")])

    def _slash(self, item: Item, dotted: DottedRule) -> str:
        return "" if slash_of(item) is None else "/" + self._write(dotted.instance.filled(slash_of(item)))

    def _name(self, edge: Edge) -> str:
        if isinstance(edge, Inactive):
            text = self._write(edge.category.term)
            return f"[{text}]" if edge.category.name is WORD else text
        dotted = _rule_behind(edge, 0)[1]
        assert dotted and dotted.rule.head
        return self._write(dotted.instance.term(dotted.rule.head))

    def _write(self, term: Term) -> str:
        return Writer(self._operators, most_parts=_MOST_PARTS).write(term)


def _facts(edge: Edge, dotted: DottedRule | None) -> Facts:
    words, values = (edge.start.place.position, edge.end.place.position), None
    if dotted and (dotted.bindings or dotted.rule.variables):
        values = values_of(dotted.rule, dotted.bindings)
    return Facts(words, [edge.category.term] if isinstance(edge, Inactive) else (), values)


def _addition_facts(addition: Addition) -> Facts:
    edge, way, _ = addition
    matched, dotted = _rule_behind(edge, way)
    facts = _facts(edge, dotted)
    if not (matched and dotted and facts.words):
        return facts
    (start, end), rule, child = facts.words, dotted.rule, matched.ways[way if matched is edge else 0][1]
    words = (start, child.start.place.position if child else None, end)
    progress = partial(progress_of, rule, dotted.bindings, words, isinstance(edge, Inactive))
    earlier = partial(values_of, rule, dotted.earlier.bindings if dotted.earlier else ())
    return facts._replace(earlier=earlier, progress=progress)


def rule_of(addition: Addition) -> Rule | None:
    dotted = _rule_behind(addition.edge, addition.way)[1]
    return dotted.rule if dotted else None


def _rule_behind(edge: Edge, way: int) -> tuple[Active | None, DottedRule | None]:
    """Where rules share a state, the first of them speaks for it."""
    if isinstance(edge, Active):
        return edge, edge.state.waiting[0] if edge.state.waiting else edge.state.finished[0][1]
    return edge.original.ways[way] if edge.original.ways else (None, None)


def _bracketed(branch: Branch, is_top: bool = False) -> str:
    """The paper's notation, which leaves out the words under lexical categories."""
    if not branch.children:
        return branch.text
    if len(branch.children) == 1 and branch.children[0].style == "word":
        return f"{branch.text} ({branch.children[0].text[1:-1]})" if is_top else branch.text
    inside = ",".join(map(_bracketed, branch.children))
    return f"[{'' if inside == '[]' else inside}]{branch.text}"


def _dotted(branch: Branch) -> str:
    if not branch.children:
        return branch.text
    done = [each.text for each in branch.children if each.style != _TO_FIND]
    to_find = [each.text.removeprefix("[?]") for each in branch.children if each.style == _TO_FIND]
    return " ".join([branch.text, "→", *done, "•", *to_find])


def _end(vertex: Vertex) -> End:
    return End(vertex.place.position, len(vertex.open_gaps))


def _label(edge: Edge) -> str:
    """-g for each gap that the edge has used, and +g for each that is still open where it ends."""
    if isinstance(edge, Inactive):
        gaps = edge.category.gaps
    else:
        dotted = _rule_behind(edge, 0)[1]
        gaps = dotted.instance.gaps if dotted else ()
    parts = [f"-{indicator(gap)[0]}" for gap in gaps] + [f"+{name}" for name, _ in edge.end.open_gaps]
    return "".join(parts) or "nil"


_PROCEDURES = {
    "1": "Procedure 1 starts a rule from {0}",
    "1'": "Procedure 1' starts an island rule from {0}",
    "2": "Procedure 2 extends {0} with {1}",
    "2'": "Procedure 2' fills the slash of {0} with {1}",
    "3": "Procedure 3 opens a gap at an imaginary vertex",
    "4": "Procedure 4 copies {1} to imaginary vertices",
    "5": "Procedure 5 offers an empty gap to {0}",
}


def _explanation(addition: Addition, row: EdgeRow) -> tuple[str, str]:
    """What comes before the edge, and after it."""
    parents = [f"#{parent}" for parent in row.parents]
    if row.procedure:
        how = _PROCEDURES[row.procedure].format(*parents)
    else:
        lexical = "A rule names the word" if parents else "An empty rule applies"
        how = "Read a word" if row.rule is None else lexical
    made = f"another way to make #{row.number}," if addition.way else f"#{row.number} is"
    return f"{how}: {made} ", f" from {row.start} to {row.end}."
