"""Prolog text as tokens. Faults become tokens too, so that reading can go on after them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from engines.core.logic.numerals import NUMBER_PATTERN, read_number
from engines.core.logic.terms import Term

SYMBOL_CHARACTERS = "+-*/\\^<>=~:.?@#&$"
_ESCAPE = r"\\(?:x[0-9a-fA-F]+\\?|[0-7]+\\?|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|[\s\S])"
# Combining accents and the vowel signs of Indic scripts and Thai are not \w.
NAME_PATTERN = r"[^\W0-9][\w\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u0900-\u0eff\u3099\u309a]*"
SYMBOL_PATTERN = r">(?=\.(?:\s|%|\Z))|[-+*/\\^<>=~:.?@#&$]+"  # in `<np>.` the full stop stands alone
CHARACTER_PATTERN = rf"0'(?:{_ESCAPE}|''|[^\n])"
END_PATTERN = r"\.(?=\s|%|\Z)"


def quoted_pattern(quote: str) -> str:
    return rf"{quote}(?:[^{quote}\\\n]++|{quote}{quote}|{_ESCAPE})*+{quote}"


_TOKEN = re.compile(
    rf"""(?:[\s\ufeff\u200b]+|%[^\n]*|/\*[\s\S]*?\*/|\A\#![^\n]*)*+(?:
    (?P<name>{NAME_PATTERN})|(?P<punctuation>[()\[\]{{}},|])|(?P<end>{END_PATTERN})
    |(?P<character>{CHARACTER_PATTERN})|(?P<number>{NUMBER_PATTERN})
    |(?P<quoted>{quoted_pattern("'")})|(?P<string>{quoted_pattern('"')})|(?P<codes>{quoted_pattern("`")})
    |(?P<curly>[\u2018\u2019][^\n\u2018\u2019]*(?:(?<=\w)\u2019(?=\w)[^\n\u2018\u2019]*)*\u2019
        |[\u201c\u201d\u201e][^\n\u201c\u201d]*[\u201c\u201d])
    |(?P<typeset>[-:\\+]*+[\u2010-\u2014\u2212][-\u2010-\u2014\u2212]*+[>\u2192]|:[\u2013\u2212])
    |(?P<open_comment>/\*[\s\S]*)|(?P<open_quote>['"`](?:(?!\.[ \t]*(?:\n|\Z))[^\n])*)
    |(?P<symbol>{SYMBOL_PATTERN})|(?P<solo>\S)|(?P<eof>\Z))""",
    re.VERBOSE,
)
_SIMPLE_ESCAPES = dict(zip("abfnrtves\\'\"`", "\a\b\f\n\r\t\v\x1b \\'\"`", strict=True)) | {"\n": ""}
_LIGATURES = {0xFB00 + at: each for at, each in enumerate(["ff", "fi", "fl", "ffi", "ffl"])}
_PASTED = {"\u2018": "'", "\u2019": "'", "\u201c": '"', "\u201d": '"'}


class Token(NamedTuple):
    """`kind` is atom, quoted, variable, number, character, string, codes, end, eof, error or a bracket."""

    kind: str
    value: Term
    start: int
    end: int
    is_pasted: bool = False  # from typeset text, such as a PDF


def tokenize(text: str, start: int = 0) -> Iterator[Token]:
    for found in _TOKEN.finditer(text, start):
        group = found.lastgroup or "eof"
        try:
            kind, value = _classify(group, found[group])
        except ValueError as fault:
            kind, value = "error", str(fault)
        yield Token(kind, value, *found.span(group), group in ("curly", "typeset"))
        if kind == "eof":
            return


def is_variable_name(name: str) -> bool:
    return name[0] == "_" or name[0].isupper()


def composed(text: str) -> str:
    """The text with accents composed, so that `é` is one word however it was typed, and no ligatures."""
    return text if text.isascii() else unicodedata.normalize("NFC", text).translate(_LIGATURES)


def _classify(group: str, text: str) -> tuple[str, Term]:
    if group == "name":
        return "variable" if is_variable_name(text) else "atom", composed(text)
    if group == "punctuation":
        return text, text
    if group in ("symbol", "solo"):
        return "atom", _checked_symbol(text)
    if group in ("quoted", "string", "codes"):
        return group, composed(_unescape(text[1:-1], text[0]))
    if group == "curly":
        return "quoted" if text[0] in "\u2018\u2019" else "string", composed(text[1:-1]).replace(
            "\u2019", "'"
        )
    if group == "typeset":  # TeX sets -- as one dash
        return "atom", ":-" if text[0] == ":" else "->" if text == "\u2212>" else "-->"
    if group == "character":
        character = _unescape(text[2:], "'")
        if len(character) != 1:
            raise ValueError("0' needs one character after it")
        return group, ord(character)
    if group == "number":
        if (number := read_number(text)) is None:
            raise ValueError("this number is malformed or too large")
        return group, number
    if group == "open_comment":
        raise ValueError("this comment is never closed with */")
    if group == "open_quote":
        raise ValueError(f"this {text[0]} is not closed on its line")
    return group, text


def _checked_symbol(text: str) -> str:
    if text in _PASTED:
        raise ValueError(f"{text} is a curly quote with no partner; type {_PASTED[text]} instead")
    if not text.isprintable():
        raise ValueError(f"the invisible character U+{ord(text):04X} cannot stand here")
    return text


def _unescape(text: str, quote: str) -> str:
    def replace(found: re.Match[str]) -> str:
        return quote if found[0][0] == quote else _escaped_character(found[0][1:])

    return re.sub(f"{quote}{quote}|{_ESCAPE}", replace, text)


def _escaped_character(escape: str) -> str:
    if escape in _SIMPLE_ESCAPES:
        return _SIMPLE_ESCAPES[escape]
    digits = escape.rstrip("\\")
    if digits[0] in "01234567":
        code = int(digits, 8)
    elif len(digits) > 1:
        code = int(digits[1:], 16)
    else:
        raise ValueError(f"unknown escape \\{escape}; write \\\\ for a backslash")
    if not is_character_code(code):
        raise ValueError(f"\\{escape} is not a character")
    return chr(code)


def is_character_code(code: int) -> bool:
    return 0 <= code <= 0x10FFFF and not 0xD800 <= code <= 0xDFFF
