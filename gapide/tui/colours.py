"""The theme in use, and styled lines as Rich text. No text is ever read as markup."""

from collections.abc import Iterable
from itertools import count

from rich.segment import Segment
from rich.style import Style
from rich.text import Text
from textual.app import App
from textual.strip import Strip
from textual.theme import Theme as AppTheme

from gapide.render.lines import Line, printable
from gapide.theming import Theme

_styles: dict[str, Style] = {}
_serial_numbers = count()
_PLAIN = Style()


def apply_theme(app: App[None], theme: Theme) -> None:
    _styles.update(theme.styles)
    name = f"gapide-{next(_serial_numbers)}"  # a file may have changed since it was last applied
    variables = {
        "text-muted": theme.palette["foreground"] + " 80%",
        "footer-key-foreground": theme.palette["accent"],
    }
    app.register_theme(AppTheme(name, dark=theme.is_dark, variables=variables, **theme.palette))  # type: ignore[arg-type]
    app.theme = name


def style(name: str) -> Style:
    return _styles.get(name, _PLAIN)


def as_strip(line: Line, width: int, base: Style) -> Strip:
    """Cut off or filled to this width."""
    segments = [Segment(printable(text), base + style(name)) for text, name in line]
    return Strip(segments).adjust_cell_length(width, base)


def as_text(lines: Iterable[Line]) -> Text:
    rows = (Text.assemble(*[(printable(text), style(name)) for text, name in line]) for line in lines)
    return Text("\n").join(rows)
