"""A cursor over one logical line of an NLTK grammar."""

import re
from collections.abc import Iterator

from engines.core.source import GapideError, Source, Span, error_at

_LINE = re.compile(r"^[^\S\n]*+(?![#\n]|\Z)(?:[^\n\\]++|\\[^\S\n]*\n|\\)*+", re.MULTILINE)
_SPACE = r"(?:\s|\\(?=\s))*+"
_LEADING_SPACE = re.compile(_SPACE)


def token(pattern: str) -> re.Pattern[str]:
    """Group 1 is the token. The space after it is skipped, and so is a backslash that joins two lines."""
    return re.compile(f"({pattern}){_SPACE}")


class Scanner:
    def __init__(self, source: Source, start: int, end: int) -> None:
        self.source = source
        self._text = source.text
        self._end = end
        space = _LEADING_SPACE.match(self._text, start, end)
        self.at = self.last_end = space.end() if space else start

    @property
    def next_character(self) -> str:
        """Empty at the end of the line, or at a comment."""
        character = self._text[self.at] if self.at < self._end else ""
        return "" if character == "#" else character

    def take(self, pattern: re.Pattern[str]) -> str | None:
        found = pattern.match(self._text, self.at, self._end)
        if found is None:
            return None
        self.at, self.last_end = found.end(), found.end(1)
        return found[1]

    def whole(self, pattern: re.Pattern[str]) -> str | None:
        """Group 1, if the rest of the line matches."""
        found = pattern.fullmatch(self._text, self.at, self._end)
        return found[1] if found else None

    def expect(self, pattern: re.Pattern[str], what: str) -> str:
        text = self.take(pattern)
        if text is None:
            raise self.error(f"expected {what} here")
        return text

    def error(self, message: str) -> GapideError:
        at = self.at if self.at < self._end else self.last_end
        return error_at(Span(self.source, at, at + 1), message)


def lines(source: Source) -> Iterator[Scanner]:
    """Each line that is not blank or a comment."""
    return (Scanner(source, *found.span()) for found in _LINE.finditer(source.text))
