"""char_type/2 and code_type/2."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from engines.core.logic.builtins.arguments import character, is_unbound
from engines.core.logic.builtins.registration import relation
from engines.core.logic.errors import domain_error, instantiation_error
from engines.core.logic.machine import Machine
from engines.core.logic.terms import Term, deref, is_ground

_DIGITS = "0123456789"
_ENUMERATED = [chr(code) for code in range(256)]
_CLASSES: dict[str, Callable[[str], bool]] = {
    "alpha": str.isalpha,
    "alnum": str.isalnum,
    "csym": lambda letter: letter.isalnum() or letter == "_",
    "csymf": lambda letter: letter.isalpha() or letter == "_",
    "ascii": str.isascii,
    "digit": lambda letter: letter in _DIGITS,
    "space": str.isspace,
    "white": lambda letter: letter in " \t",
    "upper": str.isupper,
    "lower": str.islower,
    "punct": lambda letter: letter.isprintable() and not letter.isalnum() and not letter.isspace(),
    "graph": lambda letter: letter.isprintable() and not letter.isspace(),
    "print": str.isprintable,
    "cntrl": lambda letter: ord(letter) < 32 or 127 <= ord(letter) < 160,
    "end_of_line": lambda letter: letter in "\r\n",
    "newline": lambda letter: letter == "\n",
    "period": lambda letter: letter in ".?!",
    "quote": lambda letter: letter in "'\"`",
    "paren": lambda letter: letter in "()[]{}",
}
# Each gives the type's argument for a character: a weight, another character, or None.
_MAPPINGS: dict[str, Callable[[str], int | str | None]] = {
    "digit": lambda letter: int(letter) if letter in _DIGITS else None,
    "xdigit": lambda letter: int(letter, 16) if letter in _DIGITS + "abcdefABCDEF" else None,
    "upper": lambda letter: letter.lower()[0] if letter.isupper() else None,
    "lower": lambda letter: letter.upper()[0] if letter.islower() else None,
    "to_lower": lambda letter: letter.upper()[0],
    "to_upper": lambda letter: letter.lower()[0],
}
# As in SWI-Prolog, to_lower(U) holds of the lower case of U, and gives an unbound U the upper case.
_CONVERSIONS = {"to_lower": str.lower, "to_upper": str.upper}


def _register(name: str, make: Callable[[str], Term]) -> None:
    def as_given(argument: Term, letter: str) -> Term:
        return argument if not is_unbound(argument) and character(argument) == letter else make(letter)

    @relation(name, 2)
    def classify(machine: Machine, subject: Term, kind: Term) -> Iterator[tuple[Term, ...]]:
        if is_unbound(kind):
            raise instantiation_error()
        if type(kind) is tuple and kind[0] in _CONVERSIONS and len(kind) == 2 and is_ground(kind):
            converted = _CONVERSIONS[kind[0]](character(kind[1]))[0]
            if is_unbound(subject) or character(subject) == converted:
                yield as_given(subject, converted), kind
                return
        for letter in _ENUMERATED if is_unbound(subject) else [character(subject)]:
            if type(kind) is str and kind in _CLASSES:
                if _CLASSES[kind](letter):
                    yield as_given(subject, letter), kind
            elif type(kind) is not tuple or len(kind) != 2 or kind[0] not in _MAPPINGS:
                raise domain_error("char_type", kind)
            elif (value := _MAPPINGS[kind[0]](letter)) is not None:
                found = as_given(deref(kind[1]), value) if isinstance(value, str) else value
                yield as_given(subject, letter), (kind[0], found)


_register("char_type", str)
_register("code_type", ord)
