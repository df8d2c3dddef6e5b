"""The rewrite engine."""

from collections.abc import Iterator
from functools import partial
from itertools import takewhile
from random import Random
from typing import TypeVar

from engines.core.grammar.rules import Gap, Rule
from engines.core.logic.compiler import solve
from engines.core.logic.moments import Recollection
from engines.core.logic.program import PrologState
from engines.core.logic.terms import Var, copy, deref, indicator, skeleton
from engines.core.logic.unify import undo, unify
from engines.core.results.derivation import Derivation, Symbol
from engines.core.search.engine import procedural_obstacle, slash_obstacle
from engines.core.search.events import Event, Facts, Kind, Scene
from engines.core.search.explanation import Explainer
from engines.core.search.form_search import FormSearch
from engines.core.search.hashing import Digests, chained
from engines.core.search.marks import ELLIPSIS, MOST_MARKS, Mark, Role, Row
from engines.core.search.matching import log_entries
from engines.core.search.settings import Task
from engines.core.search.standing import Level, Standing, rule_level
from engines.rewrite.form import Form, Step, partial_trees
from engines.rewrite.goal_order import goals_in_prologs_order
from engines.rewrite.pruning import Invariants, Target
from engines.rewrite.relation import Alternative, Node, alternatives, placements
from engines.rewrite.rewriting import Rewriting

T = TypeVar("T")
Moves = Iterator[Form | Event]


