"""A rule part of the way through, with its bindings, and the categories that rules make."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from functools import partial
from typing import NamedTuple

from engines.budget import Budget
from engines.grammar.branches import goal_branches
from engines.grammar.rules import Delayed, Goal, Item, Items, Nested, Nonterminal, Rule, is_symbol
from engines.logic.compiler import solve
from engines.logic.program import World
from engines.logic.terms import Copier, Indicator, Term, copy, is_ground
from engines.logic.unify import can_unify, identical, undo, unify
from engines.search.early_tests import EarlyTests

WORD: Indicator = ("", -1)  # the name that all words share in the chart


class Category:
    """What an inactive edge is. Equal ones are one object.

    `gaps` are the empty constituents inside it that no slash has claimed yet, from left to right.
    `difs` are the pairs that dif/2 still keeps apart.
    """

    __slots__ = ("bit", "difs", "gaps", "is_gap", "name", "term", "word")

    def __init__(
        self, name: Indicator, bit: int, term: Term, gaps: tuple[Term, ...] = (), difs: tuple[Term, ...] = ()
    ) -> None:
        self.name = name
        self.bit = bit
        self.term = term
        self.gaps = gaps
        self.difs = difs
        self.is_gap = False
        self.word: Hashable = None


class Bindings(NamedTuple):
    """A private copy of `Rule.terms`, with the gaps and pending dif/2 pairs gathered so far."""

    terms: Term
    gaps: tuple[Term, ...] = ()
    difs: tuple[Term, ...] = ()


class Dotted(NamedTuple):
    """`rest` is still to match. `bindings` is None while the rule has nothing that could be bound.

    `done` lists the symbols and delayed goals passed, and `claims` which of its gaps each slash took.
    """

    rule: Rule
    rest: Items
    bindings: Bindings | None
    done: Items = ()
    claims: tuple[int, ...] = ()


def term_of(item: Item, rule: Rule, bindings: Bindings | None) -> Term:
    return item.term if bindings is None else bindings.terms[rule.places[item]]


def slash_of(item: Nonterminal, rule: Rule, bindings: Bindings | None) -> Term:
    return item.slash if bindings is None else bindings.terms[rule.places[item, "slash"]]


def fresh(rule: Rule) -> Dotted:
    goals = tuple(item for item in rule.left if isinstance(item, Goal)) if rule.left[1:] else ()
    is_plain = {type(item.term) for item in rule.left + rule.right_items} == {str} or is_ground(rule.terms)
    return Dotted(rule, rule.right + goals, None if is_plain else Bindings(copy(rule.terms)))


def unfolded(dotted: Dotted, budget: Budget) -> Iterator[Dotted]:
    """The ways to reach the first symbol. Goals before it are put after it, where they have more bound."""
    pending = [(dotted.rest, tuple[Item, ...]())]
    while pending:
        rest, passed = pending.pop()
        if not rest or is_symbol(rest[0]):
            yield dotted._replace(rest=(*rest[:1], *passed, *rest[1:])) if rest is not dotted.rest else dotted
        elif isinstance(rest[0], Nested):
            budget.check()
            pending += [(branch + rest[1:], passed) for branch in reversed(goal_branches(rest[0]))]
        else:
            pending.append((rest[1:], (*passed, rest[0])))


class Refusal(NamedTuple):
    """A rule that could not take a category: its next symbol did not unify, or a goal after that failed."""

    dotted: Dotted
    item: Item
    term: Term


class Stepper:
    """Moves dotted rules along, in one run's world. For a listener, `refusals` gathers those that failed."""

    def __init__(self, world: World, early_tests: EarlyTests, explains: bool) -> None:
        self._early_tests = early_tests
        self.world = world
        self._explains = explains
        self._failed_goal: tuple[Item, Term] | None = None
        self.refusals: list[Refusal] = []

    def over(self, candidates: list[Dotted], category: Category) -> list[Dotted]:
        """Each way to match their next symbol, which has the category's name, with the category."""
        found: list[Dotted] = []
        is_atom = type(category.term) is str and not category.gaps and not category.difs
        for dotted in candidates:
            rule, rest, bindings, done, claims = dotted
            if is_atom and bindings is None and rule.is_plain_sequence:  # nothing to unify or to run
                found.append(Dotted(rule, rest[1:], None, (*done, rest[0]), claims))
            else:
                self._failed_goal = None
                found += (moved := self._over(dotted, category))
                if not moved and self._explains and not category.is_gap:
                    self.refusals.append(
                        Refusal(dotted, *(self._failed_goal or (rest[0], term_of(rest[0], rule, bindings))))
                    )
        return found

    def _over(self, dotted: Dotted, category: Category) -> list[Dotted]:
        rule, rest, bindings, done, claims = dotted
        item = rest[0]
        is_slashed = isinstance(item, Nonterminal) and item.slash is not None
        if category.is_gap and isinstance(item, Nonterminal) and item.never_gap:
            return []
        if bindings is None and not (is_slashed or category.gaps or category.difs):
            matches = item.term is category.term or can_unify(item.term, category.term)
            return self.settled(Dotted(rule, rest[1:], None, (*done, item), claims)) if matches else []
        bindings, trail, found = bindings or Bindings(copy(rule.terms)), self.world.trail, []
        for claim in range(len(category.gaps)) if is_slashed else [None]:
            mark, gaps, claimed = len(trail), category.gaps, claims
            matches = unify(term_of(item, rule, bindings), category.term, trail)
            if matches and claim is not None and isinstance(item, Nonterminal):
                matches = unify(slash_of(item, rule, bindings), gaps[claim], trail)
                gaps, claimed = gaps[:claim] + gaps[claim + 1 :], (*claims, claim)
            after = (
                self._kept(bindings.terms, bindings.gaps + gaps, bindings.difs + category.difs)
                if matches
                else None
            )
            undo(trail, mark)
            if after:
                found += self.settled(Dotted(rule, rest[1:], after, (*done, item), claimed))
        return found

    def settled(self, dotted: Dotted) -> list[Dotted]:
        """Run goals and take branches, up to the next symbol or the end."""
        if not dotted.rest or is_symbol(dotted.rest[0]):
            return [dotted]
        found, pending = [], [dotted]
        while pending:
            self.world.budget.check()
            dotted = pending.pop()
            if not dotted.rest or is_symbol(dotted.rest[0]):
                found.append(dotted)
            else:
                pending += reversed(self._past_control(dotted))
        return found

    def _past_control(self, dotted: Dotted) -> list[Dotted]:
        item, rest = dotted.rest[0], dotted.rest[1:]
        if isinstance(item, Nested):
            return [dotted._replace(rest=branch + rest) for branch in goal_branches(item)]
        if isinstance(item, Goal):
            return [dotted._replace(rest=rest, bindings=each) for each in self._solutions(dotted, item)]
        return [dotted._replace(rest=rest, done=dotted.done + (item,) * isinstance(item, Delayed))]

    def _solutions(self, dotted: Dotted, goal: Goal) -> list[Bindings | None]:
        world, bindings = self.world, dotted.bindings or Bindings(dotted.rule.terms)
        mark = len(world.trail)
        post_difs(world, bindings.difs)
        rule = dotted.rule
        filled = partial(_filled, rule, bindings)
        term = term_of(goal, rule, dotted.bindings) if goal in rule.places else filled(goal.term)
        watch = self._early_tests.watch_in_item(rule, goal, filled, bindings.gaps)
        found = [
            self._kept(bindings.terms, bindings.gaps, _pending(world))
            for _ in solve(world, [(term, goal.span)], watch)
        ]
        undo(world.trail, mark)
        if not found:
            self._failed_goal = (goal, term)
        return [each if dotted.bindings else None for each in found]

    def _kept(self, terms: Term, gaps: tuple[Term, ...], difs: tuple[Term, ...]) -> Bindings | None:
        """A copy of the present bindings, or None if they break a dif/2."""
        if any(identical(left, right) for _, left, right in difs):
            return None
        copier = Copier()
        undecided = [pair for pair in difs if can_unify(pair[1], pair[2])]
        return Bindings(copier.copy(terms), tuple(map(copier.copy, gaps)), tuple(map(copier.copy, undecided)))


def post_difs(world: World, difs: tuple[Term, ...]) -> None:
    world.keep_apart((left, right) for _, left, right in difs)


def _pending(world: World) -> tuple[Term, ...]:
    return tuple(("dif", left, right) for left, right in world.difs)


def _filled(rule: Rule, bindings: Bindings, part: Term) -> Term:
    """Any part of the rule as written, tied to the bindings."""
    template, term = copy(("pair", rule.terms, part))[1:]
    unify(bindings.terms, template, [])  # this binds only the fresh template, which is the more general
    return term
