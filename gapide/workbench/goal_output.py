"""What a grammar's goals print, for a front that shows it afterwards."""

from collections.abc import Callable

_MOST_CHARACTERS = 20_000


class GoalOutput:
    """Keeps the start, since a goal in a loop can print without end."""

    def __init__(self) -> None:
        self.text = ""
        self.echo: Callable[[str], object] | None = None  # for one that shows it at once

    def add(self, text: str) -> None:
        if self.echo:
            self.echo(text)
        self.text += text[: _MOST_CHARACTERS - len(self.text)]
