"""The first parses of a forest that may have too many, by unifying while unpacking (Oepen and Carroll, 2000).

Each packed phrase gives its readings with their whole arguments, one at a time and on demand. They are kept,
so every parse that has a reading shares the work of finding it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import count
from typing import Any, NamedTuple

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Nonterminal, Rule
from engines.core.logic.terms import Term
from engines.core.recursion import Recursive, unwind
from engines.core.results.derivation import Derivation
from engines.core.search.dotted.categories import WORD, Category
from engines.core.search.dotted.mover import POSTPONED, DottedRule, Mover
from engines.core.search.dotted.positions import Positions, paths_from, positions_of
from engines.core.search.dotted.restrictor import Restrictor
from engines.core.search.dotted.trees import derivation_of
from engines.core.search.forest import Forest
from engines.core.search.numbering import Tree

# The numbers of the branches and goal solutions that a phrase took, from its label and those of its prefixes.
ChoicesOf = Callable[[Any, Sequence[Any]], Sequence[int]]


class _Reading(NamedTuple):
    """The labels of its tree are dotted rules."""

    category: Category
    tree: Tree


class _Need(NamedTuple):
    phrase: Any
    number: int


def first_derivations(
    grammar: Grammar,
    forest: Forest,
    sentences: Iterable[tuple[Term, Any]],
    mover: Mover,
    restrictor: Restrictor,
    choices_of: ChoicesOf,
) -> Iterator[tuple[Callable[[Tree], Derivation], Tree]]:
    """Each tree that holds with whole arguments, and what makes a derivation of it."""
    positions = positions_of(grammar)
    unpacker = _Unpacker(forest, positions, mover, restrictor, choices_of)
    for start, phrase in sentences:
        derive = partial(derivation_of, start, grammar, mover.prolog)
        yield from ((derive, each.tree) for each in unpacker.readings(phrase) if each.category.fits(start))


class _Unpacker:
    def __init__(
        self,
        forest: Forest,
        positions: Positions,
        mover: Mover,
        restrictor: Restrictor,
        choices_of: ChoicesOf,
    ) -> None:
        self._forest = forest
        self._positions = positions
        self._mover = mover
        self._restrictor = restrictor
        self._choices_of = choices_of
        self._readings: dict[Any, list[_Reading]] = {}
        self._searches: dict[Any, Iterator[_Reading | _Need]] = {}
        self._moves: dict[tuple[DottedRule, Category], list[DottedRule]] = {}
        self._openings: dict[Rule, list[DottedRule]] = {}

    def readings(self, root: Any) -> Iterator[_Reading]:
        for number in count():
            unwind(self._find(root, number))
            if number == len(self._readings[root]):
                return
            yield self._readings[root][number]

    def _find(self, phrase: Any, number: int) -> Recursive[None]:
        """Go on until the phrase has that reading, or has no more."""
        if phrase not in self._readings:
            self._readings[phrase], self._searches[phrase] = [], self._search(phrase)
        readings = self._readings[phrase]
        while len(readings) <= number and (step := next(self._searches[phrase], None)):
            self._mover.prolog.budget.check()
            if isinstance(step, _Need):
                yield self._find(*step)
            else:
                readings.append(step)

    def _search(self, phrase: Any) -> Iterator[_Reading | _Need]:
        if not phrase.ways:
            yield _Reading(phrase.category, Tree(phrase, None, []))
        for label, parts in self._forest.numbering.local_trees(phrase):
            children = [child for _, child in parts if child]
            for child in children:
                yield _Need(child, 0)
                if not self._readings[child]:
                    break
            else:
                choices = self._choices_of(label, [each for each, _ in parts])
                yield from self._combine(phrase, label.rule, children, choices)

    def _combine(
        self, phrase: Any, rule: Rule, children: list[Any], choices: Sequence[int]
    ) -> Iterator[_Reading | _Need]:
        """An entry has the ways to match the first children, their trees, and a reading of the next."""
        stack: list[tuple[list[DottedRule], list[Tree], int]] = [(self._opened(rule), [], 0)]
        while stack:
            matched, trees, number = stack.pop()
            if len(trees) == len(children):
                finished = (each for each in matched if not each.position.item and _agree(each, choices))
                yield from (self._reading(phrase, each, trees) for each in finished)
                continue
            yield _Need(child := children[len(trees)], number)
            if number < len(self._readings[child]):
                category, tree = self._readings[child][number]
                stack.append((matched, trees, number + 1))
                if moved := [each for dotted in matched for each in self._move(dotted, category)]:
                    stack.append((moved, [*trees, tree], 0))

    def _opened(self, rule: Rule) -> list[DottedRule]:
        if rule not in self._openings:
            self._openings[rule] = []
            for path in paths_from(self._positions.first[rule]):
                dotted = DottedRule.opening(path)
                self._openings[rule] += [dotted] if path.stop.item else self._mover.over_nothing(dotted)
        return self._openings[rule]

    def _move(self, dotted: DottedRule, category: Category) -> list[DottedRule]:
        if (dotted, category) not in self._moves:
            item = dotted.position.item
            fits = item and (item.name if isinstance(item, Nonterminal) else WORD) == category.name
            self._moves[dotted, category] = self._mover.matches(dotted, category) if fits else []
        return self._moves[dotted, category]

    def _reading(self, phrase: Any, finished: DottedRule, trees: list[Tree]) -> _Reading:
        instance = finished.instance
        category = Category(self._restrictor.category_key(instance.term(finished.rule.pattern[0]), instance))
        return _Reading(category, Tree(phrase, finished, [(None, each) for each in trees]))


def _agree(finished: DottedRule, choices: Sequence[int]) -> bool:
    """Another branch or solution belongs to another packed phrase, or to another of its ways."""
    taken = finished.choices
    return len(taken) == len(choices) and all(
        packed in (own, POSTPONED) for own, packed in zip(taken, choices, strict=True)
    )
