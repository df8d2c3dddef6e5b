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

    def lines(self, lines: Iterable[Line], stream: TextIO | None = None) -> None:
        stream = stream or sys.stdout
        for line in lines:
            stream.write(
                (self._coloured(line) if self._colours and stream.isatty() else plain(line)).rstrip() + "\n"
            )
        stream.flush()

    def say(self, text: str, style: str = "") -> None:
        self.lines([[Piece(text, style)]])

    def entries(self, entries: Iterable[Entry]) -> None:
        self.lines(line for entry in entries for line in entry.lines)

    def diagnostics(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.lines((line for each in diagnostics for line in diagnostic_lines(each)), sys.stderr)

    def goal_output(self, text: str) -> None:
        sys.stderr.write("\n".join(map(printable, text.split("\n"))))
        sys.stderr.flush()

    def _coloured(self, line: Line) -> str:
        return "".join(
            self.theme.style(name).render(printable(text), color_system=self._colours) for text, name in line
        )
