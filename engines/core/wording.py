"""Small helpers for the messages that users read."""

import math
from collections.abc import Iterable


def nearest(name: str, known: Iterable[str], most: int = 3) -> list[str]:
    from difflib import get_close_matches  # slow to import, and only errors need it

    names = sorted(set(known))
    jumbled = (each for each in names if len(each) == len(name) and sorted(each) == sorted(name))
    return get_close_matches(name[:100], names, most) or list(jumbled)[:most]


def suggestion(name: str, known: Iterable[str], most: int = 1) -> str:
    """A closing "; did you mean ...?", or nothing when no known name is near."""
    close = nearest(name, known, most)
    return f"; did you mean {listing(close, 'or')}?" if close else ""


def listing(names: Iterable[object], conjunction: str = "and") -> str:
    *others, last = map(str, names)
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def counted(number: int, noun: str) -> str:
    return f"{figure(number)} {noun}{'' if number == 1 else 's'}"


def figure(number: int) -> str:
    """A forest can hold more parses than there is room to write the digits of."""
    return f"{number:,}" if number < 10**60 else f"about 10^{round(math.log10(number))}"


def on_lines(lines: Iterable[int], most: int = 8) -> str:
    ordered = sorted({str(each): each for each in lines}.values())  # two files may have one number
    shown = [*ordered[:most], "more"] if len(ordered) > most else ordered
    return f"line{'s' if len(ordered) > 1 else ''} {listing(shown)}"


def shortened(text: str, width: int = 70) -> str:
    line = " ".join(text.split())
    return line if len(line) <= width else line[: width - 1] + "…"
