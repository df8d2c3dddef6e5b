"""Variants, which are equal up to the names of their variables, and the plain keys that they share."""

from typing import Any, TypeAlias

from engines.core.logic.terms import String, Term, Var, deref

_PARTS_BEFORE_SHARING = 100_000
# In a key, a compound starts with its name, and these tag the other parts that are not atoms or integers.
VARIABLE, _FLOAT, _STRING, _SHARED = range(4)
_SHARING = (_SHARED, -1)  # opens a key that numbers its compounds too, and writes each only once
Key: TypeAlias = tuple[Any, ...]


def variant_key(term: Term, most_parts: int | None = None) -> Key:
    """A flat tuple of plain values that variants share, with one entry for each part of the term.

    A term of more than `most_parts` parts gets a key that equals no other.
    """
    key: list[object] = []
    numbers: dict[object, int] = {}
    pending, shares = [term], False
    while pending:
        if len(key) == most_parts:
            return (*key, object())
        part = pending.pop()
        while type(part) is Var and part.ref is not None:
            part = part.ref
        if type(part) is str or type(part) is int:
            key.append(part)
        elif type(part) is Var:
            key.append((VARIABLE, numbers.setdefault(part, len(numbers))))
        elif type(part) is not tuple:
            key.append((_FLOAT, part) if type(part) is float else (_STRING, part.text))
        elif not shares and len(key) > _PARTS_BEFORE_SHARING:  # it may be cyclic, so start again
            key, numbers, pending, shares = [_SHARING], {}, [term], True
        elif shares and id(part) in numbers:
            key.append((_SHARED, numbers[id(part)]))
        else:
            if shares:
                numbers[id(part)] = len(numbers)
            key.append((part[0], len(part)))
            pending.extend(part[:0:-1])
    return tuple(key)


def term_of_key(key: Key) -> Term:
    """A fresh variant of the term that a key was made from."""
    shares = key[0] == _SHARING
    numbered: list[Var] = []
    built: list[Term] = []
    size, knot = 1, None
    enclosing: list[tuple[list[Term], int, Var | None]] = []
    for part in key[1:] if shares else key:
        if type(part) is not tuple:
            built.append(part)
        elif type(part[0]) is str:
            enclosing.append((built, size, knot))
            built, size = [part[0]], part[1]
            if shares:
                numbered.append(knot := Var())
        elif part[0] in (VARIABLE, _SHARED):
            if part[1] == len(numbered):
                numbered.append(Var())
            built.append(deref(numbered[part[1]]))  # only a cycle needs its knot
        else:
            built.append(part[1] if part[0] == _FLOAT else String(part[1]))
        while len(built) == size and enclosing:
            compound = tuple(built)
            if knot:
                knot.ref = compound
            built, size, knot = enclosing.pop()
            built.append(compound)
    return built[0]


def has_variables(key: Key) -> bool:
    """Whether the term behind a variant key had a variable, or may have had one."""
    return type(key[-1]) is object or (VARIABLE, 0) in key or key[0] == _SHARING
