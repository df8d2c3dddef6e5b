"""A sentential form of the rewrite search, with the steps that led to it."""

from collections.abc import Hashable, Sequence
from functools import reduce
from typing import Any, NamedTuple

from engines.core.grammar.rules import Item, Rule
from engines.core.logic.moments import Moment, Recollection
from engines.core.logic.terms import Term, Var
from engines.core.logic.variants import variant_key
from engines.core.results.derivation import Application, Derivation, Symbol
from engines.core.search.hashing import chained
from engines.core.search.matching import log_entries
from engines.core.search.standing import Growth, Sprout, leaf
from engines.rewrite.relation import Node

_MOST_PARTS = 512


class Step(NamedTuple):
    """An application, with the item behind each symbol that it takes or makes, and its rule's variables.

    Among the symbols of `right`, in their places, stand the goals and the gaps that those can see.
    """

    application: Application
    left: Sequence[tuple[Item, Node]]
    right: list[tuple[Item, Node | None]]
    values: dict[Var, Term]


class Form(NamedTuple):
    """The first `settled` words are the sentence's for good; `done` holds them and `nodes` the rest.

    `done` and `steps` are linked lists, newest first. `history` digests the steps, in any order.
    """

    root: Symbol
    nodes: tuple[Node, ...]
    settled: int = 0
    done: tuple[Node, Any] | None = None
    done_digest: int = 0
    steps: tuple[Step, Any] | None = None
    history: int = 0
    insertions: int = 0
    rule: Rule | None = None

    def shape(self) -> Hashable:
        return self.settled, *[(node.is_word, node.key) for node in self.nodes]

    def terms(self) -> Term:
        return ("form", *[node.term for node in self.nodes])

    def keys(self) -> tuple[Hashable, Hashable] | None:
        content = variant_key(self.terms(), _MOST_PARTS)
        if len(content) > _MOST_PARTS:
            return None
        future = (self.settled, content, *[node.is_word for node in self.nodes])
        order = reduce(chained, [node.identity for node in self.nodes], self.done_digest)
        return future, (future, self.history, order)


def partial_trees(form: Form, moment: Moment, marks_last: bool) -> list[Sprout]:
    """The derivation so far, in which the nonterminals of the form are still wanted."""
    steps, then = [each.application for each in log_entries(form.steps)], Recollection(moment)
    derivation, unexpanded = Derivation(form.root, (), steps), set[Symbol](form.nodes)
    sprouts: dict[Symbol, Sprout] = {}

    def sprout(symbol: Symbol) -> Sprout:
        if symbol in unexpanded and not symbol.is_word:
            return Sprout(then.term(symbol.term), Growth.WANTED)
        return sprouts.get(symbol) or leaf(then.term(symbol.term), symbol.is_word)

    for symbol, step in reversed(derivation.expansions.items()):
        children = [sprout(each) for each in step.produced]
        is_open = any(each.growth in (Growth.WANTED, Growth.OPEN) for each in children)
        growth = Growth.OPEN if is_open else Growth.FOUND
        sprouts[symbol] = Sprout(then.term(symbol.term), growth, children, marks_last and step is steps[-1])
    return [sprout(form.root)]
