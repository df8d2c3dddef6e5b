"""A dotted rule moved over a category: unification, and then the goals up to its next symbol."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from engines.core.grammar.rules import Delayed, Item, Rule, is_symbol
from engines.core.logic.compiler import solve
from engines.core.logic.instantiation import are_untouched
from engines.core.logic.program import PrologState
from engines.core.logic.terms import Term, Var, copy, make_list, variables
from engines.core.logic.unify import can_unify, identical, undo, unify
from engines.core.logic.variants import Key
from engines.core.search.binding_order import EarlyTests
from engines.core.search.dotted.categories import Category
from engines.core.search.dotted.hidden import is_independent, mention, met_before
from engines.core.search.dotted.instances import Dif, Instance, is_sure, key_of
from engines.core.search.dotted.positions import Path, Position


class Passage(NamedTuple):
    """What one move did: the position whose symbol or gap took the child, and what it passed after that.

    `claim` says which of the child's gaps a slash took.
    """

    taker: int
    choices: tuple[int, ...] = ()
    delayed: tuple[int, ...] = ()
    claim: int = 0


NO_TAKER, IN_ORDER = -1, -2  # no item took a child; the next item of a plain rule did
POSTPONED = -1  # in place of the number of a solution, for a goal that needs what is hidden
PLAINLY, IDLY = Passage(IN_ORDER), Passage(NO_TAKER)
_PARTS_OF_HUGE_BINDINGS = 1000


class _Point(NamedTuple):
    """A move under way. Unless it `is_sure`, it may fail on the terms that `hidden` stand for."""

    position: Position
    passage: Passage
    hidden: Sequence[Var]
    is_sure: bool


class DottedRule:
    """A rule matched up to `position`. `passage` brought it there, from `earlier` unless that is plain."""

    __slots__ = ("_instance", "_wanted", "bindings", "earlier", "passage", "position")

    def __init__(
        self,
        position: Position,
        bindings: Key = (),
        passage: Passage = PLAINLY,
        earlier: DottedRule | None = None,
    ) -> None:
        self.position = position
        self.bindings = bindings
        self.passage = passage
        self.earlier = earlier
        self._instance: Instance | None = None
        self._wanted: Term = None

    @classmethod
    def opening(cls, path: Path) -> DottedRule:
        """A rule before its first symbol. Goals on the way are put after it, where more is bound.

        Those before a gap stay there.
        """
        stop, passed, branches = path
        first = stop
        if passed:
            symbols = [stop] if stop.item and is_symbol(stop.item) else []
            first = stop.next if symbols else stop
            for moved in (*reversed(passed), *symbols):
                first = Position(moved.number, moved.rule, moved.item, first)
        return cls(first, (), Passage(NO_TAKER, branches) if branches else IDLY)

    @property
    def rule(self) -> Rule:
        return self.position.rule

    @property
    def passages(self) -> list[Passage]:
        """Those of its moves, in order. An atomic rule has none."""
        passages, dotted = [], self
        while dotted.earlier:
            passages.append(dotted.passage)
            dotted = dotted.earlier
        return passages[::-1]

    @property
    def choices(self) -> list[int]:
        return [choice for passage in self.passages for choice in passage.choices]

    @property
    def instance(self) -> Instance:
        """A move binds its terms for a moment, and always undoes that."""
        if self._instance is None:
            self._instance = Instance(self.position.rule, self.bindings)
        return self._instance

    @property
    def wanted(self) -> Term:
        """The term of the item after the dot."""
        if self._wanted is None:
            assert self.position.item
            self._wanted = self.instance.term(self.position.item)
        return self._wanted


class Refusal(NamedTuple):
    """A rule that could not move: its next symbol did not unify, or a goal after that failed."""

    dotted: DottedRule
    item: Item
    term: Term


class Mover:
    """Works in one run's Prolog state. If it `explains`, `refusals` gathers the moves that led nowhere."""

    def __init__(
        self, prolog: PrologState, early_tests: EarlyTests, explains: bool, first_solution_only: bool = False
    ) -> None:
        self.prolog = prolog
        self.early_tests = early_tests
        self.explains = explains
        self.refusals: list[Refusal] = []
        self.on_huge_terms: Callable[[], object] = tuple
        self._first_solution_only = first_solution_only
        self._failed_goal: tuple[Item, Term] | None = None

    def over(self, candidates: Sequence[DottedRule], category: Category) -> list[DottedRule]:
        """Each way to match their next symbol, which has the category's name, with the category."""
        found: list[DottedRule] = []
        for dotted in candidates:
            position = dotted.position
            if not dotted.bindings and position.rule.is_atomic and not category.gaps:  # nothing to unify
                found.append(DottedRule(position.next))
            elif moved := self.matches(dotted, category):
                found += moved
            elif self.explains and not category.is_gap:
                self._refuse(dotted)
        return found

    def matches(self, dotted: DottedRule, category: Category) -> list[DottedRule]:
        return self.advance(
            dotted, dotted.wanted, category.term, category.difs, category.gaps, None, category.hidden
        )

    def over_run(self, dotted: DottedRule, run: Sequence[Category], passage: Passage) -> list[DottedRule]:
        """End the gap after the dot, which holds these symbols."""
        if dotted.position.item and dotted.position.item.term in dotted.rule.observed_gaps:
            copies = [Category(each.key) if each.is_open else each for each in run]
            contents = make_list([each.term for each in copies])
            difs = [x for each in copies for x in each.difs]
            return self.advance(dotted, dotted.wanted, contents, difs, (), passage)
        return self.advance(dotted, "", "", (), (), passage)

    def over_nothing(self, dotted: DottedRule) -> list[DottedRule]:
        """Run a rule that no symbol starts, up to its end or its first gap."""
        self._failed_goal = None
        found = self._settle(dotted, _Point(dotted.position, dotted.passage, (), True), ())
        if not found and self.explains:
            self._refuse(dotted)
        return found

    def advance(
        self,
        dotted: DottedRule,
        wanted: Term,
        found: Term,
        difs: Sequence[Dif],
        gaps: tuple[Term, ...],
        passage: Passage | None = None,
        hidden: tuple[Var, ...] = (),
    ) -> list[DottedRule]:
        """Unify two terms, and go on to the next symbol, gap or end. The constraints come with `found`."""
        prolog, moved, self._failed_goal = self.prolog, [], None
        mark = len(prolog.trail)
        if unify(wanted, found, prolog.trail):
            instance, position = dotted.instance, dotted.position
            prolog.keep_apart([*instance.difs, *difs])
            if not (prolog.difs and any(identical(*pair) for pair in prolog.difs)):
                passage = passage or Passage(
                    position.number, () if dotted.earlier else dotted.passage.choices
                )
                point = _Point(position.next, passage, instance.hidden + hidden, is_sure(dotted.bindings))
                if point.hidden and not are_untouched(point.hidden):
                    point = _unsure(point, instance, gaps)
                moved = self._settle(dotted, point, instance.gaps + gaps)
        undo(prolog.trail, mark)
        return moved

    def _settle(self, dotted: DottedRule, first: _Point, gaps: tuple[Term, ...]) -> list[DottedRule]:
        found, instance = [], dotted.instance
        stack = [iter([first])]
        while stack:
            if (point := next(stack[-1], None)) is None:
                stack.pop()
            elif point.position.stops:
                difs = [pair for pair in self.prolog.difs if can_unify(*pair) and (instance.values or gaps)]
                if difs and point.hidden and mention((("", *pair) for pair in difs), point.hidden):
                    point = _unsure(point, instance, gaps)
                bindings = key_of(instance.values, difs, gaps, point.hidden, point.is_sure)
                found.append(DottedRule(point.position, bindings, point.passage, dotted))
                if len(bindings) > _PARTS_OF_HUGE_BINDINGS:
                    self.on_huge_terms()
                    self.prolog.budget.check()
            else:
                stack.append(self._past(point, instance, gaps))
        return found

    def _past(self, point: _Point, instance: Instance, gaps: tuple[Term, ...]) -> Iterator[_Point]:
        """Each way past a choice, a delayed goal or a goal."""
        at, (taker, choices, delayed, claim), hidden, is_sure = point
        assert at.item

        def chosen(number: int, position: Position = at.next) -> _Point:
            return _Point(position, Passage(taker, (*choices, number), delayed, claim), hidden, is_sure)

        if at.branches:
            self.prolog.budget.check()
            yield from map(chosen, range(len(at.branches)), at.branches)
        elif isinstance(at.item, Delayed):
            yield _Point(at.next, Passage(taker, choices, (*delayed, at.number), claim), hidden, is_sure)
        elif hidden and self._must_wait(at, instance, hidden, gaps):
            yield _unsure(chosen(POSTPONED), instance, gaps)
        else:
            goal, number = instance.term(at.item), 0
            called = ("->", goal, "true") if self._first_solution_only else goal
            watch = self.early_tests.watch_in_item(at.rule, at.item, instance.filled, gaps)
            for number, _ in enumerate(solve(self.prolog, [(called, at.item.span)], watch), 1):
                yield chosen(number)
            if not number and self.explains:
                self._failed_goal = (at.item, copy(goal))

    def _must_wait(
        self, at: Position, instance: Instance, hidden: Sequence[Var], gaps: Sequence[Term]
    ) -> bool:
        """Whether the goal needs a hidden term, or may be an early test of a variable inside one."""
        assert at.item
        goal, modes = instance.term(at.item), self.early_tests.modes
        inputs, tied = modes.open_terms(at.rule, at.item)
        is_exposed = mention([instance.filled(("", *inputs, *tied)), *gaps], hidden) and modes.is_impure(
            at.item
        )
        if is_exposed and mention([goal], met_before(at, instance)):
            return True
        return mention([goal], hidden) and not is_independent(self.prolog, goal, variables(("", *hidden)))

    def _refuse(self, dotted: DottedRule) -> None:
        if self._failed_goal:
            self.refusals.append(Refusal(dotted, *self._failed_goal))
        elif dotted.position.item:
            self.refusals.append(Refusal(dotted, dotted.position.item, copy(dotted.wanted)))


def _unsure(point: _Point, instance: Instance, gaps: Sequence[Term]) -> _Point:
    """With the whole terms, any variable that has been met might be bound by now."""
    hidden = variables(("", *point.hidden, *met_before(point.position, instance), *instance.gaps, *gaps))
    return point._replace(hidden=hidden, is_sure=False)
