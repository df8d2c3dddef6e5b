"""Fills the tables of a sentence, by the same rules and goals as the search itself, in a state of its own.

A call runs to its last answer before the rule goes on, once for each distinct answer. Left-recursive calls
are run again until they find nothing new. Rules run on the terms of a call's key, so they see nothing else.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NoReturn

from engines.core.budget import LimitReached
from engines.core.grammar.analysis import cuts
from engines.core.grammar.rules import Conditional, Goal, Item, Nonterminal, Rule
from engines.core.logic.errors import PrologError
from engines.core.logic.machine import Machine, Op, any_of, fail
from engines.core.logic.program import PrologState
from engines.core.logic.syntax import Syntax
from engines.core.logic.term_code import DETAIL, Frame
from engines.core.logic.terms import Indicator, Term, Var, deref, indicator, variables
from engines.core.recursion import Recursive
from engines.core.search.matching import Mode, Rest
from engines.core.search.settings import Task
from engines.core.search.symbol_lists import END, Cell
from engines.core.source import GapideError
from engines.top_down.choice_points import try_rules
from engines.top_down.code import TopDownCode
from engines.top_down.extraposition_list import push_back
from engines.top_down.frames import CODE, Pushback
from engines.top_down.hiding import HiddenWatch, suspects, untouched
from engines.top_down.keys import Keys, Place, TooHidden, Unknowns, Unsuitable, instance_of
from engines.top_down.left_recursion import has_tests
from engines.top_down.loops import pushed_variables, spares_recursion
from engines.top_down.tables import Answer, Child, Table, Way

if TYPE_CHECKING:
    from engines.top_down.procedural import WordLists

QUIET = Mode(listening=False, shortcuts=True, numbers_choices=False)
_MOST_ANSWERS = 300_000
_Site = tuple[Hashable, bool]  # the item that calls, and whether a cut or the end of a condition may follow


class TabledCode(TopDownCode):
    def expand(self, item: Nonterminal, after: Op, rest: Rest) -> Op:
        build, rules = self.scope.builder(item.term), self.compiled.table(item.name)
        site = (self.site_of(item), self.may_commit(rest))

        def call(machine: Machine) -> Op | None:
            if not (codes := rules[machine.cursor.key]):
                return fail(machine)
            following: Op | None = machine.owner.call(machine, build(machine.frame), codes, after, site)
            return following

        return call

    def simple(self, item: Item, after: Op, rest: Rest, barrier: int) -> Op:
        first = super().simple(item, after, rest, barrier)
        if cuts(item):
            return _noting_commit(first)
        if self.is_transient or self.rule.committed or not _are_plain_goals((item, rest)):
            return first

        def unless_skipped(machine: Machine) -> Op:
            tabling: Tabling = machine.owner
            return after if tabling.innermost in tabling.unfinished else first

        return unless_skipped

    def cut(self, item: Item | None, after: Op, rest: Rest) -> Op:
        return _noting_commit(super().cut(item, after, rest))

    def _noting_cut(self, after: Op, slot: int) -> Op:
        def check(machine: Machine) -> Op:  # what follows may fail before anything else looks
            untouched(machine.log)
            return after

        return super()._noting_cut(check, slot)

    def condition(self, item: Conditional, after: Op, rest: Rest, barrier: int) -> Recursive[Op]:
        return super().condition(item, _noting_commit(after), rest, barrier)


def _are_plain_goals(rest: Rest) -> bool:
    while rest and type(rest[0]) is Goal and not cuts(rest[0]):
        rest = rest[1]
    return rest is None


def _noting_commit(after: Op) -> Op:
    def note(machine: Machine) -> Op:
        untouched(machine.log)
        machine.owner.innermost.before_commits.update(_children(machine.log))
        return after

    return note


def _children(log: Any) -> list[Child]:
    found = []
    while log:
        entry, log = log
        if type(entry) is Child:
            found.append(entry)
    return found


class _Evaluation:
    """A table that is not complete. `lowest` is the depth of the outermost open one that it has read."""

    def __init__(self, table: Table, codes: Sequence[TopDownCode], depth: int) -> None:
        self.table = table
        self.codes = codes
        self.depth = depth
        self.lowest = depth + 1
        self.members = [self]  # with those that depend on it
        self.has_grown = False


class Tabling:
    """`root` gets a way for each answer of the goals that counts as a solution.

    If the tables stay incomplete, what the keys hide at the places that are `needed` may be the cause.
    If it `skips_last_goals` of the outermost calls, their tables are `unfinished` and may have too much.
    """

    branching = None

    def __init__(self, task: Task, prolog: PrologState, keys: Keys, skips_last_goals: bool) -> None:
        self.task = task
        self.keys = keys
        self.needed: Sequence[Place] = ()
        self.tables: dict[Hashable, Table] = {}
        self.root = Answer(Table(), (), END)
        self.pruning_rules: set[Rule] = set()
        self.is_complete = self.is_unsuitable = False
        self.unfinished: set[Table] = set()
        self._skips_last_goals = skips_last_goals
        self._prolog = prolog
        self._is_xg = task.grammar.analysis.is_extraposition_grammar
        self._stack: list[_Evaluation] = [_Evaluation(self.root.table, (), 0)]
        self._open: dict[Table, _Evaluation] = {}
        self._stale: set[Table] = set()
        self._with_pushed: dict[Table, Indicator] = {}
        self._answers = 0

    @cached_property
    def word_lists(self) -> WordLists:
        from engines.top_down.procedural import WordLists

        return WordLists(on_copy=_refuse_copied_input)

    @property
    def innermost(self) -> Table:
        return self._stack[-1].table

    @property
    def is_in_outermost_call(self) -> bool:
        return len(self._stack) == 2

    @property
    def _is_sound(self) -> bool:
        """The order of two variables depends on their ages, which no key shows."""
        return not self._prolog.has_had_effects and len(self._prolog.variable_ages) < 2

    @property
    def _seeds_may_differ(self) -> bool:
        """They bind what is pushed back at other times than tables do, which a test may notice."""
        names = (name for table, name in self._with_pushed.items() if not table.is_steerable)
        return any(has_tests(name, self.task.grammar) for name in names)

    def fill(self, goals: Sequence[Term], cursor: Cell, to_the_end: bool) -> Iterator[None]:
        """Pauses often. An error, an effect or the like ends it before the tables are complete."""
        rules = self.task.grammar.rules

        def finish(machine: Machine) -> Op:
            if machine.cursor is END or not to_the_end:
                self.root.ways.append(Way(rules[0], _children(machine.log)))
            return fail

        code = TabledCode.compiled_for(self.task.grammar, QUIET).code_for_goals()
        machine = Machine(self._prolog, cursor, self)
        machine.frame = [fail, [], 1, None]
        machine.watch = self._prolog.watch = HiddenWatch(machine)
        self._prolog.has_watches = True
        try:
            first = any_of([code.expand(Nonterminal(Syntax(goal)), finish, None) for goal in goals])
            for _ in machine.run(first, breathes=True):
                if not self._is_sound or self._answers > _MOST_ANSWERS:
                    return
                untouched(machine.log)  # a goal may go on guessing a hidden term for ever
                yield
            self.is_complete = self._is_sound and not self._seeds_may_differ
        except TooHidden as need:
            self.needed = need.places
        except (PrologError, GapideError):
            self.needed = suspects(machine.log)
        except Unsuitable:
            self.is_unsuitable = True
        except LimitReached:  # one goal may be too large, and a cut may keep the search from it
            if not self._prolog.budget.has_more():
                raise

    def call(
        self, machine: Machine, goal: Term, codes: Sequence[TopDownCode], after: Op, site: _Site
    ) -> Op | None:
        _refuse_suspensions(machine)
        terms, key = self.keys.of_call(goal, machine.cursor, untouched(machine.log))
        table = self.tables.get(key)
        if table in self.unfinished and self._stack[1:]:
            raise Unsuitable
        if table is not None and table not in self._stale:
            return self._read(machine, table, terms, after, site)
        if table is None:
            table = self.tables[key] = Table()
            if self._skips_last_goals and not self._stack[1:]:
                self.unfinished.add(table)
        frame, depth = machine.frame, len(self._stack)
        own = instance_of(key[0])
        unknowns: Unknowns = [(each, place) for each, (_, place) in zip(own.variables, terms, strict=True)]
        cursor, name = push_back(own.pushed, key[1], self._is_xg), indicator(own.term)
        pushed: set[Var] = set()
        if own.pushed and name in self.task.grammar.analysis.left_recursive:
            pushed = pushed_variables(cursor).intersection(own.variables)
            table.shares_pushed = not pushed.isdisjoint(variables(own.term))

        def record(running: Machine) -> Op:
            if pushed and _are_narrowed(pushed, running.log):
                table.binds_pushed = True
            self._record(running, self._stack[-1], unknowns)
            return fail(running)

        def begin(running: Machine) -> Op | None:
            self._stale.discard(table)
            self._stack.append(evaluation := _Evaluation(table, codes, depth))
            self._open[table] = evaluation
            for answer in table.answers:
                answer.ways = []
            running.push(end)
            running.log, running.cursor = (own.hidden, None), cursor
            return try_rules(running, own.term, codes, 0, record, frame, None)

        def end(running: Machine) -> Op | None:
            if self._must_repeat(self._stack.pop()):
                return begin
            if pushed:
                self._with_pushed[table] = name
            return self._read(running, table, terms, after, site)

        return begin

    def _record(self, machine: Machine, evaluation: _Evaluation, terms: Unknowns) -> None:
        _refuse_suspensions(machine)
        table, key = evaluation.table, self.keys.of_answer(terms, machine.cursor, untouched(machine.log))
        answer = table.by_key.get(key)
        if answer is None:
            answer = table.by_key[key] = Answer(table, *key)
            table.answers.append(answer)
            evaluation.has_grown = True
            self._answers += 1
        last = machine.log[0]
        frame: Frame = last.frame if type(last) is Pushback else last
        answer.ways.append(Way(frame[DETAIL][CODE].rule, _children(machine.log)))

    def _must_repeat(self, evaluation: _Evaluation) -> bool:
        """Complete a table and its members, unless they depend on one further out, or may yet grow."""
        members, outer = evaluation.members, self._stack[-1]
        if evaluation.lowest < evaluation.depth:
            outer.members += members
            outer.lowest = min(outer.lowest, evaluation.lowest)
            for each in members:
                each.depth = evaluation.lowest
            return False
        for each in members:
            del self._open[each.table]
        if evaluation.lowest > evaluation.depth:
            return False
        committing = (code.rule for each in members for code in each.codes if code.may_commit_at_all)
        if not all(spares_recursion(rule, self.task.grammar) for rule in committing):
            raise Unsuitable  # what a cut removes there depends on the order in which seeds grow
        group = {each.table for each in members}
        if any(each.has_grown for each in members):
            self._stale |= group
            return True
        for table in group:
            table.group, table.is_in_order = group, False
        return False

    def _read(self, machine: Machine, table: Table, terms: Unknowns, after: Op, site: _Site) -> Op | None:
        reader, evaluation = self._stack[-1], self._open.get(table)
        if evaluation:
            reader.lowest = min(reader.lowest, evaluation.depth)
        elif not table.answers:
            return fail(machine)
        elif not table.is_in_order and len(table.answers) > 1:
            reader.table.is_in_order = False
            if site[1]:
                raise Unsuitable
        machine.saved = (table, 0, terms, after, site, evaluation)
        return self._take(machine)

    def _take(self, machine: Machine) -> Op:
        table, number, terms, after, site, is_open = machine.saved
        if number == len(table.answers):
            return fail
        if is_open or number + 1 < len(table.answers):
            machine.push(self._take, (table, number + 1, terms, after, site, is_open))
        answer = table.answers[number]
        found = answer.instance or instance_of(answer.key)
        if found.hidden:
            machine.log = (found.hidden, machine.log)
        elif not (found.variables or found.pushed):
            answer.instance = found
        for (variable, _), value in zip(terms, found.term[1:], strict=True):
            machine.unify(variable, value)
        machine.cursor = push_back(found.pushed, answer.rest, self._is_xg)
        machine.log = (Child(site[0], answer, site[1]), machine.log)
        following: Op = after
        return following


def _are_narrowed(unbound: set[Var], log: Any) -> bool:
    hidden = untouched(log)
    return len({each for each in map(deref, unbound) if type(each) is Var and each not in hidden}) < len(
        unbound
    )


def _refuse_copied_input() -> NoReturn:
    """Keys copy their terms, so the search may have the input's own list here, and push nothing back."""
    raise Unsuitable


def _refuse_suspensions(machine: Machine) -> None:
    if machine.suspended and machine.prolog.store.still_open():
        raise Unsuitable
