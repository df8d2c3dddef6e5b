"""Small helpers for the messages that users read."""

from __future__ import annotations

import math
from bisect import bisect
from collections.abc import Iterable
from functools import lru_cache
from os.path import commonprefix

_MOST_LETTER_PAIRS_COMPARED = 80_000
_NEIGHBOURS = 4
_LETTERS = "abcdefghijklmnopqrstuvwxyz0123456789_"


def nearest(name: str, known: Iterable[str], most: int = 3) -> list[str]:
    from difflib import get_close_matches  # slow to import, and only errors need it

    name, names = name[:100], frozenset(known)
    is_cheap = sum(map(len, names)) * len(name) <= _MOST_LETTER_PAIRS_COMPARED
    likely = sorted(names if is_cheap else _likeliest(name, names))
    jumbled = (each for each in likely if len(each) == len(name) and sorted(each) == sorted(name))
    close = [each for each in get_close_matches(name, likely, most + _NEIGHBOURS) if _is_near(name, each)]
    return (close or list(jumbled))[:most]


def _is_near(one: str, other: str) -> bool:
    """A slip or two apart, or one the beginning of the other. Sharing some letters is not enough."""
    short, long = sorted((one.lower(), other.lower()), key=len)
    allowed = 1 if len(long) <= 5 else 2 if len(long) <= 11 else 3
    is_start = len(short) > 2 and long.startswith(short)
    return is_start or (len(long) - len(short) <= allowed and edit_distance(short, long) <= allowed)


def edit_distance(one: str, other: str) -> int:
    """How many letters must be added, dropped, changed, or swapped with a neighbour."""
    for _ in range(2):  # what they share at either end costs nothing
        shared = len(commonprefix([one, other]))  # noqa: RUF071
        one, other = one[shared:][::-1], other[shared:][::-1]
    earlier, last = list[int](), list(range(len(other) + 1))
    for row, letter in enumerate(one, 1):
        costs = [row]
        for at, facing in enumerate(other, 1):
            cost = min(last[at] + 1, costs[-1] + 1, last[at - 1] + (letter != facing))
            is_swap = row > 1 and at > 1 and letter == other[at - 2] and facing == one[row - 2]
            costs.append(min(cost, earlier[at - 2] + 1) if is_swap else cost)
        earlier, last = last, costs
    return last[-1]


def _likeliest(name: str, names: frozenset[str]) -> set[str]:
    """Those that are one slip away, and those that begin or end most like the name."""
    likely, agreeing = set[str](), []
    for ordered, step in zip(_sorted_both_ways(names), (1, -1), strict=True):
        at = bisect(ordered, name[::step])
        neighbours = ordered[max(0, at - _NEIGHBOURS) : at + _NEIGHBOURS]
        likely.update(each[::step] for each in neighbours)
        agreeing.append(max(len(commonprefix([each, name[::step]])) for each in neighbours))  # noqa: RUF071
    # A slip leaves all before it and all after it as some name has them.
    places = range(max(0, len(name) - agreeing[1] - 2), agreeing[0] + 1)
    splits, letters = [(name[:at], name[at:]) for at in places], ["", *{*_LETTERS, *name}]
    slips = {start + letter + rest for start, end in splits for letter in letters for rest in (end, end[1:])}
    slips.update(start + end[1::-1] + end[2:] for start, end in splits)
    return likely | (slips & names)


@lru_cache(maxsize=2)
def _sorted_both_ways(names: frozenset[str]) -> tuple[list[str], list[str]]:
    return sorted(names), sorted(each[::-1] for each in names)


def suggestion(name: str, known: Iterable[str], most: int = 1) -> str:
    """A closing "; did you mean ...?", or nothing when no known name is near."""
    close = [each for each in nearest(name, known, most + 1) if each != name][:most]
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
