"""Notes are written for the command line. In the IDE they name its own actions instead of flags."""

import re
from collections.abc import Iterable

from gapide.render.lines import Line

_ACTIONS = {
    r"--engine ([\w-]+) --set (\w+=\w+)": r"\1 (F2) with \2 (press =)",
    r"see --set (\w+=\w+)": r"press = and type \1",
    r"see --timeout": "press = and type timeout=SECONDS",
    r"--set (\w+=\w+)": r"\1 (press =)",
    r"--engine ([\w-]+)": r"\1 (F2)",
    r"see --start (?:\w+|'.+')": "shift+F10 takes it",
    r"see --chars": "start gapide with --chars",
}


def with_actions(lines: Iterable[Line]) -> list[Line]:
    return [
        [piece._replace(text=_reworded(piece.text)) if "--" in piece.text else piece for piece in line]
        for line in lines
    ]


def _reworded(text: str) -> str:
    for flag, action in _ACTIONS.items():
        text = re.sub(flag, action, text)
    return text
