"""The steps that lead to one parse.

In a search that backtracks, they are the branch that ends at the parse. In any other, they are those that
take a rule over the same words, with the same arguments, as the parse does.
"""

from collections import defaultdict
from collections.abc import Hashable
from typing import NamedTuple

from engines.core.logic.terms import Term, copy
from engines.core.logic.unify import can_unify
from engines.core.logic.variants import variant_key
from engines.core.results.derivation import Application, Derivation, Symbol
from engines.core.search.events import Event, Kind, Progress
from gapide.debugger.step_log import StepLog

_MOST_PARTS_COMPARED = 20_000


class Route(NamedTuple):
    """`makers` has the step that made each symbol of the derivation."""

    derivation: Derivation
    title: str
    steps: list[int]
    makers: dict[Symbol, int]


class RouteFinder:
    """It must `hear` each step in turn, until it says that it has heard enough."""

    def __init__(self, derivation: Derivation) -> None:
        self._derivation = derivation
        self._shape, self._terms = _shape(derivation), _terms(derivation)
        self._borders = _borders(derivation)
        self._by_rule: dict[int, list[Application]] = defaultdict(list)
        for step in derivation.steps:
            self._by_rule[step.rule.number].append(step)
        self._useful: list[int] = []
        self._completions: dict[Application, int] = {}
        self._end: tuple[int, Derivation] | None = None

    def hear(self, event: Event, number: int) -> bool:
        if event.derivation and _shape(found := event.derivation()) == self._shape:
            is_exact = _terms(found) == self._terms
            self._end = (number, found) if is_exact else self._end or (number, found)
            return is_exact
        if event.origin is None and not event.in_goal and event.kind is not Kind.FAIL:
            self._consider(event, number)
        return False

    def _consider(self, event: Event, number: int) -> None:
        if event.rule and event.rule.number not in self._by_rule:
            return
        uses = [(each, self._uses_of(each)) for each in event.facts().progress()]
        if uses and all(steps for _, steps in uses):
            self._useful.append(number)
            for progress, steps in uses:
                for step in steps if progress.is_complete else ():
                    self._completions.setdefault(step, number)

    def _uses_of(self, progress: Progress) -> list[Application]:
        steps = self._by_rule.get(progress.rule, ())
        return [each for each in steps if self._is_placed(progress, each) and _agrees(progress.terms, each)]

    def _is_placed(self, progress: Progress, step: Application) -> bool:
        """Where a rule has moved words about, the stretch of a phrase says nothing."""
        borders = self._borders.get(step)
        if progress.words is None or borders is None:
            return progress.place in (None, step.position)
        start, split, end = progress.words
        ends = [at for at, border in enumerate(borders) if border == end]
        if start != borders[0] or (progress.is_complete and end != borders[-1]):
            return False
        return any(split is None or (at and borders[at - 1] == split) for at in ends)

    def route(self, log: StepLog, title: str) -> Route | None:
        steps = sorted({*self._useful, *([self._end[0]] if self._end else [])})
        completions = self._completions
        if log.is_tree and self._end:
            steps, completions = self._branch(log, *self._end)
        makers = {each: completions[step] for step in completions for each in step.consumed}
        for step, number in completions.items():
            makers.update({each: number for each in step.produced if each not in makers})
        return Route(self._derivation, title, steps, makers) if steps else None

    def _branch(
        self, log: StepLog, number: int, found: Derivation
    ) -> tuple[list[int], dict[Application, int]]:
        """The search's own derivation has its applications in the order of its steps, or the reverse."""
        steps = []
        while number:
            steps.append(number)
            number = log.origin(number)
        steps.reverse()
        rewrites = [each for each in steps if log.kind(each) is Kind.REWRITE]
        numbers = dict(zip(found.steps, rewrites, strict=False)) or _reductions(log, steps[::-1], found)
        pairs = zip(self._derivation.tree_order(), found.tree_order(), strict=True)
        return steps, {
            ours: numbers[theirs]
            for ours, theirs in pairs
            if isinstance(ours, Application) and isinstance(theirs, Application) and theirs in numbers
        }


def _reductions(log: StepLog, latest_first: list[int], found: Derivation) -> dict[Application, int]:
    """The step that made each application. An empty phrase may be matched in passing, with no reduction."""
    events: dict[int, list[int]] = defaultdict(list)
    for number in latest_first:
        events[log.rule_number(number)].append(number)
    uses: dict[int, list[Application]] = defaultdict(list)
    for step in (each for each in found.steps if not each.slashed):
        uses[step.rule.number].append(step)
    with_words: set[Application] = set()
    for step in reversed(found.steps):
        if any(each.is_word or found.expansions.get(each) in with_words for each in step.produced):
            with_words.add(step)
    numbers: dict[Application, int] = {}
    for rule, steps in uses.items():
        reductions = [each for each in events[rule] if log.kind(each) is Kind.REDUCE]
        reduced = steps if len(steps) == len(reductions) else [each for each in steps if each in with_words]
        numbers.update(zip(reduced, reductions, strict=False))
    makers = {symbol: step for step in found.steps for symbol in step.produced}
    for step in (each for each in found.steps if each not in numbers and each.consumed):
        parent = makers.get(step.consumed[0])
        until = numbers[parent] if parent in numbers else latest_first[0]
        numbers[step] = next((each for each in events[step.rule.number] if each <= until), until)
    return numbers


def _shape(derivation: Derivation) -> list[object]:
    nodes = list(derivation.tree_order())
    numbers, places = ({each: at for at, each in enumerate(group)} for group in (nodes, derivation.words))
    return [
        (node.rule.number, [numbers.get(each) for each in node.consumed])
        if isinstance(node, Application)
        else places.get(node)
        for node in nodes
    ]


def _terms(derivation: Derivation) -> Hashable:
    terms = [each.term for each in derivation.tree_order() if isinstance(each, Symbol)]
    return variant_key(("", *terms), _MOST_PARTS_COMPARED)


def _agrees(terms: Term, step: Application) -> bool:
    """Only the items of a plain rule line up with its symbols. Of any other, the head is compared."""
    symbols = (
        [*step.before, *step.after] if step.rule.is_plain_sequence and not step.slashed else step.before[:1]
    )
    count = min(len(symbols), len(terms) - 1)
    return can_unify(copy(terms[: count + 1]), copy(("rule", *[each.term for each in symbols[:count]])))


def _borders(derivation: Derivation) -> dict[Application, list[int]]:
    """Between which words each application's symbols lie, unless it or one below it has a wider left side."""
    places, at = {word: place for place, word in enumerate(derivation.words)}, 0
    starts: dict[Symbol, int] = {}
    found: dict[Application, list[int]] = {}
    is_in_order = all(len(step.before) == 1 for step in derivation.steps)
    for node in derivation.tree_order():
        if isinstance(node, Symbol):
            starts[node] = places.get(node, at)
            at = places[node] + 1 if node in places else at
            continue
        below = [derivation.expansions.get(each) for each in node.produced if each not in places]
        if len(node.before) == 1 and all(each in found for each in below):
            edges = [
                found[step][0] if (step := derivation.expansions.get(each)) else starts[each]
                for each in node.produced
            ]
            if is_in_order or (edges and edges == sorted(edges)):
                found[node] = [*edges, at]
    return found
