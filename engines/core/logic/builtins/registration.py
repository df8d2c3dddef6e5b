"""The table of builtins, and the ways to write one."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from engines.core.logic.machine import Machine, Op, Procedure, fail
from engines.core.logic.term_code import Frame
from engines.core.logic.terms import Indicator, Term, deref

BUILTINS: dict[Indicator, Procedure] = {}

Test = TypeVar("Test", bound=Callable[..., bool])
Relation = TypeVar("Relation", bound=Callable[..., Iterable[tuple[Term, ...]]])


def control(name: str, *arities: int) -> Callable[[Procedure], Procedure]:
    """Register a builtin that steers the machine itself."""

    def register(procedure: Procedure) -> Procedure:
        BUILTINS.update({(name, arity): procedure for arity in arities})
        return procedure

    return register


def deterministic(name: str, *arities: int) -> Callable[[Test], Test]:
    """Register `function(machine, *arguments)`, which says whether the goal succeeded."""

    def register(function: Test) -> Test:
        @control(name, *arities)
        def call(machine: Machine, goal: Term, after: Op, frame: Frame) -> Op:
            machine.prolog.budget.check()  # one call may walk a very large term
            if function(machine, *_arguments(goal)):
                machine.frame = frame
                return after
            return fail

        return function

    return register


def quick(name: str, arity: int) -> Callable[[Test], Test]:
    """Like `deterministic`, for the one- and two-argument goals that grammars call most.

    The function gets its arguments as they are, and does not check the budget.
    """

    def register(function: Test) -> Test:
        def unary(machine: Machine, goal: Term, after: Op, frame: Frame) -> Op:
            machine.frame = frame
            return after if function(machine, goal[1]) else fail

        def binary(machine: Machine, goal: Term, after: Op, frame: Frame) -> Op:
            machine.frame = frame
            return after if function(machine, goal[1], goal[2]) else fail

        BUILTINS[name, arity] = unary if arity == 1 else binary
        return function

    return register


def relation(name: str, *arities: int) -> Callable[[Relation], Relation]:
    """Register `function(machine, *arguments)`, which yields tuples to unify with the arguments.

    It is run one tuple ahead, so that the last leaves no choice point. It must not bind anything.
    """

    def register(function: Relation) -> Relation:
        @control(name, *arities)
        def call(machine: Machine, goal: Term, after: Op, frame: Frame) -> Op:
            rows = iter(function(machine, *_arguments(goal)))
            machine.frame = frame
            machine.saved = (goal, next(rows, None), rows, after)
            return _try_row

        return function

    return register


def _try_row(machine: Machine) -> Op:
    rows: Iterator[tuple[Term, ...]]
    after: Op
    goal, row, rows, after = machine.saved
    if row is None:
        return fail
    machine.prolog.budget.check()
    if (following := next(rows, None)) is not None:
        machine.push(_try_row, (goal, following, rows, after))
    return after if machine.unify(goal, (goal[0], *row)) else fail


def _arguments(goal: Term) -> Iterable[Term]:
    return map(deref, goal[1:]) if type(goal) is tuple else ()
