"""Numbers as text. Python's own conversions refuse integers of over 4,300 digits."""

import math
import re

MAX_INTEGER_BITS = 1 << 18
_CHUNK_DIGITS = 4000
_DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"

NUMBER_PATTERN = (
    r"0x[0-9a-fA-F]+|0o[0-7]+|0b[01]+|(?:[2-9]|[12][0-9]|3[0-6])'[0-9a-zA-Z]+"
    r"|[0-9]+(?:_[0-9]+)*(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?"
)


def read_number(text: str) -> int | float | None:
    """The value of a numeral with an optional sign, or None if it is not one or is too large."""
    found = re.fullmatch(f"([+-]?)({NUMBER_PATTERN})", text)
    if not found or len(text) * 4 > MAX_INTEGER_BITS:
        return None
    try:
        value = _unsigned(found[2].replace("_", ""))
    except ValueError:
        return None
    if value == math.inf:
        return None
    return -value if found[1] == "-" else value


def _unsigned(text: str) -> int | float:
    if "'" in text:
        radix, digits = text.split("'")
        return int(digits, int(radix))
    if text[:2] in ("0x", "0o", "0b"):
        return int(text, 0)
    if not text.isdigit():
        return float(text)
    value = 0
    for start in range(0, len(text), _CHUNK_DIGITS):
        chunk = text[start : start + _CHUNK_DIGITS]
        value = value * 10 ** len(chunk) + int(chunk)
    return value


def number_text(number: int | float) -> str:
    if isinstance(number, float):
        mantissa, _, exponent = repr(number).partition("e")
        if exponent and "." not in mantissa:
            mantissa += ".0"
        return f"{mantissa}e{int(exponent):+}" if exponent else mantissa
    rest, chunks = abs(number), []
    while rest.bit_length() > _CHUNK_DIGITS * 3.5:
        rest, low = divmod(rest, 10**_CHUNK_DIGITS)
        chunks.append(str(low).zfill(_CHUNK_DIGITS))
    return "-" * (number < 0) + str(rest) + "".join(reversed(chunks))


def radix_text(number: int, radix: int) -> str:
    rest, digits = abs(number), []
    while rest:
        rest, digit = divmod(rest, radix)
        digits.append(_DIGITS[digit])
    return "-" * (number < 0) + ("".join(reversed(digits)) or "0")
