"""Every action by name, with its keys. The footer, the help and the command palette all read this."""

from __future__ import annotations

from typing import NamedTuple

from textual.binding import Binding, BindingType


class Command(NamedTuple):
    """`key` works in any pane, and `letter` wherever no text is being typed."""

    action: str
    title: str
    help: str
    key: str = ""
    letter: str = ""
    in_footer: bool = False


COMMANDS = (
    Command("continue", "Run", "Run to the next parse, or to the end", "f5", "r", in_footer=True),
    Command("step_back", "Back", "Go one step back", "f7", "b", in_footer=True),
    Command("step", "Step", "Take one step", "f8", "n", in_footer=True),
    Command("restart", "Restart", "Go back to step 0", "f4", "0"),
    Command("stop", "Stop", "Stop a long search, or leave the editor", "escape"),
    Command("next_engine", "Engine", "Switch to the next engine", "f2", "g", in_footer=True),
    Command("edit_grammar", "Edit grammar", "Move to the editor, at the first error if any", "f3", "e"),
    Command("edit_sentence", "Edit sentence", "Move to the sentence box", "f6", "i"),
    Command("show_result", "Show result", "Move to the result, to scroll through it", "ctrl+t", "t"),
    Command(
        "select_edges", "Select edges", "Move to the chart's table, where the arrows select", "ctrl+g", "c"
    ),
    Command("save", "Save", "Save the grammar", "ctrl+s", "s", in_footer=True),
    Command("help", "Help", "Show these keys", "f1", "?", in_footer=True),
    Command("palette", "Actions", "Find any action by name", "ctrl+p", "p", in_footer=True),
    Command(
        "leave", "Quit", "Quit, asking first if there are unsaved changes", "ctrl+q", "q", in_footer=True
    ),
)


def bindings() -> list[BindingType]:
    """Function keys take priority because the editor binds some of them too."""
    keys = [
        Binding(each.key, each.action, each.title, show=each.in_footer, priority=each.key != "escape")
        for each in COMMANDS
    ]
    return [*keys, *(Binding(each.letter, each.action, show=False) for each in COMMANDS if each.letter)]
