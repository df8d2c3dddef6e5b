"""The predicates of library.pl. Each paragraph there defines one name, and is read on first use."""

from __future__ import annotations

import os
from functools import cache

from engines.logic.database import Clause, Predicate
from engines.logic.operators import Operators
from engines.logic.reader import Reader
from engines.logic.terms import Indicator, indicator
from engines.source import GapideError, Source


def predicate(name: str, arity: int) -> Predicate | None:
    return _predicates(name).get((name, arity)) if name in _paragraphs() else None


def indicators() -> list[Indicator]:
    return [each for name in _paragraphs() for each in _predicates(name)]


@cache
def _paragraphs() -> dict[str, str]:
    with open(os.path.join(os.path.dirname(__file__), "library.pl"), encoding="utf-8") as stream:
        paragraphs = stream.read().split("\n\n")
    return {text.partition("(")[0].strip("'"): text for text in paragraphs if not text.startswith("%")}


@cache
def _predicates(name: str) -> dict[Indicator, Predicate]:
    found: dict[Indicator, Predicate] = {}
    reader = Reader(Source("library.pl", _paragraphs()[name]), Operators())
    for read in reader.clauses():
        clause = Clause.from_syntax(read.syntax, in_library=True)
        defined = indicator(clause.head)
        found.setdefault(defined, Predicate(defined[1])).append(clause)
    if reader.errors:
        raise GapideError(reader.errors)
    return found
