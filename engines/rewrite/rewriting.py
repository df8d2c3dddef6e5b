"""One rule applied at one place of a form."""

from collections.abc import Callable, Iterator, Sequence

from engines.core.grammar.rules import Delayed, Gap, Goal, Item, Nonterminal, Rule, Terminal
from engines.core.logic.terms import Copier, Term, Var, copy, make_list
from engines.core.logic.unify import Trail, undo, unify
from engines.core.results.derivation import Application
from engines.core.search.hashing import Digests
from engines.core.source import Span
from engines.rewrite.form import Form, Step
from engines.rewrite.relation import Alternative, Node, Placement

Guesser = Callable[[Form], Iterator[list[Node]]]


class Rewriting:
    """Popowich's (2.2): α0 γ1 α1 … γm αm ⇒ β0 γ'1 β1 … γ'n βn.

    The rule is α0, gap(G1), α1, …, gap(Gm), αm --> β0, gap(G'1), β1, …, gap(G'n), βn. Each γ is what its gap
    holds, and a gap variable holds the same on both sides.
    """

    def __init__(
        self,
        form: Form,
        rule: Rule,
        alternative: Alternative,
        placement: Placement,
        trail: Trail,
        digests: Digests,
        explains: bool,
    ) -> None:
        self._explains = explains
        self._form = form
        self._rule = rule
        self._alternative = alternative
        self._placement = placement
        self._trail = trail
        self._digests = digests
        self._copier = Copier()
        self.clash: tuple[Term, Term] | None = None
        self._runs: dict[Var, list[Sequence[Node]]] = {}

    def results(self, guess: Guesser) -> Iterator[Form]:
        """The rewritten form, or one for each guess at what the gaps hold that only the right side has."""
        mark = len(self._trail)
        if self._unify_left():
            gaps = dict.fromkeys(item.term for item in self._alternative.items if isinstance(item, Gap))
            unknown = [gap for gap in gaps if gap not in self._runs]
            for runs in _combinations(len(unknown), lambda: guess(self._form)):
                inner_mark = len(self._trail)
                contents = {gap: held[0] for gap, held in self._runs.items()} | dict(
                    zip(unknown, runs, strict=True)
                )
                if all(self._show_gap(gap, run) for gap, run in contents.items()):
                    yield self._rewritten(contents)
                undo(self._trail, inner_mark)
        undo(self._trail, mark)

    def _fresh(self, term: Term) -> Term:
        return term if type(term) is str else self._copier.copy(term)

    def _unify_left(self) -> bool:
        nodes, placement = self._form.nodes, self._placement
        for at, item in enumerate(self._rule.pattern):
            run = nodes[placement[at] : placement[at + 1]]
            if isinstance(item, Gap):
                earlier = self._runs.setdefault(item.term, [])
                if earlier and not unify(_as_term(earlier[0]), _as_term(run), self._trail):
                    return False
                earlier.append(run)
                continue
            mark, wanted = len(self._trail), self._fresh(item.term)
            if not unify(wanted, run[0].term, self._trail):
                undo(self._trail, mark)
                self.clash = copy(("", run[0].term, wanted))[1:] if self._explains else None
                return False
        return True

    @property
    def values(self) -> dict[Var, Term]:
        return self._copier.renaming

    def _show_gap(self, gap: Var, run: Sequence[Node]) -> bool:
        if gap not in self._rule.observed_gaps:
            return True
        return unify(self._fresh(gap), make_list([node.term for node in run]), self._trail)

    def _rewritten(self, contents: dict[Var, Sequence[Node]]) -> Form:
        form, rule, (start, *_, end) = self._form, self._rule, (*self._placement, self._placement[-1])
        before = form.nodes[start:end]
        # The nth use of a gap on the right passes on its nth run on the left. Further uses are copies.
        unused = {gap: list(runs) for gap, runs in self._runs.items()}
        passed = [
            unused[item.term].pop(0) if isinstance(item, Gap) and unused.get(item.term) else None
            for item in self._alternative.items
        ]
        passing = {node for run in passed if run for node in run}
        consumed = [node.identity for node in before if node not in passing]
        choices = (
            *self._alternative.branches,
            *[len(run) for gap, run in contents.items() if gap not in self._runs],
        )
        identity = self._digests[rule, choices, 0 if consumed else form.insertions, *consumed]
        after, right, delayed = self._right_side(contents, passed, identity)
        application = Application(rule, form.settled + start, before, after, choices, delayed)
        # What a gap held is part of the past if the rule copied or read it.
        held = [node.key for gap, run in contents.items() if gap in rule.observed_gaps for node in run]
        made = [node.key for node in after if node not in passing]
        places = zip(rule.pattern, self._placement, strict=False)
        left = [(item, form.nodes[at]) for item, at in places if not isinstance(item, Gap)]
        return form._replace(
            nodes=(*form.nodes[:start], *after, *form.nodes[end:]),
            steps=(Step(application, left, right, self.values), form.steps),
            history=form.history + self._digests[identity, tuple(made), tuple(held)],
            insertions=form.insertions + (not consumed),
            rule=rule,
        )

    def _right_side(
        self, contents: dict[Var, Sequence[Node]], passed: list[Sequence[Node] | None], identity: int
    ) -> tuple[list[Node], list[tuple[Item, Node | None]], list[tuple[Term, Span | None]]]:
        after: list[Node] = []
        right: list[tuple[Item, Node | None]] = []
        delayed, made = [], 0
        left_goals = [(item, None) for item in self._rule.left if isinstance(item, Goal)]
        for item, run in [*zip(self._alternative.items, passed, strict=True), *left_goals]:
            new: list[tuple[Term, bool]] = []
            if isinstance(item, Gap) and item.term in self._rule.observed_gaps:
                right.append((item, None))
            if run is not None:
                after += run
            elif isinstance(item, Gap):
                new = [(node.term, node.is_word) for node in contents[item.term]]
            elif isinstance(item, (Terminal, Nonterminal)):
                new = [(self._fresh(item.term), isinstance(item, Terminal))]
            elif isinstance(item, Goal):
                self._fresh(item.term)  # so that its variables have values
                right.append((item, None))
            elif isinstance(item, Delayed):
                delayed.append((self._fresh(item.term), item.span))
            for term, is_word in new:
                made += 1
                after.append(Node(term, is_word, self._digests[identity, made]))
                right.append((item, after[-1]))
        return after, right, delayed


def _as_term(run: Sequence[Node]) -> Term:
    return make_list([("word" if node.is_word else "nonterminal", node.term) for node in run])


def _combinations(length: int, options: Callable[[], Iterator[list[Node]]]) -> Iterator[list[list[Node]]]:
    """The product of `length` fresh series of options, which may be too many to hold at once."""
    if not length:
        yield []
        return
    series, chosen = [options()], list[list[Node]]()
    while series:
        option = next(series[-1], None)
        del chosen[len(series) - 1 :]
        if option is None:
            series.pop()
        elif len(series) == length:
            yield [*chosen, option]
        else:
            chosen.append(option)
            series.append(options())
