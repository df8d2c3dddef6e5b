"""The standard order of terms."""

from engines.core.logic.terms import String, Term, Var, deref
from engines.core.logic.unify import PAIRS_BEFORE_WATCHING

_RANKS = {Var: 0, float: 1, int: 1, String: 3, str: 4, tuple: 5}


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
