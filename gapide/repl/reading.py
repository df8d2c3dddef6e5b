"""What a line is."""

import re
from collections.abc import Iterator
from enum import Enum

from engines.core.logic.tokens import CHARACTER_PATTERN, quoted_pattern

_NOISE = re.compile(
    "|".join([CHARACTER_PATTERN, *map(quoted_pattern, "'\"`"), r"%[^\n]*", r"/\*[\s\S]*?\*/"])
)
_CLAUSE = re.compile(r"-->|==>|:-|^\s*[^\W\d]\w*\(")
_LEAVING = re.compile(r"\s*(?:\?-\s*)?(halt|quit|exit)\s*\.?\s*")
_BARE_CLAUSE = re.compile(r"\s*[^\sA-Z].*[.,]\s*$")  # a fact with no brackets, or the start of a left side
_NECK_FIRST = re.compile(r"\s*(?:-->|==>)")


class Sort(Enum):
    NOTHING = "nothing"
    COMMAND = "command"
    QUERY = "query"
    CLAUSE = "clause"
    SENTENCE = "sentence"


def sort_of(text: str, in_nltk: bool = False) -> Sort:
    start = text.lstrip()
    if not start or (start[0] == ("#" if in_nltk else "%") and "\n" not in start.rstrip()):
        return Sort.NOTHING
    if start.startswith("?-"):
        return Sort.QUERY
    if re.match(r":[a-z?]", start):
        return Sort.COMMAND
    is_clause = " -> " in text if in_nltk else _CLAUSE.search(_NOISE.sub("''", text))
    return Sort.CLAUSE if is_clause else Sort.SENTENCE


def word_for_leaving(text: str) -> str | None:
    found = _LEAVING.fullmatch(text)
    return found[1] if found else None


def is_unfinished(text: str, in_nltk: bool = False) -> bool:
    """A clause or a query goes on until its full stop, or until an empty line."""
    if in_nltk or sort_of(text) not in (Sort.CLAUSE, Sort.QUERY) or text.rstrip(" ").endswith("\n"):
        return False
    return not _has_full_stop(_masked(text))


def parts_of(text: str, in_nltk: bool = False) -> list[tuple[Sort, str]]:
    """What was typed or pasted at once. Neighbouring clauses are one part, with their comments."""
    lines = text.split("\n")
    if len(lines) == 1:
        return [(sort_of(text, in_nltk), text)]
    sorts = list(map(_sort_in_nltk, lines) if in_nltk else _sorts(_masked(text).split("\n")))
    if Sort.SENTENCE in sorts and set(sorts) <= {Sort.SENTENCE, Sort.NOTHING}:
        return [(Sort.SENTENCE, text)]
    parts: list[tuple[Sort, str]] = []
    for sort, line in zip(sorts, lines, strict=True):
        last_sort, last = parts[-1] if parts else (None, "")
        is_program = {sort, last_sort} <= {Sort.CLAUSE, Sort.NOTHING}
        if is_program or (sort is last_sort is Sort.QUERY and sort_of(line) is not Sort.QUERY):
            parts[-1] = (Sort.CLAUSE if last_sort is Sort.CLAUSE else sort, f"{last}\n{line}")
        else:
            parts.append((sort, line))
    return [each for each in parts if each[0] is not Sort.NOTHING] or [(Sort.NOTHING, text)]


def _sorts(masked_lines: list[str]) -> Iterator[Sort]:
    """That of the entry which each line belongs to."""
    unfinished, has_clauses = None, Sort.CLAUSE in map(sort_of, masked_lines)
    for line, following in zip(masked_lines, [*masked_lines[1:], ""], strict=True):
        sort = unfinished or sort_of(line)
        is_doubtful = sort is Sort.SENTENCE and has_clauses and not word_for_leaving(line)
        if is_doubtful and (_BARE_CLAUSE.match(line) or _NECK_FIRST.match(following)):
            sort = Sort.CLAUSE
        unfinished = sort if sort in (Sort.CLAUSE, Sort.QUERY) and not _has_full_stop(line) else None
        yield sort


def _sort_in_nltk(line: str) -> Sort:
    return Sort.CLAUSE if line.lstrip().startswith("%") else sort_of(line, in_nltk=True)


def _masked(text: str) -> str:
    """With no comments and nothing inside quotes, but with all its lines."""
    return _NOISE.sub(lambda found: "''" * (found[0][0] not in "%/") + "\n" * found[0].count("\n"), text)


def _has_full_stop(masked: str) -> bool:
    return masked.rstrip().endswith(".") and not masked.rstrip().endswith("...")
