"""Reads what is typed after a command."""

from engines.core.source import error_at


def whole_number(text: str, default: int | None = None) -> int:
    digits = text.strip().replace(",", "")
    if not digits and default is not None:
        return default
    if not (digits.isascii() and digits.isdigit() and len(digits) < 13):
        raise error_at(None, f"{text.strip()} is not a whole number" if digits else "give a number")
    return int(digits)


def unquoted_name(name: str) -> str:
    return name[1:-1] if len(name) > 1 and name[0] == name[-1] in "'\"" else name
