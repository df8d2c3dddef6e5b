"""Arithmetic goals."""

import operator
from collections.abc import Callable, Iterator
from itertools import count

from engines.core.logic.arithmetic import Number, evaluate
from engines.core.logic.builtins.arguments import integer, is_unbound, natural
from engines.core.logic.builtins.registration import deterministic, quick, relation
from engines.core.logic.machine import Machine
from engines.core.logic.terms import Term

_COMPARISONS = {
    "<": operator.lt,
    ">": operator.gt,
    "=<": operator.le,
    ">=": operator.ge,
    "=:=": operator.eq,
    "=\\=": operator.ne,
}


def _register_comparison(name: str, holds: Callable[[Number, Number], bool]) -> None:
    quick(name, 2)(lambda machine, left, right: holds(evaluate(left), evaluate(right)))


for _name, _holds in _COMPARISONS.items():
    _register_comparison(_name, _holds)


@quick("is", 2)
def _is(machine: Machine, result: Term, expression: Term) -> bool:
    return machine.unify(evaluate(expression), result)


@deterministic("succ", 2)
def _succ(machine: Machine, lower: Term, higher: Term) -> bool:
    if is_unbound(lower):
        return natural(higher) > 0 and machine.unify(lower, higher - 1)
    return machine.unify(higher, natural(lower) + 1)


@relation("between", 3)
def _between(machine: Machine, low: Term, high: Term, value: Term) -> Iterator[tuple[Term, ...]]:
    endless = high in ("inf", "infinite")
    if is_unbound(value):
        for number in count(integer(low)) if endless else range(integer(low), integer(high) + 1):
            yield low, high, number
    elif integer(low) <= integer(value) and (endless or value <= integer(high)):
        yield low, high, value
