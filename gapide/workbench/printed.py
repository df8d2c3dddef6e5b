"""What a grammar's goals print, for a front that shows it afterwards."""

_MOST_CHARACTERS = 20_000


class Printed:
    """Keeps the start, since a goal in a loop can print without end."""

    def __init__(self) -> None:
        self.text = ""

    def add(self, text: str) -> None:
        self.text += text[: _MOST_CHARACTERS - len(self.text)]
