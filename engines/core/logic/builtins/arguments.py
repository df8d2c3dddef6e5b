"""Checked conversions from the arguments of a builtin to Python values."""

from engines.core.logic.errors import instantiation_error, iso_error, type_error
from engines.core.logic.numerals import number_text
from engines.core.logic.terms import CONS, NIL, String, Term, Var, deref, is_compound, is_number, split_list
from engines.core.logic.tokens import is_character_code

BYTES_PER_LIST_ITEM = 100


def is_unbound(term: Term) -> bool:
    return type(term) is Var


def integer(term: Term) -> int:
    value = deref(term)
    if type(value) is not int:
        raise type_error("integer", value)
    return value


def natural(term: Term) -> int:
    if (value := integer(term)) < 0:
        raise type_error("not_less_than_zero", value)
    return value


def atom(term: Term) -> str:
    value = deref(term)
    if type(value) is not str:
        raise type_error("atom", value)
    return value


def items(term: Term) -> list[Term]:
    found, tail = split_list(term)
    if type(tail) is Var:
        raise instantiation_error()
    if tail != NIL:
        raise type_error("list", term)
    return found


def character(term: Term) -> str:
    """A one-letter atom or a character code."""
    value = deref(term)
    if type(value) is int:
        if not is_character_code(value):
            raise iso_error(("representation_error", "character_code"))
        return chr(value)
    if type(value) is String and len(value.text) == 1:
        return value.text
    if type(value) is not str or len(value) != 1:
        raise type_error("character", value)
    return value


def atomic_text(term: Term) -> str:
    value = deref(term)
    if type(value) is str:
        return value
    if type(value) is String:
        return value.text
    if is_number(value):
        return number_text(value)
    raise type_error("atomic", value)


def any_text(term: Term) -> str:
    """An atomic term, or a list of characters or codes. `[]` is the empty list here."""
    value = deref(term)
    if value == NIL or is_compound(value, CONS, 2):
        return "".join(map(character, items(value)))
    return atomic_text(value)
