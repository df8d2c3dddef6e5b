"""What an engine is given: a task, with the settings of `--set KEY=VALUE` and `:- set(Key, Value).`"""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from engines.core.budget import DEFAULT_MEGABYTES
from engines.core.grammar.grammar import Grammar
from engines.core.logic.terms import Term
from engines.core.source import Span, error_at
from engines.core.wording import listing, suggestion


class Settings(NamedTuple):
    """None leaves a setting to the engine, or to the grammar."""

    delayed: str = "bottom_up"
    shortcuts: bool | None = None
    laps: int = 4
    bound: int | None = None
    memory: int = DEFAULT_MEGABYTES
    gaps: str = "words"
    predict: bool = True
    conditions: str = "all"
    processors: int = 8
    seed: int = 0
    workers: int = 0
    handlers: int | None = None
    black_sheep: bool = True
    preference: bool = False


_CHOICES: dict[str, dict[str, object]] = {
    "delayed": {"bottom_up": "bottom_up", "top_down": "top_down"},
    "shortcuts": {"true": True, "false": False, "auto": None},
    "gaps": {"words": "words", "any": "any"},
    "predict": {"true": True, "false": False},
    "conditions": {"all": "all", "first": "first"},
    "black_sheep": {"true": True, "false": False},
    "preference": {"true": True, "false": False},
}
_RANGES = {"seed": (0, 10**9), "workers": (0, 64), "handlers": (1, 64)}


def resolve_settings(grammar: Grammar, given: Mapping[str, object]) -> Settings:
    """The caller's settings over the file's. A key that only the file gets wrong is passed over."""
    values: dict[str, object] = {}
    for key, default in grammar.settings.items():
        if key in Settings._fields and key not in given and not is_withheld(grammar, key):
            values[key] = _value(key, default.value, default.span)
    for key, value in given.items():
        if key not in Settings._fields:
            raise error_at(None, unknown_setting(key))
        values[key] = _value(key, str(value), None)
    return Settings(**values)  # type: ignore[arg-type]


def is_withheld(grammar: Grammar, key: str) -> bool:
    """Whether a setting is ignored, because its file is not trusted to raise a limit or start workers."""
    if grammar.source.is_trusted or key not in ("memory", "laps", "bound", "workers"):
        return False
    value, usual = _value(key, *grammar.settings[key]), Settings._field_defaults[key]
    return usual is None or value > usual


def unknown_setting(key: str) -> str:
    hint = suggestion(key, Settings._fields) or f"; the settings are {listing(Settings._fields)}"
    return f"unknown setting {key}{hint}"


def _value(key: str, text: str, span: Span | None) -> object:
    if key in _CHOICES:
        name = text.lower().replace("-", "_")
        if name not in _CHOICES[key]:
            raise error_at(span, f"{key} must be {listing(_CHOICES[key], 'or')}, not {text}")
        return _CHOICES[key][name]
    least, most = _RANGES.get(key, (1, 10**9))
    if not (text.isascii() and text.isdigit() and len(text) < 10 and least <= int(text) <= most):
        limits = f"from {least} to {most}" if most < 10**9 else "above 0" if least else "from 0 up"
        raise error_at(span, f"{key} must be a whole number {limits}, not {text}")
    return int(text)


class Task(NamedTuple):
    """`character` turns the characters of a "text" literal into words, when the words are characters.

    An engine that packs sets `restriction` to the depth of its restrictor, if it has one.
    """

    grammar: Grammar
    starts: list[Term]
    words: list[Term]
    settings: Settings
    max_parses: int
    character: Callable[[str], Term] | None = None
    restriction: int | None = None
