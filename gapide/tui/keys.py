"""The commands as key bindings, and as the help screen shows them."""

import re

from textual.binding import Binding, BindingType

from gapide.commands.table import GROUPS, IDE, Command, commands_of
from gapide.render.lines import Line, Piece

_SPELLINGS = {"ctrl+underscore": "ctrl+/", "ctrl+@": "ctrl+space", "escape": "Esc"}
_FOOTERS = {
    "steps": ("continue", "back", "step", "toggle", "engine", "quit"),
    "editor": ("step", "toggle", "save", "find", "rules"),
    "sentence": ("continue", "step", "engine", "edit", "quit"),
    "results": ("labels",),
    "stack": ("continue", "back", "step", "stop"),
    "partial": ("back", "step", "labels", "stop"),
    "side": ("stop", "step", "edit", "quit"),
}
_LEGEND: list[Line] = [
    [Piece("In the editor: ctrl+z undoes, ctrl+y redoes, and Tab accepts a suggestion.")],
    [Piece("In the result: Enter shows a term, . folds, W keeps the word order, shift+← → pan.")],
    [],
    [
        Piece("━━━", "matched-ruler"),
        Piece(" matched so far   "),
        Piece("╌G╌", "gap-ruler"),
        Piece(" held by gap G   "),
        Piece("▲▲▲", "new-ruler"),
        Piece(" just made or moved"),
    ],
    [
        Piece("[word]", "word"),
        Piece(" is a word   "),
        Piece("#1", "tie"),
        Piece(" ties symbols that one rule rewrites together"),
    ],
]


def bindings(pane: str | None = None) -> list[BindingType]:
    """Keys take priority over those of the editor and the sentence box, and letters do not.

    The footer shows those that matter in the pane with this id.
    """
    found: list[BindingType] = []
    shown = (*_FOOTERS.get(pane or "", _FOOTERS["steps"]), "why", "help", "palette")
    for each in commands_of(IDE).values():
        action, is_shown = f"perform({each.name!r})", each.name in shown
        if each.key:
            keys = "ctrl+underscore,ctrl+slash" if each.name == "comment" else each.key
            found.append(Binding(keys, action, each.footer, show=is_shown, priority=each.name != "stop"))
        if each.letter:
            found.append(Binding(each.letter, action, each.footer, show=is_shown and not each.key))
    return found


def key_text(command: Command) -> str:
    key = _SPELLINGS.get(command.key, command.key)
    return re.sub(r"\bf(?=\d)", "F", key)


def help_lines() -> list[Line]:
    lines = [[Piece("The second key works outside the editor and the sentence box.", "faint")]]
    for group in GROUPS:
        commands = [each for each in commands_of(IDE).values() if each.group == group]
        lines += [[], [Piece(group, "term")]] * bool(commands)
        for each in commands:
            letter = each.letter.replace("backspace", "⌫").replace("space", "␣")
            keys = f"{key_text(each):<{min(11, 12 - len(letter))}}{letter:<1} "
            lines.append([Piece(keys, "keyword"), Piece(each.help)])
    return [*lines, [], [Piece("ctrl+p finds any of these by name.", "faint")], *_LEGEND]
