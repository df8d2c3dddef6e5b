"""The list predicates that are not written in library.pl."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cmp_to_key
from itertools import count

from engines.core.logic.builtins.arguments import (
    BYTES_PER_LIST_ITEM,
    atom,
    integer,
    is_unbound,
    items,
    natural,
)
from engines.core.logic.builtins.registration import deterministic, relation
from engines.core.logic.errors import domain_error, type_error
from engines.core.logic.machine import Machine
from engines.core.logic.standard_order import compare
from engines.core.logic.terms import CONS, NIL, Term, Var, is_compound, make_list, split_list
from engines.core.logic.unify import identical
from engines.core.logic.variants import variant_key


@relation("length", 2)
def _length(machine: Machine, term: Term, length: Term) -> Iterator[tuple[Term, ...]]:
    known, tail = split_list(term)
    if not is_unbound(length):
        integer(length)
    if tail == NIL:
        yield term, len(known)
        return
    if not is_unbound(tail):
        raise type_error("list", term)
    added: Term = NIL
    for total in count(len(known)) if is_unbound(length) else ():
        yield make_list(known, added), total
        added = (CONS, Var(), added)  # so that each solution takes the same work
    if length < 0:
        raise domain_error("not_less_than_zero", length)
    machine.prolog.budget.reserve(length * BYTES_PER_LIST_ITEM)
    if length >= len(known):
        yield make_list(known + [Var() for _ in range(length - len(known))]), length


@deterministic("sort", 4)
def _sort_by(machine: Machine, position: Term, order: Term, unsorted: Term, result: Term) -> bool:
    if atom(order) not in ("@<", "@=<", "@>", "@>="):
        raise domain_error("order", order)
    prolog = machine.prolog

    def by_key(left: tuple[Term, Term], right: tuple[Term, Term]) -> int:
        prolog.budget.check()
        return compare(left[0], right[0], prolog.variable_ages)

    keyed = [(_sort_key(item, natural(position)), item) for item in items(unsorted)]
    keyed.sort(key=cmp_to_key(by_key), reverse=">" in order)
    if "=" not in order:
        keyed = [pair for at, pair in enumerate(keyed) if at == 0 or by_key(keyed[at - 1], pair)]
    return machine.unify(result, make_list([item for _, item in keyed]))


def _sort_key(item: Term, position: int) -> Term:
    if position == 0:
        return item
    if type(item) is not tuple or len(item) <= position:
        raise type_error("compound", item)
    return item[position]


@deterministic("sort", 2)
def _sort(machine: Machine, unsorted: Term, result: Term) -> bool:
    return _sort_by(machine, 0, "@<", unsorted, result)


@deterministic("msort", 2)
def _msort(machine: Machine, unsorted: Term, result: Term) -> bool:
    return _sort_by(machine, 0, "@=<", unsorted, result)


@deterministic("keysort", 2)
def _keysort(machine: Machine, pairs: Term, result: Term) -> bool:
    for pair in items(pairs):
        if not is_compound(pair, "-", 2):
            raise type_error("pair", pair)
    return _sort_by(machine, 1, "@=<", pairs, result)


@deterministic("$distinct", 2)
def _distinct(machine: Machine, term: Term, result: Term) -> bool:
    variants: dict[object, list[Term]] = {}
    kept = []
    for item in items(term):
        machine.prolog.budget.check()
        similar = variants.setdefault(variant_key(item), [])
        if not any(identical(item, other) for other in similar):
            similar.append(item)
            kept.append(item)
    return machine.unify(result, make_list(kept))
