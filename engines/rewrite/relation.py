"""One step of the rewrite relation."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import NamedTuple

from engines.core.grammar.analysis import symbol_key, word_key
from engines.core.grammar.branches import goal_branches
from engines.core.grammar.rules import Gap, Item, Items, Nested, Rule, Terminal
from engines.core.logic.terms import Term, deref, indicator
from engines.core.results.derivation import Symbol

Placement = tuple[int, ...]  # where each item of a left side starts, then where the last one ends


class Node(Symbol):
    """`identity` digests the steps that led to the symbol."""

    __slots__ = ("identity", "key")

    def __init__(self, term: Term, is_word: bool, identity: int) -> None:
        super().__init__(term, is_word)
        self.identity = identity
        self.key: Hashable = word_key(deref(term)) if is_word else indicator(deref(term))


class Alternative(NamedTuple):
    """One way through a right side, free of nested items."""

    branches: tuple[int, ...]
    items: Items


def alternatives(right: Items, is_possible: Callable[[Item], bool]) -> Iterator[Alternative]:
    pending: list[tuple[Alternative, Items]] = [(Alternative((), ()), right)]
    while pending:
        (branches, done), rest = pending.pop()
        at = next((at for at, item in enumerate(rest) if isinstance(item, Nested)), len(rest))
        if not all(map(is_possible, rest[:at])):
            continue
        if at == len(rest):
            yield Alternative(branches, done + rest)
            continue
        nested = rest[at]
        assert isinstance(nested, Nested)
        for number, branch in reversed(list(enumerate(goal_branches(nested)))):
            pending.append((Alternative((*branches, number), done + rest[:at]), branch + rest[at + 1 :]))


def placements(rule: Rule, form: Sequence[Node], starts: Sequence[int]) -> Iterator[Placement]:
    """Where the left side may fit, going by names alone."""
    pattern = rule.pattern
    pending: list[Placement] = [(start,) for start in reversed(starts)]
    while pending:
        placed = pending.pop()
        if len(placed) > len(pattern):
            yield placed
            continue
        item, at = pattern[len(placed) - 1], placed[-1]
        if isinstance(item, Gap):
            pending += [(*placed, end) for end in range(len(form), at - 1, -1)]
        elif at < len(form) and _may_match(item, form[at]):
            pending.append((*placed, at + 1))


def _may_match(item: Item, node: Node) -> bool:
    if node.is_word != isinstance(item, Terminal):
        return False
    key = symbol_key(item)
    return key is None or node.key is None or key == node.key
