"""Styled lines on the terminal. Results go to standard output, and messages to standard error."""

import os
import shutil
import sys
from collections.abc import Iterable
from typing import TextIO

from rich.color import ColorSystem
from rich.console import COLOR_SYSTEMS, Console

from engines.core.source import Diagnostic
from gapide.render.diagnostics import diagnostic_lines
from gapide.render.lines import Line, Piece, plain, printable
from gapide.render.listings import Entry
from gapide.render.wrapping import wrapped
from gapide.theming import Theme

_WIDTH_OFF_TERMINAL = 120


class Printer:
    def __init__(self, theme: Theme) -> None:
        self.theme = theme
        self._colours = (
            COLOR_SYSTEMS.get(Console().color_system or "") if not os.environ.get("NO_COLOR") else None
        )

    @property
    def has_true_colour(self) -> bool:
        return self._colours is ColorSystem.TRUECOLOR

    @property
    def width(self) -> int:
        return shutil.get_terminal_size().columns if sys.stdout.isatty() else _WIDTH_OFF_TERMINAL

    def lines(self, lines: Iterable[Line], stream: TextIO | None = None, indent: int | None = 0) -> None:
        """On a terminal a long line wraps at words, and goes on at `indent`. With None it stays whole."""
        stream = stream or sys.stdout
        if indent is not None and stream.isatty():
            width = self.width
            lines = (part for line in lines for part in wrapped(line, width, indent))
        for line in lines:
            stream.write(
                (self._coloured(line) if self._colours and stream.isatty() else plain(line)).rstrip() + "\n"
            )
        stream.flush()

    def say(self, text: str, style: str = "") -> None:
        self.lines([[Piece(text, style)]])

    def entries(self, entries: Iterable[Entry]) -> None:
        for entry in entries:
            self.lines(entry.lines, indent=None if entry.is_row else 3 if entry.command else 0)

    def diagnostics(self, diagnostics: Iterable[Diagnostic]) -> None:
        for message, *excerpt in map(diagnostic_lines, diagnostics):
            self.lines([message], sys.stderr, indent=2)
            self.lines(excerpt, sys.stderr, indent=None)

    def goal_output(self, text: str) -> None:
        sys.stderr.write("\n".join(map(printable, text.split("\n"))))
        sys.stderr.flush()

    def _coloured(self, line: Line) -> str:
        return "".join(
            self.theme.style(name).render(printable(text), color_system=self._colours) for text, name in line
        )
