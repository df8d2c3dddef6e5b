"""Theme files, which colour both the IDE and the REPL."""

import re
import tomllib
from pathlib import Path
from typing import Any, NamedTuple

from pygments.token import Comment, Keyword, Name, Number, String
from rich.errors import StyleSyntaxError
from rich.style import Style

from engines.core.files import read_file
from engines.core.source import GapideError, error_at
from engines.core.wording import listing, suggestion
from gapide.bundled import data_folder
from gapide.user_folders import config_folder, remember, remembered

DEFAULT_THEME = "dark"
TOKEN_STYLES: dict[Any, str] = {
    Comment: "comment",
    Keyword: "keyword",
    Keyword.Type: "gap-keyword",
    Name.Builtin: "directive",
    Name.Variable: "variable",
    Number: "literal",
    String: "literal",
    String.Symbol: "word",
}
_PLAIN = Style()


class Theme(NamedTuple):
    name: str
    is_dark: bool
    palette: dict[str, str]
    styles: dict[str, Style]

    def style(self, name: str) -> Style:
        return self.styles.get(name, _PLAIN)


def theme_files() -> dict[str, Path]:
    """A person's own go before the bundled ones of the same name."""
    folders = (Path(data_folder("themes")), config_folder() / "themes")
    return {path.stem: path for folder in folders for path in sorted(folder.glob("*.toml"))}


def load_theme(name: str) -> Theme:
    """By its name or its path. What it leaves out comes from the bundled dark or light one."""
    files = theme_files()
    path = files.get(name, Path(name))
    if name not in files and not path.is_file():
        raise error_at(
            None, f"unknown theme {name}{suggestion(name, files) or f'; the themes are {listing(files)}'}"
        )
    own = _read(path)
    is_dark = own.get("dark", True) is not False
    base = _read(Path(data_folder("themes"), "dark.toml" if is_dark else "light.toml"))
    palette, styles = (
        {key: own[table].get(key, value) for key, value in base[table].items()}
        for table in ("palette", "styles")
    )
    for key, colour in palette.items():
        if not (isinstance(colour, str) and re.fullmatch("#[0-9a-fA-F]{6}", colour)):
            raise error_at(None, f'{path}: palette.{key} must be a colour such as "#1a2b3c"')
    parsed = {key: _style(path, key, each) for key, each in styles.items()}
    return Theme(name if name in files else str(path.resolve()), is_dark, palette, parsed)


def choose_theme(name: str) -> Theme:
    theme = load_theme(name)
    remember("theme", theme.name)
    return theme


def starting_theme(given: str | None) -> tuple[Theme, str]:
    """With a warning, if the one that was remembered no longer loads."""
    if given:
        return load_theme(given), ""
    try:
        return load_theme(str(remembered().get("theme", DEFAULT_THEME))), ""
    except GapideError as error:
        return load_theme(str(Path(data_folder("themes"), f"{DEFAULT_THEME}.toml"))), error.diagnostics[
            0
        ].message


def _read(path: Path) -> dict[str, Any]:
    try:
        tables: dict[str, Any] = {"palette": {}, "styles": {}} | tomllib.loads(read_file(str(path)).text)
    except tomllib.TOMLDecodeError as error:
        raise error_at(None, f"{path}: {error}") from None
    if not (isinstance(tables["palette"], dict) and isinstance(tables["styles"], dict)):
        raise error_at(None, f"{path}: palette and styles must be tables")
    return tables


def _style(path: Path, key: str, text: object) -> Style:
    try:
        return Style.parse(str(text)).update_link(None)
    except StyleSyntaxError as error:
        raise error_at(None, f"{path}: styles.{key}: {error}") from None
