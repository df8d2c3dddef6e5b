"""The steps of the top-down search, each compiled to a machine operation.

`expand` finds a nonterminal by its rules, `match_pushed_back` finds it on the input, and `push_back_rest`
ends a rule. Words, gaps, goals and cuts are matched as in `RuleCode`.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import NamedTuple

from engines.core.grammar.analysis import cuts
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Conditional, Dynamic, Gap, Item, Nonterminal, Rule, Terminal, walk
from engines.core.logic.machine import Machine, Op, fail, proceed
from engines.core.logic.term_code import AFTER, DETAIL, PARENT, Entry, Scope
from engines.core.logic.terms import Indicator, Term, deref, indicator, variables
from engines.core.logic.unify import assign
from engines.core.recursion import Recursive
from engines.core.results.derivation import Symbol
from engines.core.search.events import Kind
from engines.core.search.matching import MatchStep, Mode, Rest, take
from engines.core.search.symbol_lists import UNUSUAL, Cell
from engines.top_down.choice_points import Call, EnterableCode, try_rules
from engines.top_down.extraposition_list import Floating, landing, next_symbols, push_back
from engines.top_down.frames import GOAL, Both, Extraposed, Pushback, Seed, real_input
from engines.top_down.lookahead import Lookahead
from engines.top_down.loops import cuts_on_words


class Site(NamedTuple):
    """What is left of a rule once the nonterminal that it is waiting for has been found."""

    code: TopDownCode
    item: Item
    rest: Rest


class CompiledGrammar:
    """A grammar's rules for one mode. Each is compiled when it is first tried."""

    def __init__(self, grammar: Grammar, mode: Mode, code_class: type[TopDownCode]) -> None:
        self._code_class = code_class
        self.grammar = grammar
        self.mode = mode
        self.lookahead = grammar.derived("lookahead", lambda: Lookahead(grammar))
        self.sites: dict[Op, Site] = {}
        self._codes: dict[Rule, TopDownCode] = {}
        self._tables: dict[Indicator, RuleTable] = {}

    def code(self, rule: Rule) -> TopDownCode:
        if rule not in self._codes:
            self._codes[rule] = self._code_class(rule, Scope(variables(rule.terms)), self)
        return self._codes[rule]

    def code_for_goals(self) -> TopDownCode:
        """For the goals that a search starts with, which no rule calls."""
        return self.code(self.grammar.rules[0]).for_body(commits_later=False)

    def table(self, name: Indicator) -> RuleTable:
        if name not in self._tables:
            self._tables[name] = RuleTable(self, name)
        return self._tables[name]


class RuleTable(dict[Hashable, Sequence["TopDownCode"]]):
    """One nonterminal's rules to try, by the key of the next cell."""

    def __init__(self, compiled: CompiledGrammar, name: Indicator) -> None:
        super().__init__()
        self._compiled = compiled
        self._name = name

    def __missing__(self, key: Hashable) -> Sequence[TopDownCode]:
        compiled = self._compiled
        if key is not UNUSUAL and not compiled.mode.shortcuts:
            return self.setdefault(key, self[UNUSUAL])
        self[key] = codes = [compiled.code(rule) for rule in compiled.lookahead.rules_for(self._name, key)]
        return codes


