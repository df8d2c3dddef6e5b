"""Which rules to try for a nonterminal, and trying them."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from engines.grammar.analysis import symbol_key
from engines.grammar.grammar import Grammar
from engines.grammar.measures import leading
from engines.grammar.rules import Choice, Delayed, Item, Nonterminal, Rule, Terminal
from engines.logic.machine import Machine, Op, fail
from engines.logic.templates import Frame
from engines.logic.terms import Indicator, Term
from engines.logic.unify import undo
from engines.search.cells import UNUSUAL
from engines.search.events import Kind
from engines.search.matching import Happening

if TYPE_CHECKING:
    from engines.top_down.code import TopDownCode

_ANYTHING = object()


class Lookahead:
    """Tells which rules can get past the next word.

    A rule that could do anything at all before reading it (a goal, a cut, a gap) always can.
    """

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._viable: dict[Hashable, dict[Indicator, list[Rule]]] = {}

    def rules_for(self, name: Indicator, key: Hashable) -> Sequence[Rule]:
        if key is UNUSUAL or type(key) is tuple:
            return self._grammar.rules_by_head.get(name, ())
        if key not in self._starters:
            key = _ANYTHING
        if key not in self._viable:
            self._viable[key] = self._starting_with(key)
        return self._viable[key].get(name, ())

    def _starting_with(self, key: Hashable) -> dict[Indicator, list[Rule]]:
        found: dict[Indicator, set[Rule]] = {}
        pending = [key, _ANYTHING]
        while pending:
            for rule in self._starters.get(pending.pop(), ()):
                assert rule.head
                if rule.head.name not in found:
                    pending.append(rule.head.name)
                found.setdefault(rule.head.name, set()).add(rule)
        return {name: sorted(rules, key=lambda rule: rule.span.start) for name, rules in found.items()}

    @cached_property
    def _starters(self) -> dict[Hashable, list[Rule]]:
        starters: dict[Hashable, list[Rule]] = {}
        for rule in self._grammar.rules:
            for key in self._first_keys(rule):
                starters.setdefault(key, []).append(rule)
        return starters

    def _first_keys(self, rule: Rule) -> set[Hashable]:
        analysis = self._grammar.analysis
        items, can_be_empty = leading(rule.right, lambda item: isinstance(item, Delayed))
        assert rule.head
        may_never_return = (
            rule.head.name in analysis.left_recursive and analysis.least_words(rule.head) == math.inf
        )
        if can_be_empty or may_never_return:
            return {_ANYTHING}
        return {_first_key(item) for item in items if not isinstance(item, (Choice, Delayed))}


def _first_key(item: Item) -> Hashable:
    is_definite = isinstance(item, Nonterminal) or (
        isinstance(item, Terminal) and type(item.term) in (str, int)
    )
    return symbol_key(item) if is_definite else _ANYTHING


class OtherRules(NamedTuple):
    """What the choice point of a nonterminal holds: the arguments for `try_rules`."""

    goal: Term
    codes: Sequence[TopDownCode]
    position: int
    after: Op
    frame: Frame
    caller: Frame | None
    key: Hashable

    def any_can_go_on(self) -> bool:
        untried = self.codes[self.position :]
        head = untried[0].rule.head
        assert head
        viable = untried[0].compiled.lookahead.rules_for(head.name, self.key)
        return not set(viable).isdisjoint(code.rule for code in untried)


def try_rules(
    machine: Machine,
    goal: Term,
    codes: Sequence[TopDownCode],
    position: int,
    after: Op,
    frame: Frame,
    caller: Frame | None,
) -> Op | None:
    """Enter the first rule whose head matches, and leave a choice point for the others."""
    trail, choices, log, cursor = machine.trail, machine.choices, machine.log, machine.cursor
    mark, barrier, end = len(trail), len(choices), len(codes)
    while position < end:
        code = codes[position]
        position += 1
        enter = code.enter or code.compile()
        entered = enter(goal, trail, after, frame, barrier, (code, goal, log, cursor, caller))
        if entered is not None and (not machine.difs or machine.difs_hold()):
            if position < end:
                others = _new_tuple(OtherRules, (goal, codes, position, after, frame, caller, cursor.key))
                choices.append((_retry, mark, frame, cursor, log, others))
            machine.frame = entered
            return code.first
        undo(trail, mark)
        if code.mode.listening:
            machine.saved = (goal, codes, position, after, frame, caller)
            return machine.pause(
                Happening(Kind.FAIL, code, code.rule.head, None, Call(goal, after, frame)), _retry
            )
    return fail(machine)


class Call(NamedTuple):
    """The detail of a step that is about a goal whose rule has not been entered."""

    goal: Term
    after: Op
    frame: Frame
    text: str = ""


_new_tuple: Any = tuple.__new__  # skips the named tuple's constructor, which is written in Python


def _retry(machine: Machine) -> Op | None:
    return try_rules(machine, *machine.saved[:6])
