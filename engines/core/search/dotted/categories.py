"""Symbols with their arguments. Phrases over the same words are packed if their keys are equal."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import TypeAlias

from engines.core.grammar.analysis import word_key
from engines.core.logic.terms import Indicator, Term, Var, copy, indicator
from engines.core.logic.unify import identical, unify
from engines.core.logic.variants import Key, has_variables, term_of_key
from engines.core.search.dotted.instances import Dif, constraints_among, key_of

WORD: Indicator = ("", -1)  # the name that all words share
VANISHED: Indicator = ("", -2)  # the name of what an empty left side leaves

CategoryKey: TypeAlias = tuple[bool, Key]  # whether it is a word, and the key of its term
NO_CATEGORY: CategoryKey = (False, ())


def category_key(
    term: Term, is_word: bool, difs: Sequence[Dif] = (), gaps: Sequence[Term] = (), hidden: Sequence[Var] = ()
) -> CategoryKey:
    return is_word, key_of([term], difs, gaps, hidden)


class Category:
    """Its `term` is never left bound. `difs` are the pairs that dif/2 still keeps apart.

    `gaps` are the empty constituents inside it that no slash has claimed yet, from left to right.
    `hidden` are the variables that stand for what a restrictor left out.
    """

    __slots__ = ("bit", "difs", "gaps", "hidden", "is_gap", "is_open", "key", "name", "term", "word")

    def __init__(self, key: CategoryKey) -> None:
        self.key = key
        is_word, frozen = key
        parts: Term = term_of_key(frozen) if frozen else ("", "[]")
        self.term = parts[1]
        self.difs, self.gaps, self.hidden = constraints_among(parts[2:])
        self.name = WORD if is_word else indicator(self.term) if frozen else VANISHED
        self.word: Hashable = word_key(self.term) if is_word else None
        self.is_open = bool(frozen) and has_variables(frozen)
        self.is_gap = False
        self.bit = 0

    def fits(self, start: Term) -> bool:
        found = Category(self.key)
        return unify(copy(start), found.term, []) and not any(identical(*pair) for pair in found.difs)


class Categories(dict[CategoryKey, Category]):
    """Makes each category once, so that equal ones are one object. `bits` has the mask of each name."""

    def __init__(self, bits: Mapping[Hashable, int]) -> None:
        super().__init__()
        self._bits = bits

    def __missing__(self, key: CategoryKey) -> Category:
        category = self[key] = Category(key)
        category.bit = self._bits.get(category.name, 0)
        return category

    def word(self, term: Term) -> Category:
        return self[category_key(term, True)]
