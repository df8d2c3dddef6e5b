"""The theme file's colours, and styled lines as Rich text. No text is ever read as markup."""

from __future__ import annotations

import tomllib
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from rich.style import Style
from rich.text import Text
from textual.theme import Theme

from gapide.bundled import data_folder
from gapide.render.lines import Line, printable


@cache
def _theme_file() -> dict[str, Any]:
    return tomllib.loads(Path(data_folder("themes"), "dark.toml").read_text(encoding="utf-8"))


def app_theme() -> Theme:
    return Theme(name="gapide-dark", dark=True, **_theme_file()["palette"])


@cache
def style(name: str) -> Style:
    return Style.parse(_theme_file()["styles"].get(name, "none"))


def as_text(lines: Iterable[Line]) -> Text:
    rows = (Text.assemble(*[(printable(text), style(name)) for text, name in line]) for line in lines)
    return Text("\n").join(rows)
