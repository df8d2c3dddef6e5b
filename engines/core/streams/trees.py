"""A tree of the forest as a derivation.

Read from left to right, a tree is a series of shifts and reductions, in which a reduction puts its left
side back on the input. Each symbol is unified with the item that took it, which ties together again the
variables that the streams kept apart.
"""

from __future__ import annotations

from collections.abc import Sequence

from engines.core.grammar.rules import Gap, Item, Terminal
from engines.core.logic.program import PrologState
from engines.core.logic.terms import Term, make_list
from engines.core.logic.unify import identical, unify
from engines.core.results.derivation import Application, Derivation, Symbol
from engines.core.search.dotted.instances import Instance
from engines.core.search.dotted.mover import IN_ORDER, NO_TAKER
from engines.core.search.dotted.positions import Position
from engines.core.search.numbering import Tree
from engines.core.streams.states import Finish


def derivation_of(
    starts: Sequence[Term],
    words: Sequence[Term],
    positions: Sequence[Position],
    prolog: PrologState,
    tree: Tree,
) -> Derivation | None:
    """None if the symbols of some left side disagree. The caller undoes the bindings."""
    replay = _Replay(words, positions, prolog)
    pending = [(child, False) for child in reversed(tree.children)]
    while pending:
        node, is_ready = pending.pop()
        if node.label is None:
            replay.found.append(replay.ahead.pop())
        elif not is_ready:
            pending += [(node, True), *[(child, False) for _, child in reversed(node.parts) if child]]
        elif not replay.reduce(node):
            return None
    (root,) = replay.found
    if not unify(starts[-1 - tree.label.rule.number], root.term, prolog.trail):
        return None
    is_apart = not any(identical(*pair) for pair in prolog.difs)
    return Derivation(root, replay.words, replay.steps[::-1]) if is_apart else None


class _Replay:
    def __init__(self, words: Sequence[Term], positions: Sequence[Position], prolog: PrologState) -> None:
        self._positions = positions
        self._prolog = prolog
        self.words = [Symbol(word, True) for word in words]
        self.ahead = self.words[::-1]
        self.found: list[Symbol] = []
        self.steps: list[Application] = []

    def reduce(self, node: Tree) -> bool:
        finish: Finish = node.label
        rule, positions, trail = finish.rule, self._positions, self._prolog.trail
        instance = Instance(rule, finish.bindings)
        self._prolog.keep_apart(instance.difs)
        takers = [passage.taker for passage, _ in node.parts if passage.taker != NO_TAKER]
        position = len(self.found) - len(takers)
        after = self.found[position:]
        del self.found[position:]
        runs: dict[int, list[Symbol]] = {number: [] for number, _ in finish.runs}
        for at, (taker, symbol) in enumerate(zip(takers, after, strict=True)):
            if taker in runs:
                runs[taker].append(symbol)
            elif not unify(
                instance.term(rule.right[at] if taker == IN_ORDER else self._item(taker)), symbol.term, trail
            ):
                return False
        held: dict[Term, list[list[Symbol]]] = {}
        for number, run in runs.items():
            gap = self._item(number)
            held.setdefault(gap.term, []).append(run)
            is_read = gap.term in rule.read_gaps
            if is_read and not unify(instance.term(gap), make_list([each.term for each in run]), trail):
                return False
        before = _left_side(rule.pattern, instance, held)
        choices = tuple(choice for passage, _ in node.parts for choice in passage.choices)
        goals = [positions[number].item for passage, _ in node.parts for number in passage.delayed]
        delayed = [(instance.term(goal), goal.span) for goal in goals if goal]
        self.steps.append(Application(rule, position, before, after, choices, delayed))
        self.found += before[:1]
        self.ahead += before[:0:-1]
        return True

    def _item(self, number: int) -> Item:
        item = self._positions[number].item
        assert item
        return item


def _left_side(
    pattern: Sequence[Item], instance: Instance, held: dict[Term, list[list[Symbol]]]
) -> list[Symbol]:
    """The nth use of a gap on the left passes on its nth run on the right. Further uses are copies."""
    symbols: list[Symbol] = []
    unused = {gap: iter(runs) for gap, runs in held.items()}
    for item in pattern:
        if not isinstance(item, Gap):
            symbols.append(Symbol(instance.term(item), isinstance(item, Terminal)))
        elif (run := next(unused[item.term], None)) is not None:
            symbols += run
        else:
            symbols += [Symbol(each.term, each.is_word) for each in held[item.term][0]]
    return symbols
