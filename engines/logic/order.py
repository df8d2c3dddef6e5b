"""The standard order of terms, and equality up to the names of variables."""

from __future__ import annotations

from collections.abc import Hashable

from engines.logic.terms import String, Term, Var, deref
from engines.logic.unify import PAIRS_BEFORE_WATCHING

_RANKS = {Var: 0, float: 1, int: 1, String: 3, str: 4, tuple: 5}
_PARTS_BEFORE_SHARING = 100_000


def compare(left: Term, right: Term, ages: dict[Var, int]) -> int:
    """-1, 0 or 1. Variables are ordered by when they were first compared, which `ages` records."""
    pending = [(left, right)]
    seen: set[tuple[int, int]] = set()
    pairs = 0
    while pending:
        left, right = map(deref, pending.pop())
        if left is right:
            continue
        left_key, right_key = _order_key(left, ages), _order_key(right, ages)
        if left_key != right_key:
            return -1 if left_key < right_key else 1
        if type(left) is tuple and (id(left), id(right)) not in seen:
            pairs += 1
            if pairs > PAIRS_BEFORE_WATCHING:
                seen.add((id(left), id(right)))
            pending.extend(zip(left[:0:-1], right[:0:-1], strict=True))
    return 0


def _order_key(term: Term, ages: dict[Var, int]) -> tuple[Term, ...]:
    kind = type(term)
    if kind is tuple:
        return _RANKS[kind], len(term), term[0]
    if kind is Var:
        return _RANKS[kind], ages.setdefault(term, len(ages))
    if kind is String:
        return _RANKS[kind], term.text
    return _RANKS[kind], term, kind is int


def variant_key(term: Term, most_parts: int | None = None) -> tuple[Hashable, ...]:
    """A flat tuple that variants share, with one entry for each part of the term.

    A term of more than `most_parts` parts gets a key that equals no other.
    """
    key: list[Hashable] = []
    numbers: dict[object, int] = {}
    pending = [term]
    while pending:
        if len(key) == most_parts:
            return (*key, object())
        part = deref(pending.pop())
        if type(part) is Var:
            key.append((Var, numbers.setdefault(part, len(numbers))))
        elif type(part) is not tuple:
            key.append((float, part) if type(part) is float else part)
        elif id(part) in numbers:
            key.append((tuple, numbers[id(part)]))
        else:
            if len(key) > _PARTS_BEFORE_SHARING:  # it may be cyclic
                numbers[id(part)] = len(numbers)
            key.append((part[0], len(part)))
            pending.extend(part[:0:-1])
    return tuple(key)


def has_variables(key: tuple[Hashable, ...]) -> bool:
    """Whether the term behind a variant key had a variable, or may have had one."""
    return type(key[-1]) is object or (Var, 0) in key
