"""The open rules and the partial tree. Frames and the log never change, so these can be read at any time."""

from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

from engines.core.grammar.rules import Item
from engines.core.logic.moments import Moment, Recollection
from engines.core.logic.term_code import AFTER, DETAIL, PARENT, Frame
from engines.core.results.derivation import Symbol
from engines.core.search.events import Kind
from engines.core.search.gaps import Run
from engines.core.search.matching import MatchStep, Rest, RuleCode
from engines.core.search.standing import Growth, Level, Sprout, Standing, frame_level, leaf, wanted
from engines.top_down.choice_points import Call
from engines.top_down.code import CompiledGrammar
from engines.top_down.frames import GOAL, LOG_AT_ENTRY, Pushback, SeedMove

_MOST_ENTRIES, _MOST_OPEN = 1500, 200


class OpenRule(NamedTuple):
    """It is at `item`, and has the `rest` still to match."""

    code: RuleCode
    frame: Frame
    item: Item | None
    rest: Rest


def open_rules(compiled: CompiledGrammar, frame: Frame, match_step: MatchStep | None) -> Iterator[OpenRule]:
    """Innermost first."""
    if match_step is None:
        return
    if type(call := match_step.detail) is Call:
        after, frame = call.after, call.frame
    else:
        yield OpenRule(match_step.code, frame, match_step.item, match_step.rest)
        after, frame = frame[AFTER], frame[PARENT]
    while frame:
        if site := compiled.sites.get(after):
            yield OpenRule(site.code, frame, site.item, site.rest)
        after, frame = frame[AFTER], frame[PARENT]


def standing_of(
    compiled: CompiledGrammar, frame: Frame, log: Any, match_step: MatchStep | None, moment: Moment
) -> Standing:
    def rules() -> Iterator[OpenRule]:
        return (each for each in open_rules(compiled, frame, match_step) if each.frame[DETAIL])

    def levels() -> Iterator[Level]:
        then, is_try = Recollection(moment), match_step is not None and match_step.kind is Kind.TRY
        for code, its_frame, item, _ in rules():
            yield frame_level(
                code, its_frame, item.span if item else None, then, is_try and its_frame is frame
            )

    def trees() -> list[Sprout]:
        return _PartialTree(log, Recollection(moment)).under(list(islice(rules(), _MOST_OPEN)), match_step)

    return Standing(levels, trees)


class _PartialTree:
    def __init__(self, log: Any, then: Recollection) -> None:
        self._then = then
        self._found: list[Sprout] = []
        self._seeds: list[Sprout] = []
        self._heights: dict[int, int] = {}
        links: list[Any] = []
        while log is not None and len(links) < _MOST_ENTRIES:
            links.append(log)
            log = log[1]
        for link in reversed(links):
            self._read(link[0])
            self._heights[id(link)] = len(self._found)

    def _read(self, entry: Any) -> None:
        found = self._found
        if type(entry) is Pushback:
            children = self._take_since(entry.frame)
            found.append(Sprout(self._then.term(entry.frame[DETAIL][GOAL]), Growth.FOUND, children))
        elif type(entry) is SeedMove:
            source, target = (self._seeds, found) if entry.is_taken else (found, self._seeds)
            target += [source.pop()] if source else []
        elif isinstance(entry, (Symbol, Run)):
            symbols = entry.symbols if isinstance(entry, Run) else [entry]
            found += [leaf(self._then.term(each.term), each.is_word) for each in symbols]

    def _take_since(self, frame: Frame) -> list[Sprout]:
        height = self._heights.get(id(frame[DETAIL][LOG_AT_ENTRY]), 0)
        taken, self._found[height:] = self._found[height:], []
        return taken

    def under(self, rules: list[OpenRule], match_step: MatchStep | None) -> list[Sprout]:
        """A left-recursive phrase that waits to be built upon stands beside the tree."""
        kind, call = (match_step.kind, match_step.detail) if match_step else (None, None)
        inner, is_current = list[Sprout](), kind is not Kind.REDUCE
        if kind is Kind.REDUCE:
            self._found[-1], rules = self._found[-1]._replace(is_current=True), rules[1:]
        elif type(call) is Call and kind is not Kind.MATCH:
            inner, is_current = [Sprout(self._then.term(call.goal), Growth.WANTED, (), True)], False
        for code, frame, _, rest in rules:
            to_come = wanted(_items(rest), partial(self._filled, code, frame))
            children = [*self._take_since(frame), *inner, *to_come]
            inner = [Sprout(self._then.term(frame[DETAIL][GOAL]), Growth.OPEN, children, is_current)]
            is_current = False
        return [*self._found, *inner, *self._seeds]

    def _filled(self, code: RuleCode, frame: Frame, term: Any) -> Any:
        return self._then.term(code.scope.instantiate(term, frame))


def _items(rest: Rest) -> Iterator[Item | None]:
    while rest:
        item, rest = rest
        yield item
