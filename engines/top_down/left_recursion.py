"""Left recursion.

When a nonterminal meets a variant of itself at the same place, it is found from the inside out. First
its rules run with the inner call failing. Each answer is returned, and on backtracking is put back on
the input as a seed; the rules then run again, and the inner call must take that seed. So every parse is
found once, and a call that Prolog could finish is left alone.

Recursion whose arguments keep changing never meets a variant. It is stopped when the rules that are
waiting need more words than are left, which loses nothing, or else after many laps, with a note.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from itertools import takewhile
from typing import NamedTuple

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.modes import modes_for
from engines.core.grammar.right_sides import least
from engines.core.grammar.rules import ByClauses, Conditional, Cut, Dynamic, Goal, Nonterminal, Rule
from engines.core.graphs import reachable
from engines.core.logic.machine import Machine, Op, fail
from engines.core.logic.term_code import AFTER, DETAIL, PARENT, Frame
from engines.core.logic.terms import Indicator, Term, copy, variables
from engines.core.logic.unify import assign, identical
from engines.core.logic.variants import variant_key
from engines.core.search.engine import Search
from engines.core.search.events import Kind
from engines.core.search.loop_check import Cycle, find_cycle
from engines.core.search.matching import MatchStep, log_entries
from engines.core.search.symbol_lists import Cell, cells_between
from engines.top_down.choice_points import Call, try_rules
from engines.top_down.code import CompiledGrammar, TopDownCode
from engines.top_down.frames import CALLER, CODE, Pushback, Seed, SeedMove
from engines.top_down.loops import loops_of, pushed_variables, seed_takers

# Prolog may finish a recursion that only grows for a while, so it gets far more than `laps`.
_GROWING_LAPS_FACTOR = 64
_WAKES_LATE = (
    "What waits on the left-recursive phrase of {lines} wakes only once it is found, which a test may notice."
)
_SHARES_LATE = (
    "The left-recursive phrase of {lines} shares a variable with pushed-back symbols only once it is found,"
    " which a test may notice."
)


class _Nesting(NamedTuple):
    """A running call, and how it stands to the calls of its nonterminal that enclose it at one place."""

    key: tuple[Hashable, ...]
    cursor: Cell
    frame: Frame
    changes: int  # to the database, after which the same call may end differently
    floor: int  # the size of the input at the outermost of them
    depth: int = 0
    owed: float = 0  # the words that they still need after this call
    growing_laps: int = 0
    repeating_laps: int = 0


class _Call(NamedTuple):
    """`as_called` stays as `goal` was, even if a seed binds that through a symbol that is pushed back."""

    item: Nonterminal
    goal: Term
    as_called: Term
    nesting: _Nesting
    grows_seeds: bool


class LeftRecursion:
    def __init__(self, search: Search, compiled: CompiledGrammar, sentence_cells: set[Cell]) -> None:
        self._compiled = compiled
        self._sentence_cells = sentence_cells
        self._search = search
        self._analysis = search.grammar.analysis
        self._running: dict[tuple[Hashable, Cell], _Call | None] = {}
        self._innermost: dict[Indicator, _Nesting | None] = {}
        self._loops, self._seed_takers = loops_of(search.grammar), seed_takers(search.grammar)
        self._takes_shortcuts = search.shortcuts and not search.listening
        self._needs: dict[Op, float | None] = {}

    def call(self, machine: Machine, item: Nonterminal, goal: Term, after: Op) -> Op | None:
        if codes := self._plain_rules(item.name, goal, machine.cursor):
            return try_rules(machine, goal, codes, 0, after, machine.frame, None)
        machine.prolog.budget.check()
        key, cursor = variant_key(goal), machine.cursor
        variant = self._enclosing_variant(key, cursor)
        if variant and variant.grows_seeds:
            if type(cursor) is Seed and cursor.owner is variant:
                return self._take_seed(machine, item, goal, cursor, after)
            text = "{} is being looked for here already, so this rule waits until one has been found."
            return self._tell(machine, Kind.FAIL, item, Call(goal, after, machine.frame, text), fail)
        frame = [after, machine.frame, 0, None]
        nesting = self._nest(item, _Nesting(key, cursor, frame, machine.prolog.changes, cursor.size))
        if stop := self._reason_to_stop(item, nesting):
            return self._tell(machine, stop[0], item, Call(goal, after, machine.frame, stop[1]), fail)
        is_repeated = variant is not None and variant.nesting.changes == nesting.changes
        is_shared = _shares_variables(goal, cursor)
        needs_sharing = is_shared and has_tests(item.name, self._search.grammar)
        if needs_sharing and is_repeated:
            self._search.doubt(_SHARES_LATE, self._search.grammar.rules_by_head[item.name])
        grows_seeds = is_repeated or (self._is_eager(item.name) and not needs_sharing)
        call = _Call(item, goal, copy(goal) if is_shared else goal, nesting, grows_seeds)
        if call.grows_seeds and machine.prolog.store.has_more_than_difs:
            self._doubt_for_coroutines(item, goal)
        return self._attempt(machine, call, None, ())

    def _plain_rules(self, name: Indicator, goal: Term, cursor: Cell) -> Sequence[TopDownCode]:
        """A shortcut: those to try, if this call cannot meet itself here."""
        outer = self._innermost.get(name)
        if not self._takes_shortcuts or type(cursor) is Seed or (outer and cursor.size >= outer.floor):
            return ()
        codes, loops = self._compiled.table(name)[cursor.key], self._loops[name]
        return () if loops.may_meet_itself(goal, (each.rule for each in codes)) else codes

    def _doubt_for_coroutines(self, item: Nonterminal, goal: Term) -> None:
        """Seeds grow from a copy of the call, on which nothing waits. Only a test can tell the difference."""
        search, grammar = self._search, self._search.grammar
        store = search.prolog.store
        can_tell = has_tests(item.name, grammar)
        if can_tell and not set(store.coroutines()).isdisjoint(store.bearing_on(goal)):
            search.doubt(_WAKES_LATE, grammar.rules_by_head[item.name])

    def _enclosing_variant(self, key: Hashable, cell: Cell) -> _Call | None:
        while not self._running.get((key, cell)) and type(cell) is Seed:
            cell = cell.origin
        return self._running.get((key, cell))

    def _is_eager(self, name: Indicator) -> bool:
        """Whether to grow seeds without waiting to meet a variant, which saves parsing each seed twice."""
        grammar = self._search.grammar
        return name in self._seed_takers and grammar.derived(
            ("eager", name), lambda: _cannot_be_observed(name, grammar)
        )

    def _attempt(
        self, machine: Machine, call: _Call, seed: Seed | None, stalled: tuple[Term, ...]
    ) -> Op | None:
        """Run the rules once: from the words, or from a seed."""
        name, nesting, trail = call.item.name, call.nesting, machine.trail
        goal = copy(call.as_called) if call.grows_seeds else call.goal
        place, log_at_start = (nesting.key, machine.cursor), machine.log
        outer_call, outer_nesting = self._running.get(place), self._innermost.get(name)
        assign(self._running, place, call, trail)
        assign(self._innermost, name, nesting, trail)

        def found(running: Machine) -> Op | None:
            assign(self._running, place, outer_call, trail)
            assign(self._innermost, name, outer_nesting, trail)
            if seed is None:
                return self._return(running, call, goal, ())
            if not seed.taken[0]:
                return fail
            if running.cursor.size < seed.next.size:
                return self._return(running, call, goal, ())
            earlier = (*stalled, self._state(seed.term, seed.next))
            if cycle := find_cycle(
                self._state(goal, running.cursor), earlier, self._search.task.settings.laps
            ):
                self._search.doubt(cycle.value, _rules_finished(running, log_at_start))
                detail = Call(goal, nesting.frame[AFTER], nesting.frame[PARENT], cycle.explanation)
                return self._tell(running, Kind.CYCLE, call.item, detail, fail)
            return self._return(running, call, goal, earlier)

        codes = self._compiled.table(name)[machine.cursor.key]
        return try_rules(machine, goal, codes, 0, found, nesting.frame, None)

    def _state(self, answer: Term, cursor: Cell) -> Term:
        """An answer together with what it left pushed back."""
        unread = self._sentence_cells
        pushed = takewhile(lambda cell: cell not in unread, cells_between(cursor))
        return ("at", answer, cursor.size, *[getattr(cell.symbol, "term", "...") for cell in pushed])

    def _return(self, machine: Machine, call: _Call, answer: Term, stalled: tuple[Term, ...]) -> Op:
        frame = call.nesting.frame
        after: Op = frame[AFTER]

        def grow(running: Machine) -> Op | None:
            seed = running.cursor = Seed(answer, call, call.nesting.cursor, running.cursor)
            running.log = (SeedMove(seed, False), running.log)
            text = "{} is left-recursive, so it goes back on the input as the start of a larger one."
            detail = Call(answer, after, frame[PARENT], text)
            return self._tell(
                running, Kind.GROW, call.item, detail, lambda m: self._attempt(m, call, seed, stalled)
            )

        machine.frame = frame[PARENT]
        if call.grows_seeds:
            machine.push(grow)
        return after if machine.unify(call.goal, answer) else fail

    def _take_seed(self, machine: Machine, item: Nonterminal, goal: Term, seed: Seed, after: Op) -> Op | None:
        if not machine.unify(goal, seed.term):
            return fail
        assign(seed.taken, 0, True, machine.trail)
        machine.cursor, machine.log = seed.next, (SeedMove(seed, True), machine.log)
        return self._tell(machine, Kind.MATCH, item, Call(goal, after, machine.frame, "Match {}."), after)

    def _nest(self, item: Nonterminal, new: _Nesting) -> _Nesting:
        outer = self._innermost.get(item.name)
        if outer is None or new.cursor.size < outer.floor:
            return new
        between = self._words_owed(new.frame, outer.frame)
        grows = len(new.key) > len(outer.key) or new.cursor.size > outer.cursor.size
        repeats = (new.key, new.changes) == (outer.key, outer.changes) and _same_symbols(
            new.cursor, outer.cursor
        )
        return new._replace(
            floor=outer.floor,
            depth=outer.depth + 1,
            owed=0 if between is None else outer.owed + between,
            growing_laps=outer.growing_laps + grows,
            repeating_laps=outer.repeating_laps + repeats,
        )

    def _reason_to_stop(self, item: Nonterminal, nesting: _Nesting) -> tuple[Kind, str] | None:
        search, left = self._search, nesting.cursor.size
        # A doomed branch may still reach a cut, so with cuts it is followed as far as Prolog might.
        if nesting.owed > left and (nesting.depth > left or not self._analysis.cut_rules):
            return Kind.FAIL, "The rules that are waiting for {} need more words than are left."
        laps = search.task.settings.laps
        if nesting.repeating_laps > nesting.floor + laps:
            cycle = Cycle.REPEATING
        elif nesting.growing_laps > nesting.floor + laps * _GROWING_LAPS_FACTOR:
            cycle, search.gave_up = Cycle.GROWING, True
        else:
            return None
        caller = nesting.frame[PARENT][DETAIL]
        search.doubt(cycle.value, [caller[CODE].rule] if caller else search.grammar.rules_by_head[item.name])
        return Kind.CYCLE, cycle.explanation

    def _words_owed(self, frame: Frame, outer: Frame) -> float | None:
        """The least that must be read between returning from one frame and from another."""
        total = 0.0
        while frame is not outer:
            if frame[AFTER] not in self._needs and frame[AFTER] in self._compiled.sites:
                self._needs[frame[AFTER]] = self._need(frame[AFTER])
            need = self._needs.get(frame[AFTER], 0)
            if need is None:
                return None
            total, frame = total + need, frame[PARENT]
        return total

    def _need(self, after: Op) -> float | None:
        """None inside a condition, whose outcome matters even if what follows it cannot match."""
        total, rest = 0.0, self._compiled.sites[after].rest
        while rest:
            item, rest = rest
            if item is None:
                return None
            total += least((item,), self._analysis.least_words)
        return total

    def _tell(self, machine: Machine, kind: Kind, item: Nonterminal, call: Call, after: Op) -> Op | None:
        if not self._search.listening:
            return after
        site = self._compiled.sites.get(call.after)
        code = site.code if site else self._compiled.code(self._search.grammar.rules_by_head[item.name][0])
        return machine.pause(MatchStep(kind, code, item, None, call), after)


def _shares_variables(goal: Term, cursor: Cell) -> bool:
    pushed = pushed_variables(cursor)
    return bool(pushed) and not pushed.isdisjoint(variables(goal))


def _cannot_be_observed(name: Indicator, grammar: Grammar) -> bool:
    """Growing early runs opening goals again, and reaches recursive rules that a cut may have hidden."""
    analysis, rules = grammar.analysis, grammar.rules_by_head[name]
    if any(rule.right and isinstance(rule.right[0], Goal) for rule in rules):
        return False
    committing = (*analysis.cut_rules, *analysis.rules_with(Conditional))
    hiding = (
        rule.head_name in analysis.left_recursive and not _recurses_at_once(rule) for rule in committing
    )
    return _recurses_at_once(rules[0]) or not any(hiding)


def has_tests(name: Indicator, grammar: Grammar) -> bool:
    """Whether a phrase can tell that a variable is bound earlier or later."""
    return grammar.derived(("tests", name), lambda: _has_tests(name, grammar))


def _has_tests(name: Indicator, grammar: Grammar) -> bool:
    below, modes = reachable([name], grammar.below), modes_for(grammar, grammar.starts, ())
    rules = [rule for each in below for rule in grammar.rules_by_head.get(each, ())]
    return any(
        isinstance(item, (Cut, Dynamic, ByClauses))
        or (isinstance(item, (Goal, Conditional)) and modes.is_impure(item))
        for rule in rules
        for item in rule.right_items
    )


def _recurses_at_once(rule: Rule) -> bool:
    return (
        bool(rule.right) and isinstance(rule.right[0], Nonterminal) and rule.right[0].name == rule.head_name
    )


def _same_symbols(cell: Cell, other: Cell) -> bool:
    if cell.size != other.size:
        return False
    while cell is not other and cell.size:
        terms = [getattr(each.symbol, "term", None) for each in (cell, other)]
        if None in terms or not identical(*terms):
            return False
        cell, other = cell.next, other.next
    return True


def _rules_finished(machine: Machine, since: object) -> list[Rule]:
    rules = []
    for entry in log_entries(machine.log, since):
        frame = entry.frame if type(entry) is Pushback else entry if type(entry) is list else None
        while frame:
            rules.append(frame[DETAIL][CODE].rule)
            frame = frame[DETAIL][CALLER]
    return rules
