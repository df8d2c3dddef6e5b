"""The identifiers of a grammar, and the steps that each symbol takes."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from engines.core.budget import Budget, LimitReached
from engines.core.grammar.analysis import symbol_key
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.nullables import nullables_of
from engines.core.grammar.rules import Gap, Item, Nonterminal, is_symbol
from engines.core.logic.terms import Var, variables
from engines.core.search.dotted.positions import Path, Position, paths_from, positions_of
from engines.core.source import error_at


class SymbolKey(NamedTuple):
    """`name` is a nonterminal's name and arity, or a word's key, which is None for any word."""

    is_word: bool
    name: Hashable


class Identifier(NamedTuple):
    """A position, with the variables that are bound there if the plan keeps track of them."""

    position: Position
    bound: tuple[Var, ...]


class Step(NamedTuple):
    """What can follow once a symbol or a gap has matched: each way on, and the identifier it reaches."""

    source: Identifier
    item: Item
    ways: list[tuple[Path, Identifier]]


def key_of(item: Item) -> SymbolKey:
    return SymbolKey(not isinstance(item, Nonterminal), symbol_key(item))


class Plan:
    """A path may pass a nonterminal that can be empty. `empty_paths` pass all the symbols of their rule."""

    def __init__(self, grammar: Grammar, tracks_variables: bool) -> None:
        self._tracks_variables = tracks_variables
        self._budget = Budget()
        self._nullables = nullables_of(grammar)
        self.empty_paths: list[Path] = []
        self.numbers: dict[Identifier, int] = {}
        self.type_one: dict[SymbolKey, list[Step]] = defaultdict(list)
        self.type_two: dict[SymbolKey, list[Step]] = defaultdict(list)
        self.gap_ends: list[Step] = []
        items = (
            item for rule in grammar.rules for item in rule.pattern + rule.right_items if is_symbol(item)
        )
        self.symbols = sorted(dict.fromkeys(map(key_of, items)), key=lambda key: key.is_word)
        for rule, first in positions_of(grammar).first.items():
            try:
                self._add_rule(first)
            except LimitReached:
                raise error_at(rule.span, "this rule has too many branches to write out") from None

    def _add_rule(self, first: Position) -> None:
        pending = []
        for path in self._paths(first):
            if path.stop.item is None:
                self.empty_paths.append(path)
                continue
            pending.append(step := self._step(Identifier(path.stop, ()), path))
            self.type_one[key_of(step.item)].append(step)
        for step in pending:  # grows as identifiers are met
            for _, reached in step.ways:
                if reached.position.item and reached not in self.numbers:
                    self.numbers[reached] = len(self.numbers) + 1
                    pending.append(later := self._step(reached, Path(reached.position)))
                    (self.gap_ends if type(later.item) is Gap else self.type_two[key_of(later.item)]).append(
                        later
                    )

    def _paths(self, position: Position) -> Iterator[Path]:
        pending = [Path(position)]
        for start in pending:  # grows as nonterminals are passed
            for stop, passed, branches in paths_from(start.stop):
                self._budget.check()
                yield (path := Path(stop, start.passed + passed, start.branches + branches))
                if self._nullables.is_nullable(stop.item):
                    pending.append(Path(stop.next, (*path.passed, stop), path.branches))

    def _step(self, source: Identifier, before: Path) -> Step:
        """Goals and empty phrases before a rule's first symbol are put after it."""
        item, ways = source.position.item, []
        assert item
        known = {*source.bound, *variables(item.term)} if self._tracks_variables else set()
        bound = tuple(each for each in source.position.rule.variables if each in known)
        for stop, passed, branches in self._paths(source.position.next):
            ways.append(
                (Path(stop, before.passed + passed, before.branches + branches), Identifier(stop, bound))
            )
        return Step(source, item, ways)
