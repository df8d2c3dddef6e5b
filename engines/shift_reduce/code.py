"""Rules as machine operations that match the left end of the stack."""

from collections.abc import Hashable, Sequence

from engines.core.grammar.analysis import gap_counts, symbol_key
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.nullables import Nullables
from engines.core.grammar.right_sides import leading, least
from engines.core.grammar.rules import (
    Choice,
    Conditional,
    Cut,
    Gap,
    Item,
    Items,
    Nonterminal,
    Rule,
    Terminal,
    is_symbol,
)
from engines.core.logic.machine import Machine, Op, fail, solved
from engines.core.logic.term_code import DETAIL, Scope
from engines.core.logic.terms import variables
from engines.core.search.events import Kind
from engines.core.search.matching import Mode, Rest, RuleCode
from engines.core.search.symbol_lists import UNUSUAL
from engines.shift_reduce.empties import EmptyCodes, items_of


def can_grow(rule: Rule, nullables: Nullables) -> bool:
    """Whether reducing by the rule can make a form longer."""
    copies_gap = any(count > 1 for count in gap_counts(rule.pattern).values())
    return copies_gap or sum(map(is_symbol, rule.pattern)) > max(1, least(rule.right, nullables.is_solid))


def order_matters(grammar: Grammar) -> bool:
    """Whether a cut can make a reduction succeed only after one to its left."""

    def has_choices(rule: Rule) -> bool:
        return not rule.kinds.isdisjoint((Gap, Choice, Conditional))

    analysis = grammar.analysis
    return any(rule.committed for rule in analysis.cut_rules) or any(
        map(has_choices, analysis.right_cut_rules)
    )


class Reduction(RuleCode):
    """Its frame's detail is the stack that the match began at."""

    def __init__(self, rule: Rule, empties: EmptyCodes) -> None:
        super().__init__(rule, Scope(variables(rule.terms)), empties.mode)
        self._empties = empties
        self.first = self.right_side(solved)
        self.left = self.left_side(rule.pattern)
        self.enter = self.scope.entry("rule")
        self.can_grow = can_grow(rule, empties.nullables)
        cut_at = next((at for at, item in enumerate(rule.left) if isinstance(item, Cut)), None)
        # How many items of the pattern return to the input, if a cut keeps the others on the stack.
        self.returning = None if cut_at is None else sum(item in rule.pattern for item in rule.left[:cut_at])

    def symbol(self, item: Item, after: Op, rest: Rest) -> Op:
        matched = self.announce(Kind.MATCH, item, rest, after)
        on_stack = self.unifier(item, matched, self.announce(Kind.FAIL, item, (item, rest), fail))
        if isinstance(item, Nonterminal) and self._empties.nullables.is_nullable(item):
            return self._or_empty(item, on_stack, after, rest)
        return on_stack

    def _or_empty(self, item: Nonterminal, on_stack: Op, after: Op, rest: Rest) -> Op:
        """It is left empty only if the rest of the rule can go on from there."""
        empty = self._empties.deriving(self, item, after)
        followers, can_end = _firsts(items_of(rest), self._empties.nullables)
        keys = {self._key(each) for each in followers}
        may_take_nothing = not self.rule.is_context_free

        def match(machine: Machine) -> Op:
            cell = machine.cursor
            ends = can_end and (may_take_nothing or cell is not machine.frame[DETAIL])
            if not (ends or None in keys or cell.key in keys or cell.key is UNUSUAL):
                return on_stack
            if cell.key != item.name:
                return empty
            machine.push(empty)
            return on_stack

        return match

    def follower_key(self, item: Item | None) -> Hashable:
        return None if self._empties.nullables.is_nullable(item) else self._key(item)

    def _key(self, item: Item | None) -> Hashable:
        return item.name if isinstance(item, Nonterminal) else super().follower_key(item)


def _firsts(items: Items, nullables: Nullables) -> tuple[list[Item], bool]:
    """The symbols and gaps that can take the first symbol, and whether the end can be reached without any."""
    reached, can_end = leading(items, lambda item: not nullables.is_solid(item) and type(item) is not Gap)
    return [item for item in reached if is_symbol(item) or type(item) is Gap], can_end


class Reductions(dict[Hashable, Sequence[Reduction]]):
    """The rules whose right side can start with a symbol, in rule order, by that symbol's key."""

    def __init__(self, grammar: Grammar, mode: Mode) -> None:
        super().__init__()
        self.empties = EmptyCodes(grammar, mode)
        nullables = self.empties.nullables
        self._codes: dict[Rule, Reduction] = {}
        self._by_key: dict[Hashable, list[Rule]] = {}
        self._on_any_word: list[Rule] = []
        self._on_anything: list[Rule] = []
        self._rules = grammar.rules
        self.inserting = [
            rule for rule in grammar.rules if not rule.is_context_free and nullables.can_vanish(rule.right)
        ]
        for rule in grammar.rules:
            for item in _firsts(rule.right, nullables)[0]:
                self._file(rule, item)

    def _file(self, rule: Rule, item: Item) -> None:
        if isinstance(item, Gap):
            self._on_anything.append(rule)
        elif isinstance(item, Terminal) and type(item.term) not in (str, int):
            self._on_any_word.append(rule)
        else:
            self._by_key.setdefault(symbol_key(item), []).append(rule)

    def __missing__(self, key: Hashable) -> Sequence[Reduction]:
        """The key of an empty stack is None."""
        rules = {*self.inserting, *self._by_key.get(key, ()), *self._on_anything * (key is not None)}
        if type(key) is not tuple and key is not None:
            rules.update(self._rules if key is UNUSUAL else self._on_any_word)
        for rule in rules - self._codes.keys():
            self._codes[rule] = Reduction(rule, self.empties)
        self[key] = found = [self._codes[rule] for rule in sorted(rules, key=lambda rule: rule.number)]
        return found
