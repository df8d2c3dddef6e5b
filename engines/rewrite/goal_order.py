"""The goals of a derivation in Prolog's order.

The search has unified every symbol already, which a test such as `==` could see. So the goals run on a fresh
copy of the rules, in which each symbol is unified only when a left-to-right walk of the tree reaches it.
"""

from __future__ import annotations

from collections.abc import Sequence

from engines.core.grammar.rules import Gap, Goal
from engines.core.logic.terms import Copier, Term
from engines.core.results.derivation import Derivation, Symbol
from engines.core.source import Span
from engines.rewrite.form import Step

Located = tuple[Term, Span | None]


def goals_in_prologs_order(
    derivation: Derivation, steps: Sequence[Step], start: Term, words: Sequence[Term]
) -> list[Located]:
    """`start` and `words` are copies from before the search. The last goals bind the derivation itself."""
    if not any(isinstance(item, Goal) for step in steps for item, _ in step.right):
        return []
    copiers = [Copier() for _ in steps]
    taken: dict[Symbol, tuple[Term, int]] = {
        symbol: (word, -1) for symbol, word in zip(derivation.words, words, strict=True)
    }
    for number, step in enumerate(steps):
        taken.update((node, (copiers[number].copy(item.term), number)) for item, node in step.left)
    waiting = set(range(len(steps)))

    def right_side(number: int) -> list[tuple[Term, Symbol | Span | None]]:
        waiting.remove(number)
        found: list[tuple[Term, Symbol | Span | None]] = []
        for item, node in steps[number].right:
            if node:  # a symbol that a gap made has no term in the rule
                found.append((node.term if isinstance(item, Gap) else copiers[number].copy(item.term), node))
            elif isinstance(item, Gap):
                found.append((("=", copiers[number].copy(item.term), steps[number].values[item.term]), None))
            else:
                found.append((copiers[number].copy(item.term), item.span))
        return found[::-1]

    goals: list[Located] = []
    pending: list[tuple[Term, Symbol | Span | None]] = [(start, derivation.root)]
    while pending or waiting:
        if not pending:  # an empty left side hangs from nothing
            pending += right_side(min(waiting))
            continue
        term, place = pending.pop()
        if not isinstance(place, Symbol):
            goals.append((term, place))
        elif place in taken:
            goals += [(("=", term, taken[place][0]), None)] * (
                type(term) is not str or type(taken[place][0]) is not str
            )
            pending += right_side(taken[place][1]) if taken[place][1] in waiting else ()
    for step, copier in zip(steps, copiers, strict=True):
        goals += [(("=", value, step.values[each]), None) for each, value in copier.renaming.items()]
    return goals
