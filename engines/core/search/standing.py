"""Where a search stands: its open rules and clauses, and what it has built. Each is worked out on request."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import StrEnum
from typing import TYPE_CHECKING, NamedTuple

from engines.core.grammar.rules import Item, Nonterminal, Rule, Terminal
from engines.core.logic.terms import Copier, Term, Var, deref
from engines.core.logic.variants import variant_key
from engines.core.source import Span

if TYPE_CHECKING:
    from engines.core.logic.moments import Recollection
    from engines.core.logic.term_code import Frame
    from engines.core.logic.tracing import Body

_MOST_PARTS_COMPARED = 2000


class Value(NamedTuple):
    """Of a variable, by its name in the source. It `is_new` if this step bound any part of it."""

    name: str
    term: Term
    is_new: bool


class Level(NamedTuple):
    """An open rule or clause at `span`, which has got as far as the item `at`. The library's has no span."""

    goal: Term
    span: Span | None
    at: Span | None
    values: Sequence[Value]


class Growth(StrEnum):
    WORD = "word"
    FOUND = "found"
    OPEN = "open"
    WANTED = "wanted"
    WANTED_WORD = "wanted word"


class Sprout(NamedTuple):
    """A node of a tree that is being built. The step is about the one that `is_current`."""

    term: Term
    growth: Growth
    children: Sequence[Sprout] = ()
    is_current: bool = False
    is_taken: bool = False  # as it stood in the input, and so without children

    @property
    def is_empty(self) -> bool:
        return not (self.children or self.is_taken)


class Built(NamedTuple):
    """A phrase over the words from `start` to `end`."""

    term: Term
    start: int
    end: int


class Standing(NamedTuple):
    """`levels` has the innermost first, and `phrases` the newest. An engine has `trees` or `phrases`."""

    levels: Callable[[], Iterable[Level]] | None = None
    trees: Callable[[], Sequence[Sprout]] | None = None
    phrases: Callable[[], Iterable[Built]] | None = None


def frame_level(
    body: Body, frame: Frame, at: Span | None, then: Recollection, is_entered: bool = False
) -> Level:
    """In a frame that `is_entered` at this step, whatever has a value has just got it."""
    found = {variable: then.value(frame[slot]) for variable, slot in body.slots.items()}
    values = [
        Value(name, term, is_new or (is_entered and type(term) is not Var))
        for variable, name in body.names.items()
        if variable in found and name != "_"
        for term, is_new in [found[variable]]
    ]
    goal = Copier({variable: term for variable, (term, _) in found.items()}).copy(body.shown_head)
    return Level(goal, body.span, at, values)


def rule_level(
    rule: Rule, at: Span | None, now: Mapping[Var, Term], earlier: Mapping[Var, Term] | None
) -> Level:
    """For an engine that keeps no frames. `earlier` has the values before the step, if they are known."""

    def is_new(variable: Var) -> bool:
        if earlier is None or type(deref(now[variable])) is Var:
            return False
        keys = [variant_key(each.get(variable, Var()), _MOST_PARTS_COMPARED) for each in (now, earlier)]
        return keys[0] != keys[1]

    named = [(each, name) for each, name in rule.names.items() if each in now and name != "_"]
    goal = Copier(dict(now)).copy(rule.pattern[0].term) if rule.pattern else "[]"
    return Level(goal, rule.span, at, [Value(name, now[each], is_new(each)) for each, name in named])


def leaf(term: Term, is_word: bool) -> Sprout:
    return Sprout(term, Growth.WORD if is_word else Growth.FOUND, is_taken=True)


def wanted(items: Iterable[Item | None], filled: Callable[[Term], Term]) -> list[Sprout]:
    """The symbols among the items that a rule has still to match."""
    return [
        Sprout(filled(item.term), Growth.WANTED_WORD if isinstance(item, Terminal) else Growth.WANTED)
        for item in items
        if isinstance(item, (Terminal, Nonterminal))
    ]


def newest_first(phrases: list[Built]) -> Standing:
    """Those that the list has now. It may go on growing."""
    places = range(len(phrases) - 1, -1, -1)
    return Standing(phrases=lambda: map(phrases.__getitem__, places))
