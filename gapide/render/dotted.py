"""Dotted rules and symbols, shortened so that what matters most stays in sight."""

import re

from gapide.render.lines import cell_width, fitted, printable

_ORIGIN = re.compile(r" \([ST]\d+\)$")
_OPENING = re.compile(r"(?<=[\w'])(?<!\bgap)\(")
_BRACKET = re.compile(r"[()]")


def fitted_rule(text: str, width: int) -> str:
    """It loses its arguments, then what is before the dot, then its end. Its stream of origin stays."""
    text = printable(text)
    if cell_width(text) <= width:
        return text
    for shorter in (without_arguments(text, "(…)"), text := without_arguments(text)):
        if cell_width(shorter) <= width:
            return shorter
    origin = found[0] if (found := _ORIGIN.search(text)) and width > 20 else ""
    text, width = text.removesuffix(origin), width - len(origin)
    head, arrow, right = text.partition(" → ")
    done, dot, rest = right.partition("•")
    if dot and rest:
        after = f"{arrow}{'… ' if len(done) > 2 else done}{dot}{rest}"
        text = fitted(head, max(width // 3, width - cell_width(after))) + after
    return fitted(text, width) + origin


def without_arguments(text: str, stand_in: str = "") -> str:
    parts, at = [], 0
    while opening := _OPENING.search(text, at):
        parts += [text[at : opening.start()], stand_in]
        depth, at = 0, len(text)
        for bracket in _BRACKET.finditer(text, opening.start()):
            depth += 1 if bracket[0] == "(" else -1
            if not depth:
                at = bracket.end()
                break
    return "".join(parts) + text[at:]
