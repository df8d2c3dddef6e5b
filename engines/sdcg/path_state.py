"""A path as a plain value that can be sent, and as a live one that a child can move along."""

from collections.abc import Sequence
from typing import NamedTuple

from engines.core.logic.terms import Term
from engines.core.logic.variants import Key, term_of_key, variant_key
from engines.core.search.dotted.instances import Instance
from engines.core.search.dotted.positions import Position
from engines.sdcg.messages import Answer, Pushed, Request
from engines.sdcg.reductions import Lift, Record


class Frame(NamedTuple):
    """A rule under way: its position, how many parts of the goal there are done, and the positions passed.

    `runs` says, for each gap passed, which of its symbols are words. `choices` are as in an `Application`.
    """

    position: int
    start: int
    part: int = 0
    passed: tuple[int, ...] = ()
    runs: tuple[tuple[bool, ...], ...] = ()
    choices: tuple[int, ...] = ()


class Path(NamedTuple):
    """`terms` is the key of the request's terms, the pushed-back symbols, the dif/2 pairs, what the gaps of
    each frame hold, and each frame's variables. With no frame, the request's phrase is still to be found, or
    else `is_found`. `lifts` are those since the last record.

    If the request is for a left-recursive phrase that the handler grows, `growth` is its number.
    """

    terms: Key
    frames: tuple[Frame, ...]
    pushed: tuple[Pushed, ...]
    position: int
    found: int
    to_the_end: bool
    growth: int
    first_position: int
    records: tuple[Record, ...] = ()
    lifts: tuple[Lift, ...] = ()
    cost: int = 0
    is_found: bool = False

    @property
    def rule_place(self) -> int | None:
        return self.frames[-1].position if self.frames else None

    def with_records(self, records: Sequence[Record]) -> "Path":
        if not records or not self.lifts:
            return self._replace(records=(*self.records, *records))
        first = records[0]._replace(lifts=self.lifts + records[0].lifts)
        return self._replace(records=(*self.records, first, *records[1:]), lifts=())


class Outcome(NamedTuple):
    """`need` is a path to park, with whom it waits for and its request. `growth` is that of the path."""

    forks: tuple[Path, ...] = ()
    answer: Answer | None = None
    need: tuple[Path, str, Request] | None = None
    growth: int = 0


class Live(NamedTuple):
    """A path whose terms have been rebuilt. Its own `terms` is stale.

    `held` has the terms of each run of the open rules, outermost first, each under the name "".
    """

    path: Path
    asked: Term
    pushed: tuple[Term, ...]
    held: tuple[Term, ...]
    instances: tuple[Instance, ...]

    def with_frame(self, frame: Frame) -> "Live":
        return self._replace(path=self.path._replace(frames=(*self.path.frames[:-1], frame)))

    def moved(self, to: Position, passed: Position | None = None) -> "Live":
        _, start, _, before, runs, choices = self.path.frames[-1]
        before = (*before, passed.number) if passed else before
        return self.with_frame(Frame(to.number, start, 0, before, runs, choices))

    def choosing(self, choice: int) -> "Live":
        frame = self.path.frames[-1]
        return self.with_frame(frame._replace(choices=(*frame.choices, choice)))


def first_path(request: Request, growth: int = 0) -> Path:
    _, _, pushed, difs = asked = term_of_key(request.terms)
    terms, at = variant_key(("", asked, pushed, difs, ("",))), request.position
    return Path(terms, (), request.pushed, at, request.found, request.to_the_end, growth, at)
