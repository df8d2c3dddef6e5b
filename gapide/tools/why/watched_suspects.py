"""The suspects of a grammar that the chart of suspects cannot take: those that a watched search met."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from engines.core.grammar.rules import Delayed, Goal, Item, Nonterminal, Rule, Terminal
from engines.core.logic.terms import Term, variables
from gapide.tools.why.furthest_failure import Failure
from gapide.tools.why.relaxations import (
    ARGUMENT,
    EXTRA_WORD,
    GOAL,
    LATE_ARGUMENT,
    LOOK_UP,
    MISSING_WORD,
    SWAPPED_WORDS,
    Relaxation,
)

_MOST_WORDS_ADDED = 3


def forgiven(rule: Rule, item: Item) -> Relaxation:
    """Most words fail most look-ups."""
    if not isinstance(item, (Goal, Delayed)):
        return Relaxation(ARGUMENT, rule, item)
    return Relaxation(
        LOOK_UP if isinstance(item, Goal) and Nonterminal not in rule.kinds else GOAL, rule, item
    )


def all_of(rule: Rule) -> list[Relaxation]:
    return [
        forgiven(rule, item)
        for item in rule.right_items
        if isinstance(item, (Goal, Delayed))
        or (isinstance(item, Nonterminal) and tuple in (type(item.term), type(item.slash)))
    ]


def partners(clashes: Sequence[Failure]) -> Iterator[Relaxation]:
    """The symbol that is met second need not be the wrong one."""
    for rule, item, _ in (each for each in clashes if isinstance(each.item, Nonterminal)):
        shared = set(variables(item.term))
        for other in rule.right[: rule.right.index(item)] if item in rule.right else ():
            if isinstance(other, Nonterminal) and shared.intersection(variables(other.term)):
                yield Relaxation(LATE_ARGUMENT, rule, other)


def word_edits(words: Sequence[Term], at: int, expected: Sequence[Item]) -> list[Relaxation]:
    """One word too many, too few or out of order, nearest to where the search died."""
    edits = []
    for place in sorted(range(len(words)), key=lambda place: (abs(place - at), place < at)):
        edits.append(Relaxation(EXTRA_WORD, position=place))
        edits += [Relaxation(SWAPPED_WORDS, position=place)] * bool(
            place and words[place] is not words[place - 1]
        )
    wanted = dict.fromkeys(
        each.term for each in expected if isinstance(each, Terminal) and type(each.term) in (str, int)
    )
    edits[1:1] = [Relaxation(MISSING_WORD, None, None, word, at) for word in list(wanted)[:_MOST_WORDS_ADDED]]
    return edits
