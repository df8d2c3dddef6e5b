"""Lays the text of a term out over several lines, with the parts of each bracket indented."""

import re
from itertools import accumulate

from gapide.render.lines import cell_width

_TOKEN = re.compile(r"""'(?:[^'\\]|\\x\w+\\|\\.)*'|"(?:[^"\\]|\\x\w+\\|\\.)*"|[^'"()\[\]{},]+|.""", re.DOTALL)
_INDENT = 2


def pretty_lines(text: str, width: int) -> list[str]:
    """Joined without their indents, they give the text back."""
    tokens = _TOKEN.findall(text)
    ends = list(accumulate(map(cell_width, tokens), initial=0))
    closers, opened = dict[int, int](), list[int]()
    for at, token in enumerate(tokens):
        if token in ("(", "[", "{"):
            opened.append(at)
        elif token in (")", "]", "}") and opened:
            closers[opened.pop()] = at
    lines, at, used = [[""]], 0, 0
    broken: list[int] = []  # where each bracket closes whose parts go on lines of their own
    while at < len(tokens):
        last = closers.get(at, at)
        fits = used + ends[last + 1] - ends[at] < width
        if last > at and not fits:
            broken.append(last)
            last = at
        elif broken and at == broken[-1]:
            broken.pop()
        if used + ends[last + 1] - ends[at] >= width and tokens[at] in (")", "]", "}"):
            lines.append([" " * (used := _indent(broken, width))])
        lines[-1] += tokens[at : last + 1]
        used += ends[last + 1] - ends[at]
        if broken and (tokens[at] == "," or (at in closers and last == at)):
            lines.append([" " * (used := _indent(broken, width))])
        at = last + 1
    return ["".join(line) for line in lines]


def _indent(broken: list[int], width: int) -> int:
    return min(_INDENT * len(broken), width // 2)