class TopDownCode(EnterableCode):
    def __init__(
        self, rule: Rule, scope: Scope, compiled: CompiledGrammar, is_transient: bool = False
    ) -> None:
        super().__init__(rule, scope, compiled.mode)
        self.is_transient = is_transient
        self._commits_at_end = rule.committed or any(map(cuts, rule.left))
        self.compiled = compiled
        self.grammar, self.lookahead = compiled.grammar, compiled.lookahead
        self.enter, self.first = None, fail
        self._analysis = compiled.grammar.analysis

    @classmethod
    def compiled_for(cls, grammar: Grammar, mode: Mode) -> CompiledGrammar:
        return grammar.derived((cls, mode), lambda: CompiledGrammar(grammar, mode, cls))

    def compile(self) -> Entry:
        rule = self.rule
        assert rule.head
        finish, slot = self.push_back_rest(), None
        if self._analysis.left_recursive and cuts_on_words(rule, self.grammar):
            missed = self._tell_of_missed_seed if self.mode.listening else fail
            finish = _put_seed_back(slot := self.scope.reserve(), finish, missed)
        if rule.committed:
            finish = self.cut(None, finish, None)
        whole: Rest = None
        for item in reversed(rule.right):
            whole = (item, whole)
        first = self.right_side(finish)
        self.first = self.announce(Kind.TRY, None, whole, first if slot is None else _lift_seed(slot, first))
        self.enter = self.scope.entry(rule.head.term)
        return self.enter

    def _tell_of_missed_seed(self, machine: Machine) -> Op | None:
        frame, text = machine.frame, "{} has read words of the phrase that was put back, so that cannot grow."
        call = Call(frame[DETAIL][GOAL], frame[AFTER], frame[PARENT], text)
        return machine.pause(MatchStep(Kind.FAIL, self, None, None, call), fail)

    def for_body(self, commits_later: bool) -> TopDownCode:
        code = type(self)(self.rule, Scope(), self.compiled, is_transient=True)
        code._commits_at_end = commits_later
        return code

    @cached_property
    def may_commit_at_all(self) -> bool:
        return self.rule.committed or any(map(_commits, self.rule.right_items))

    def site_of(self, item: Item) -> Hashable:
        """The items of a body that is known only while parsing are made anew each time."""
        return self.rule if self.is_transient else item

    def may_commit(self, rest: Rest) -> bool:
        """Whether a cut may follow an item, or a condition may end after it."""
        while rest and rest[0] and not any(map(cuts, walk((rest[0],)))):
            rest = rest[1]
        return rest is not None or self._commits_at_end

    def push_back_rest(self) -> Op:
        """Once the right side of `a, β --> γ` has matched, a is found, and β goes back on the input."""
        if self.rule.is_context_free and not self.mode.listening:
            return _leave_rule
        left, is_xg = self.left_side(self.rule.pattern[1:]), self._analysis.is_extraposition_grammar
        leave = self.announce(Kind.REDUCE, None, None, proceed)

        def finish(machine: Machine) -> Op:
            pushed: list[Symbol | Extraposed] = []
            target: list[Symbol] | list[Symbol | Extraposed] = pushed
            for item, symbols, _ in left.build(machine.frame):
                if isinstance(item, Gap) and item.bracketed:
                    target = group = list[Symbol]()
                    pushed.append(Extraposed(group))
                target.extend(symbols)
            machine.cursor = push_back(pushed, machine.cursor, is_xg)
            machine.log = (Pushback(machine.frame, pushed), machine.log)
            return leave

        return finish

    def gap(self, item: Gap, after: Op, rest: Rest) -> Op:
        if item.bracketed:
            return after
        match = super().gap(item, after, rest)
        return landing(match) if self._analysis.has_dots else match

    def terminal(self, item: Terminal, after: Op, rest: Rest) -> Op:
        plainly = super().terminal(item, after, rest)
        if not self._analysis.has_dots:
            return plainly
        build, is_quiet = self.scope.builder(item.term), not self.mode.listening
        matched = self.announce(Kind.MATCH, item, rest, after)
        missed = self.announce(Kind.FAIL, item, (item, rest), fail)

        def match(machine: Machine) -> Op | None:
            cell = machine.cursor
            if type(cell) is Floating:
                if cell.symbol.symbols[0].is_word or not is_quiet:
                    options = [option for option in next_symbols(cell) if option[0].is_word]
                    return _take_one(machine, build(machine.frame), options, matched, missed)
                machine.cursor = cell.read_from_beneath
            return plainly(machine)

        return match

    def condition(self, item: Conditional, after: Op, rest: Rest, barrier: int) -> Recursive[Op]:
        """A condition must see the words, even where a left-recursive seed stands for them."""
        if not item.looks_ahead or not self._analysis.left_recursive:
            return (yield from super().condition(item, after, rest, barrier))
        slot = self.scope.reserve()
        test = yield from super().condition(item, _put_seed_back(slot, after, after), rest, barrier)
        return _lift_seed(slot, test)

    def symbol(self, item: Item, after: Op, rest: Rest) -> Op:
        if not self.is_transient:
            self.compiled.sites[after] = Site(self, item, rest)
        if not isinstance(item, Nonterminal):
            from engines.top_down.procedural import by_clauses, dynamic  # most grammars need neither

            if isinstance(item, Dynamic):
                return dynamic(self, item, after, self.may_commit(rest))
            return by_clauses(self, item, after, rest)
        is_pushed = item.name in self._analysis.context_symbols
        by_rules = self.expand(item, after, rest)
        return self.match_pushed_back(item, by_rules, after, rest) if is_pushed else by_rules

    def expand(self, item: Nonterminal, after: Op, rest: Rest) -> Op:
        """To find a, take each rule `a, β --> γ` in turn, and match γ from the input."""
        if item.name not in self.compiled.grammar.rules_by_head:
            return self.announce(Kind.FAIL, item, (item, rest), fail)
        build, table = self.scope.builder(item.term), self.compiled.table(item.name)
        if item.name in self._analysis.left_recursive:

            def recurse(machine: Machine) -> Op | None:
                goal, search = build(machine.frame), machine.owner
                if not search.handles_left_recursion:
                    return try_rules(machine, goal, table[machine.cursor.key], 0, after, machine.frame, None)
                following: Op | None = search.recursion.call(machine, item, goal, after)
                return following

            return recurse

        is_last, is_quiet = after is _leave_rule, not self.mode.listening

        def call(machine: Machine) -> Op | None:
            frame, cursor = machine.frame, machine.cursor
            codes = table[cursor.key]
            if not codes:
                return fail(machine)
            goal, then, caller = build(frame), after, None
            if is_last:  # the calling rule ends when this one does
                then, frame, caller = frame[AFTER], frame[PARENT], frame
            code = codes[0]
            if code is not codes[-1] or not (code.enter and is_quiet) or machine.suspended:
                return try_rules(machine, goal, codes, 0, then, frame, caller)
            detail = (code, goal, machine.log, cursor, caller)  # a single rule needs no choice point
            entered = code.enter(goal, machine.trail, then, frame, len(machine.choices), detail)
            if entered is None:
                return fail(machine)
            machine.frame = entered
            return code.first

        return call

    def match_pushed_back(self, item: Nonterminal, by_rules: Op, after: Op, rest: Rest) -> Op:
        """To find a, take an a that a rule has left on the input. Its rules are the next alternative."""
        build, name = self.scope.builder(item.term), item.name
        matched = self.announce(Kind.MATCH, item, rest, after)
        missed = self.announce(Kind.FAIL, item, (item, rest), fail)
        has_rules = name in self.compiled.grammar.rules_by_head

        def match(machine: Machine) -> Op | None:
            cell = machine.cursor
            key = cell.key.floating if type(cell.key) is Both else cell.key
            if key != name and key is not UNUSUAL:
                return by_rules(machine)
            phrases = (option for option in next_symbols(cell) if not option[0].is_word)
            options = [option for option in phrases if indicator(deref(option[0].term)) == name]
            if options and has_rules:
                machine.push(by_rules)
            return _take_one(machine, build(machine.frame), options, matched, missed) if options else by_rules

        return match


