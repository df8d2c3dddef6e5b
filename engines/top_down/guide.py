"""Steers the search by complete tables, so that it enters only the rules and phrases of some parse."""

from __future__ import annotations

from collections.abc import Collection, Generator, Hashable, Iterator, Sequence
from functools import partial
from itertools import chain
from math import prod
from typing import NamedTuple

from engines.core.grammar.call_graph import changes_state, has_effects
from engines.core.grammar.carriers import carriers_for
from engines.core.grammar.rules import Nonterminal, Rule
from engines.core.graphs import components
from engines.core.logic.machine import Machine, Op, fail
from engines.core.logic.term_code import Entry
from engines.core.logic.terms import Term, is_ground
from engines.core.logic.unify import assign
from engines.core.search.backtracking import BacktrackingSearch
from engines.core.search.matching import Rest
from engines.core.search.symbol_lists import Cell
from engines.top_down.code import Site, TopDownCode
from engines.top_down.keys import Keys, Unknowns
from engines.top_down.tables import Answer, Table
from engines.top_down.tabling import Tabling

_NEEDS_OF_A_WALK = 3  # the times that the outermost rule needs more, before its last goal is left out


class _Plan(NamedTuple):
    """What leads to some answers of one call: its rules, and the answers wanted at each site in those."""

    rules: set[Rule]
    wanted: dict[tuple[Hashable, Table], frozenset[Answer]]


_UNSTEERED = _Plan(set(), {})  # any rule and answer will do


class Guide:
    """`count` is that of the solutions, or None if they have to be counted one by one."""

    def __init__(self, tabling: Tabling, below: dict[Answer, list[Answer]], order: list[Answer]) -> None:
        self.keys, self._tables, self._useful = tabling.keys, tabling.tables, below
        self.unfinished = tabling.unfinished
        self._plans: dict[frozenset[Answer], _Plan] = {}
        self.present = [self.plan(frozenset([tabling.root]))]  # that of the innermost call
        counts: dict[Answer, int] = {}
        for answer in order:
            counts[answer] = sum(prod([counts[each.answer] for each in way.children]) for way in answer.ways)
        children = (each for answer in order for way in answer.ways for each in way.children)
        is_cut = any(each.is_committed and counts[each.answer] > 1 for each in children)
        self.count = None if is_cut or tabling.unfinished else counts[tabling.root]

    def table_for(self, goal: Term, cursor: Cell) -> tuple[Unknowns, Table | None]:
        terms, key = self.keys.of_call(goal, cursor)
        return terms, self._tables.get(key)

    def useful_rules(self, goal: Term, cursor: Cell) -> Collection[Rule]:
        """Those by which some parse finds the goal here."""
        table = self.table_for(goal, cursor)[1]
        return self.plan(frozenset(self._useful.keys() & table.answers)).rules if table else ()

    def plan(self, answers: frozenset[Answer]) -> _Plan:
        if answers not in self._plans:
            ways = [way for answer in _with_seeds(answers) for way in answer.ways]
            rules, wanted = {way.rule for way in ways}, dict[tuple[Hashable, Table], set[Answer]]()
            removers = next(iter(answers)).table.before_commits if answers else ()
            for site, answer, _ in chain(removers, *(way.children for way in ways)):
                wanted.setdefault((site, answer.table), set()).add(answer)
            self._plans[answers] = _Plan(rules, {key: frozenset(each) for key, each in wanted.items()})
        return self._plans[answers]


def tabling_turns(
    search: BacktrackingSearch, goals: Sequence[Term], cursor: Cell, to_the_end: bool
) -> Iterator[Guide | None]:
    """None after each check of the budget, and at last the guide, if there can be one."""
    task = search.task
    if changes_state(task.grammar) or not is_ground(("", *task.words)):
        return
    tabling = yield from _filled(search, goals, cursor, to_the_end)
    if guide := _guide_from(tabling):
        search.pruning_rules |= tabling.pruning_rules
        yield guide


