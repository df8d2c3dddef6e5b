"""What an engine is asked to do."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from engines.core.grammar.grammar import Grammar
from engines.core.logic.terms import Term
from engines.core.search.settings import Settings


class Task(NamedTuple):
    """`character` turns the characters of a "text" literal into words, when the words are characters."""

    grammar: Grammar
    starts: list[Term]
    words: list[Term]
    settings: Settings
    max_parses: int
    character: Callable[[str], Term] | None = None