def _lift_seed(slot: int, after: Op) -> Op:
    def lift(machine: Machine) -> Op:
        assign(machine.frame, slot, machine.cursor, machine.trail)
        machine.cursor = real_input(machine.cursor)
        return after

    return lift


def _put_seed_back(slot: int, after: Op, if_read: Op) -> Op:
    """`if_read` follows instead if there was a seed, and some of its words have been read."""

    def put_back(machine: Machine) -> Op:
        earlier = machine.frame[slot]
        if machine.cursor is not real_input(earlier):
            return if_read if type(earlier) is Seed else after
        machine.cursor = earlier
        return after

    return put_back


def _take_one(
    machine: Machine, term: Term, options: list[tuple[Symbol, Cell]], matched: Op, missed: Op
) -> Op:
    if not options:
        return missed
    if len(options) > 1:
        machine.push(lambda running: _take_one(running, term, options[1:], matched, missed))
    symbol, rest = options[0]
    return matched if take(machine, symbol, rest, term, symbol.is_word) else missed


def _commits(item: Item) -> bool:
    return cuts(item) or isinstance(item, Dynamic) or (isinstance(item, Conditional) and item.looks_ahead)


def _leave_rule(machine: Machine) -> Op:
    frame = machine.frame
    machine.log = (frame, machine.log)
    machine.frame = frame[PARENT]
    after: Op = frame[AFTER]
    return after