def _filled(
    search: BacktrackingSearch, goals: Sequence[Term], cursor: Cell, to_the_end: bool
) -> Generator[None, None, Tabling]:
    """The tables start again, with more in their keys, whenever a hidden term is needed.

    If the outermost rule keeps needing more, its last goal probably walks the whole result. Tables without
    that goal are far smaller, and can still steer.
    """
    task = search.task
    starts = [*task.starts, *goals]  # the search may have bound a variable that two arguments share
    new_keys = partial(Keys, task.grammar, carriers_for(task.grammar, starts))
    keys, skips, outermost_needs = new_keys(hides=True), False, 0
    while True:
        tabling = Tabling(task, search.prolog.quiet_twin(), keys, skips)
        yield from tabling.fill(goals, cursor, to_the_end)
        if tabling.is_unsuitable and (keys.has_hidden or skips):
            keys, skips = new_keys(hides=False), False
        elif not tabling.needed:
            return tabling
        for place in dict.fromkeys(tabling.needed):
            place.show()
        if tabling.needed and tabling.is_in_outermost_call:
            outermost_needs += 1
            if outermost_needs == _NEEDS_OF_A_WALK and not has_effects(task.grammar):
                keys, skips = new_keys(hides=True), True
        yield None


def _guide_from(tabling: Tabling) -> Guide | None:
    """None if the tables are not complete, or if a cycle makes the parses endless."""
    if not tabling.is_complete:
        return None
    below: dict[Answer, list[Answer]] = {}
    pending = [tabling.root]
    while pending:
        if (answer := pending.pop()) not in below:
            below[answer] = list({child.answer: None for way in answer.ways for child in way.children})
            pending += below[answer]
    groups = components(below)
    if any(group[1:] or group[0] in below[group[0]] for group in groups):
        return None
    return Guide(tabling, below, [answer for (answer,) in groups])


def _with_seeds(answers: frozenset[Answer]) -> Iterator[Answer]:
    """A left-recursive call first finds the smaller phrases that its answers grow from."""
    seen, pending = set(answers), list(answers)
    table = pending[0].table if pending else None
    while pending:
        answer = pending.pop()
        if answer.table is table:
            yield answer
        if group := answer.table.group:
            children = (child.answer for way in answer.ways for child in way.children)
            inner = {each for each in children if each.table in group} - seen
            seen |= inner
            pending += inner


class GuidedCode(TopDownCode):
    def compile(self) -> Entry:
        enter = super().compile()
        rule, first = self.rule, self.first

        def if_planned(machine: Machine) -> Op:
            plan = machine.owner.guide.present[0]
            return first if rule in plan.rules or plan is _UNSTEERED else fail

        self.first = if_planned
        return enter

    def expand(self, item: Nonterminal, after: Op, rest: Rest) -> Op:
        build, site = self.scope.builder(item.term), self.site_of(item)
        slot = self.scope.reserve()

        def leave(machine: Machine) -> Op:
            guide: Guide = machine.owner.guide
            if machine.frame[slot] is None:
                return after
            terms, table, wanted, outer = machine.frame[slot]
            has_answers = table not in guide.unfinished  # else its last goal may have bound more
            if has_answers and table.by_key.get(guide.keys.of_answer(terms, machine.cursor)) not in wanted:
                return fail
            assign(guide.present, 0, outer, machine.trail)
            return after

        if not self.is_transient:
            self.compiled.sites[leave] = Site(self, item, rest)
        by_rules = super().expand(item, leave, rest)

        def enter(machine: Machine) -> Op:
            guide: Guide = machine.owner.guide
            if (outer := guide.present[0]) is _UNSTEERED:
                machine.frame[slot] = None
                return by_rules
            terms, table = guide.table_for(build(machine.frame), machine.cursor)
            wanted = table and outer.wanted.get((site, table))
            if not (table and wanted):
                return fail
            machine.frame[slot] = (terms, table, wanted, outer)
            assign(guide.present, 0, guide.plan(wanted) if table.is_steerable else _UNSTEERED, machine.trail)
            return by_rules

        return enter
