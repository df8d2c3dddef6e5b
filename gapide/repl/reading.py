"""What a line is."""

import re
from enum import Enum

from engines.core.logic.tokens import CHARACTER_PATTERN, quoted_pattern

_NOISE = re.compile(
    "|".join([CHARACTER_PATTERN, *map(quoted_pattern, "'\"`"), r"%[^\n]*", r"/\*[\s\S]*?\*/"])
)
_CLAUSE = re.compile(r"-->|==>|:-|^\s*[^\W\d]\w*\(")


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


def is_unfinished(text: str, in_nltk: bool = False) -> bool:
    """A clause or a query goes on until its full stop, or until an empty line."""
    if in_nltk or sort_of(text) not in (Sort.CLAUSE, Sort.QUERY) or text.rstrip(" ").endswith("\n"):
        return False
    bare = _NOISE.sub(lambda found: "" if found[0][0] in "%/" else "x", text).rstrip()
    return not bare.endswith(".") or bare.endswith("...")