class Rewrite(FormSearch[Form]):
    name = "rewrite"
    variants_repeat = False  # goals have not run yet
    chance: Random | None = None  # with one, rules are tried in a random order

    def __init__(self, task: Task, prolog: PrologState, listening: bool) -> None:
        super().__init__(task, prolog, listening)
        grammar = task.grammar
        self._invariants = grammar.derived("invariants", lambda: Invariants(grammar))
        self._target = Target(self._invariants, task.words)
        longest = max(len(rule.left) + len(rule.right) for rule in grammar.rules)
        self._bound = task.settings.bound or 2 * (len(task.words) + longest)
        self._digests = Digests()
        self._alternatives: dict[Rule, list[Alternative]] = {}
        self._dependent = [
            rule for rule in grammar.rules if rule.head_name not in self._invariants.independent
        ]

    @staticmethod
    def obstacle(rule: Rule) -> str | None:
        return slash_obstacle(rule) or procedural_obstacle(rule)

    @property
    def finds_duplicates(self) -> bool:
        return not self.grammar.analysis.is_context_free

    def doubt_beforehand(self) -> None:
        self.doubt_for_ignoring_cuts()
        self.doubt_for_changing_state()

    def first_states(self) -> Iterator[Form]:
        for number, start in enumerate(self.task.starts):
            root = Node(start, False, self._digests[number])
            self._given = copy(("", start, *self.task.words))
            yield Form(root, (root,))

    def moves(self, state: Form) -> Moves:
        nodes = state.nodes
        if state.settled + len(nodes) == len(self.task.words) and all(node.is_word for node in nodes):
            yield from self._finish(state)
        independent = self._invariants.independent
        first = next(
            (at for at, node in enumerate(nodes) if not node.is_word and node.key in independent), None
        )
        if first is None:
            rules, starts = self._dependent, range(len(nodes) + 1)
        else:
            rules = self.grammar.rules_by_head[indicator(deref(nodes[first].term))]
            starts = range(first, first + 1)
        for rule in self._shuffled(rules):
            for alternative in self._shuffled(self._possible_alternatives(rule)):
                for placement in placements(rule, nodes, starts):
                    rewriting = Rewriting(
                        state, rule, alternative, placement, self.prolog.trail, self._digests, self.listening
                    )
                    for rewritten in rewriting.results(self._guesses):
                        self.prolog.budget.check()
                        yield from self._offer(rewritten, rewriting)
                    if clash := rewriting.clash:
                        text = f"The left side on line {rule.line} does not match."
                        facts = partial(Facts, self._stretch(state), clash[:1], None, clash)
                        yield Event(
                            Kind.FAIL, rule, None, partial(self.scene, state, text), facts, begins=True
                        )

    def _shuffled(self, options: list[T]) -> list[T]:
        return self.chance.sample(options, len(options)) if self.chance else options

    def _stretch(self, state: Form) -> tuple[int, int]:
        return state.settled, len(self.task.words)

    def _facts(self, form: Form, rewriting: Rewriting) -> Facts:
        assert form.steps
        step = form.steps[0].application
        gap = (len(step.before) - len(step.consumed), 0) if Gap in step.rule.kinds else None
        return Facts(
            self._stretch(form), [symbol.term for symbol in step.consumed], rewriting.values, None, gap
        )

    def _possible_alternatives(self, rule: Rule) -> list[Alternative]:
        if rule not in self._alternatives:
            self._alternatives[rule] = found = []
            for alternative in alternatives(rule.right, self._target.is_possible):
                self.prolog.budget.check()
                found.append(alternative)
        return self._alternatives[rule]

    def _guesses(self, state: Form) -> Iterator[list[Node]]:
        """Every run of symbols that still fits, for a gap that is only on the right of its rule."""
        kinds = [None, *sorted(self.grammar.nonterminals)]
        pending: list[list[Node]] = [[]]
        while pending:
            self.prolog.budget.check()
            run = pending.pop()
            if not self._target.is_too_long(run, state.settled) and self._is_within_bound(len(run)):
                yield run
                pending += [
                    [*run, Node(skeleton(*kind) if kind else Var(), not kind, 0)] for kind in kinds[::-1]
                ]

    def _is_within_bound(self, length: int) -> bool:
        if length > self._bound:
            self.doubt(f"Forms of over {self._bound} symbols were not searched (see --set bound=N).")
        return length <= self._bound

    def _offer(self, form: Form, rewriting: Rewriting) -> Moves:
        mark = len(self.prolog.trail)
        if self.listening:
            scene, facts = (
                partial(self._rewriting_scene, form, rewriting),
                partial(self._facts, form, rewriting),
            )
            yield Event(Kind.REWRITE, form.rule, None, scene, facts, begins=True)
        settled = self._settle(form)
        if settled is None or not self._target.can_be_reached(settled.nodes, settled.settled):
            yield from self.tell(
                Kind.FAIL, None, partial(self.scene, form, "This can no longer become the sentence.")
            )
        elif self._is_within_bound(settled.settled + len(settled.nodes)):
            yield settled
        undo(self.prolog.trail, mark)

    def _settle(self, form: Form) -> Form | None:
        """Match the opening words that nothing can change any more. None if they are the wrong ones."""
        count, done, digest, words = 0, form.done, form.done_digest, self.task.words
        if self._invariants.keeps_neighbours:
            for node in takewhile(self._target.is_lasting, form.nodes):
                at = form.settled + count
                if at == len(words) or not unify(node.term, words[at], self.prolog.trail):
                    return None
                count, done, digest = count + 1, (node, done), chained(digest, node.identity)
        return form._replace(
            nodes=form.nodes[count:], settled=form.settled + count, done=done, done_digest=digest
        )

    def _finish(self, state: Form) -> Iterator[Event]:
        mark = len(self.prolog.trail)
        if unify(state.terms(), ("form", *self.task.words[state.settled :]), self.prolog.trail):
            self.arrivals += 1
            steps: list[Step] = log_entries(state.steps)
            words = [*log_entries(state.done), *state.nodes]
            derivation = Derivation(state.root, words, [step.application for step in steps])
            _, start, *given = copy(self._given)
            goals = goals_in_prologs_order(
                derivation, steps, start, self.task.words if self.prolog.watch else given
            )
            solution, self._finishing = 0, state
            for solution, _ in enumerate(solve(self.prolog, goals), 1):
                top = derivation.consumers[state.root]
                top.choices = (*top.choices, solution)
                yield from self.accept(lambda: derivation, partial(self.scene, state))
                top.choices = top.choices[:-1]
            if not solution:
                text = "The form is the sentence, but its goals fail."
                yield from self.tell(Kind.FAIL, None, partial(self.scene, state, text))
        undo(self.prolog.trail, mark)

    def built_so_far(self) -> Standing:
        return Standing(trees=partial(partial_trees, self._finishing, self.moment(), False))

    def _rewriting_scene(self, form: Form, rewriting: Rewriting) -> Scene:
        scene, rule, moment, values = self.scene(form, ""), form.rule, self.moment(), dict(rewriting.values)

        def levels() -> list[Level]:
            then = Recollection(moment)
            now = {variable: then.term(value) for variable, value in values.items()}
            return [rule_level(rule, None, now, {})] if rule else []

        return scene._replace(standing=scene.standing._replace(levels=levels))

    def scene(self, state: Form, text: str) -> Scene:
        explainer = Explainer(self.grammar.program.operators)
        step = state.steps[0].application if state.steps and not text else None
        new = set(step.produced) if step else set()
        passed = set(step.after) - new if step else set()
        if step:
            text = f"Rewrite {explainer.symbols(step.before)} → {explainer.symbols(step.after)}."
        done, symbols = state.done, list(state.nodes[:MOST_MARKS])
        while done and len(symbols) < 2 * MOST_MARKS:
            symbols.insert(0, done[0])
            done = done[1]
        roles = {**dict.fromkeys(passed, Role.GAP), **dict.fromkeys(new, Role.NEW)}
        marks = [Mark(explainer.symbol(symbol), roles.get(symbol, Role.PLAIN)) for symbol in symbols]
        marks = [ELLIPSIS] * bool(done) + marks + [ELLIPSIS] * (len(state.nodes) > MOST_MARKS)
        sentence = explainer.marks([Symbol(word, True) for word in self.task.words])
        standing = Standing(trees=partial(partial_trees, state, self.moment(), bool(step)))
        return Scene(text, self._stretch(state), marks, (), [Row("Sentence", sentence)], standing=standing)
