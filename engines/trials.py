"""Tries the candidates of `auto` on a sentence, and remembers what that showed."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import NamedTuple

from engines.core.budget import LimitReached
from engines.core.logic.errors import PrologError
from engines.core.logic.variants import variant_key
from engines.core.search.engine import Search
from engines.core.search.settings import Task
from engines.core.source import GapideError

_WORK_FOR_A_WORD = 4
_MOST_CHOICES_KEPT = 1000


class Candidate(NamedTuple):
    """One with `work` is kept only if it gives a complete answer within that much.

    If none does, the one that `is_exhaustive` and found the most parses goes on. One that `may_be_partial` is
    tried in spite of its doubts, for the parses that it finds. A growing cycle or a huge term leaves it no
    more than `work_once_growing`, if that is set.
    """

    engine: str
    reason: str
    work: int = 0
    is_exhaustive: bool = False
    gaps: str = ""
    may_be_partial: bool = False
    work_once_growing: int = 0


class Trial(NamedTuple):
    """`printed` is what its goals wrote."""

    candidate: Candidate
    search: Search
    printed: str
    has_finished: bool


class Choice(NamedTuple):
    """`best` is the trial that gave the answer if it is the candidate's, or else the one with most parses."""

    candidate: Candidate
    best: Trial | None = None

    @property
    def is_answered(self) -> bool:
        return bool(self.best and self.best.candidate is self.candidate and self.best.has_finished)


NewSearch = Callable[[Candidate, Callable[[str], object]], Search]


class Trials:
    """Those on one grammar. A sentence keeps its engine, so that stepping shows the search behind its result.

    A candidate that ran out of work waits behind the others on sentences as long or longer, and behind the
    last too if that is exhaustive.
    """

    def __init__(self, ranked: list[Candidate]) -> None:
        *self._on_trial, self._fallback = ranked
        self._winners: dict[Hashable, Candidate] = {}
        self._lost_at: dict[Candidate, int] = {}

    def choose(self, task: Task, new_search: NewSearch) -> Choice:
        """`new_search` makes a quiet search, given where its goals write."""
        if not self._on_trial:
            return Choice(self._fallback)
        key = (variant_key(("", ("", *task.starts), *task.words)), task.settings)
        if key in self._winners:
            return Choice(self._winners[key])
        choice = self._try(len(task.words), new_search)
        if choice.is_answered and len(self._winners) < _MOST_CHOICES_KEPT:
            self._winners[key] = choice.candidate
        return choice

    def _try(self, length: int, new_search: NewSearch) -> Choice:
        trials: list[Trial] = []
        settled: set[tuple[str, str]] = set()  # more work would not change their answers
        lost = [each for each in self._on_trial if self._lost_at.get(each, length + 1) <= length]
        fresh = [each for each in self._on_trial if each not in lost]
        for candidate in fresh if self._fallback.is_exhaustive else fresh + lost:
            if (candidate.engine, candidate.gaps) in settled and not candidate.may_be_partial:
                continue
            printed: list[str] = []
            search = new_search(candidate, printed.append)
            search.work_once_growing = candidate.work_once_growing
            search.doubt_beforehand()
            if search.doubts() and not candidate.may_be_partial:
                settled.add((candidate.engine, candidate.gaps))
                continue
            try:
                has_finished = _finishes(search, candidate.work + _WORK_FOR_A_WORD * length)
            except (PrologError, GapideError):
                settled.add((candidate.engine, candidate.gaps))
                continue
            trials.append(trial := Trial(candidate, search, "".join(printed), has_finished))
            if has_finished and (
                not search.doubts() or (search.is_only_endless and search.grammar.analysis.is_context_free)
            ):
                return Choice(candidate, trial)
            if has_finished:
                settled.add((candidate.engine, candidate.gaps))
            elif not search.prolog.budget.has_more():
                return Choice(candidate, _with_most_parses(trials))
            else:
                self._lost_at[candidate] = min(length, self._lost_at.get(candidate, length))
        going_on = [each for each in trials if each.candidate.is_exhaustive and _is_promising(each.search)]
        leader = _with_most_parses(going_on)
        return Choice(leader.candidate if leader else self._fallback, _with_most_parses(trials))


def _is_promising(search: Search) -> bool:
    return not (search.doubts() or (search.has_grown and search.work_once_growing))


def _with_most_parses(trials: list[Trial]) -> Trial | None:
    """A test that ran too early may have let wrong ones through."""
    found = [each for each in trials if each.search.parses.count and not each.search.ran_early_test]
    return max(found, key=lambda each: (each.search.parses.count, each.has_finished), default=None)


def _finishes(search: Search, work: int) -> bool:
    with search.prolog.budget.capped(work):
        try:
            for _ in search.explore():
                pass
        except LimitReached:
            return search.parses.has_enough
    return True
