"""A tree of dotted rules as a derivation, with the bindings that the rules above each phrase add."""

from __future__ import annotations

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Item, Nonterminal, is_symbol
from engines.core.logic.program import PrologState
from engines.core.logic.terms import Term, copy
from engines.core.logic.unify import unify
from engines.core.recursion import Recursive, unwind
from engines.core.results.derivation import Application, Derivation, Symbol
from engines.core.search.dotted.categories import WORD
from engines.core.search.dotted.instances import Instance
from engines.core.search.dotted.mover import DottedRule
from engines.core.search.dotted.positions import positions_of
from engines.core.search.numbering import Tree


def derivation_of(root_term: Term, grammar: Grammar, prolog: PrologState, tree: Tree) -> Derivation:
    """The bindings go on the trail, and the caller undoes them."""
    builder, root = _Builder(grammar, prolog), Symbol(root_term, False)
    unwind(builder.expand(tree, root))
    return Derivation(root, builder.words, builder.steps)


class _Builder:
    def __init__(self, grammar: Grammar, prolog: PrologState) -> None:
        self._grammar = grammar
        self._prolog = prolog
        self.words: list[Symbol] = []
        self.steps: list[Application] = []

    def expand(self, tree: Tree, symbol: Symbol) -> Recursive[list[tuple[Symbol, int]]]:
        """Add the steps of a subtree. Gives its unclaimed gaps, each with the number of its step."""
        trail, dotted = self._prolog.trail, tree.label
        if tree.phrase.category.name is WORD:
            unify(symbol.term, copy(tree.phrase.category.term), trail)
            self.words.append(symbol)
            return []
        if dotted is None:
            self.steps.append(Application(self.steps[0].rule, len(self.words), [symbol], []))
            return [(symbol, len(self.steps) - 1)]
        rule, done = dotted.rule, symbols_done(dotted)
        assert rule.head
        instance = Instance(rule, dotted.bindings)
        self._prolog.keep_apart(instance.difs)
        unify(symbol.term, instance.term(rule.head), trail)
        after = [Symbol(instance.term(item), not isinstance(item, Nonterminal)) for item, _ in done]
        delayed = [(instance.term(goal), goal.span) for goal in self._delayed_goals(dotted)]
        self.steps.append(Application(rule, len(self.words), [symbol], after, (), delayed))
        unclaimed = []
        for (item, claim), child, subtree in zip(done, after, tree.children, strict=True):
            gaps = yield self.expand(subtree, child)
            if (slash := slash_of(item)) is not None:
                gap, number = gaps.pop(claim)
                unify(gap.term, instance.filled(slash), trail)
                self.steps[number].rule, self.steps[number].slashed = rule, child
            unclaimed += gaps
        return unclaimed

    def _delayed_goals(self, dotted: DottedRule) -> list[Item]:
        numbers = [number for passage in dotted.passages for number in passage.delayed]
        return [goal for number in numbers if (goal := positions_of(self._grammar).all[number].item)]


def slash_of(item: Item | None) -> Term:
    """The g of an item `c/g`, or None."""
    return item.slash if isinstance(item, Nonterminal) else None


def symbols_done(dotted: DottedRule) -> list[tuple[Item, int]]:
    """The symbols before the dot, each with the number of the gap that its slash claimed."""
    rule, item = dotted.rule, dotted.position.item
    if rule.is_plain_sequence:
        return [(each, 0) for each in rule.right[: rule.right.index(item) if item else None]]
    done = []
    while dotted.earlier:
        claim, dotted = dotted.passage.claim, dotted.earlier
        done += [(each, claim) for each in [dotted.position.item] if each and is_symbol(each)]
    return done[::-1]
