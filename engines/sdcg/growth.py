"""Left recursion. A path that asks for a phrase which it is itself part of waits for that phrase's answers.

So each answer goes both to the path that first asked, and to those that build a larger phrase on it.
"""

from __future__ import annotations

from collections.abc import Iterator

from engines.core.logic.terms import indicator
from engines.core.logic.variants import term_of_key
from engines.sdcg.messages import Answer, Request
from engines.sdcg.path_state import Path

_MOST_LAPS = 4  # of calls that never repeat exactly, before top-down takes over and bounds them


class Growth:
    """One left-recursive phrase at one place, inside the `outer` one."""

    def __init__(self, request: Request, outer: Growth | None) -> None:
        self._request, self._name = request, indicator(term_of_key(request.terms)[1])
        self._outer = outer
        self._answers: list[Answer] = []
        self._waiting: list[Path] = []

    def wait(self, path: Path) -> list[tuple[Path, Answer]]:
        """Gives the path with each answer so far."""
        self._waiting.append(path)
        return [(path, self._placed(answer, path)) for answer in self._answers]

    def add(self, answer: Answer) -> list[tuple[Path, Answer]]:
        """Gives the answer with each path that waits."""
        self._answers.append(answer)
        return [(path, self._placed(answer, path)) for path in self._waiting]

    def enclosing_variant(self) -> Growth | None:
        asked = (self._request.terms, self._request.pushed)
        variants = (
            each for each in self._enclosing() if (each._request.terms, each._request.pushed) == asked
        )
        return next(variants, None)

    def keeps_changing(self) -> bool:
        laps = (each for each in self._enclosing() if each._name == self._name)
        return sum(len(each._request.pushed) <= len(self._request.pushed) for each in laps) >= _MOST_LAPS

    def _enclosing(self) -> Iterator[Growth]:
        """Those that began at the same word."""
        outer = self._outer
        while outer and outer._request.position == self._request.position:
            yield outer
            outer = outer._outer

    def _placed(self, answer: Answer, path: Path) -> Answer:
        """Behind empty phrases, the inner phrase stands further to the right in the form."""
        if distance := path.found - self._request.found:
            return answer._replace(records=tuple(each.shifted(distance) for each in answer.records))
        return answer
