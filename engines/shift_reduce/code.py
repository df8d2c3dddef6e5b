"""Rules as machine operations that match the left end of the stack."""

from collections.abc import Hashable, Sequence

from engines.core.grammar.analysis import gap_counts, symbol_key
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.right_sides import leading, least
from engines.core.grammar.rules import (
    Choice,
    Conditional,
    Cut,
    Gap,
    Goal,
    Item,
    Nonterminal,
    Rule,
    Terminal,
    is_symbol,
)
from engines.core.logic.machine import Op, fail, solved
from engines.core.logic.term_code import Scope
from engines.core.logic.terms import variables
from engines.core.search.events import Kind
from engines.core.search.matching import Mode, Rest, RuleCode
from engines.core.search.symbol_lists import UNUSUAL


def can_grow(rule: Rule) -> bool:
    """Whether reducing by the rule can make a form longer."""
    copies_gap = any(count > 1 for count in gap_counts(rule.pattern).values())
    return copies_gap or sum(map(is_symbol, rule.pattern)) > least(rule.right, is_symbol)


def order_matters(grammar: Grammar) -> bool:
    """Whether a cut can make a reduction succeed only after one to its left."""

    def has_choices(rule: Rule) -> bool:
        return not rule.kinds.isdisjoint((Gap, Choice, Conditional))

    analysis = grammar.analysis
    return any(rule.committed for rule in analysis.cut_rules) or any(
        map(has_choices, analysis.right_cut_rules)
    )


class Reduction(RuleCode):
    def __init__(self, rule: Rule, mode: Mode) -> None:
        super().__init__(rule, Scope(variables(rule.terms)), mode)
        self.first = self.right_side(solved)
        self.left = self.left_side(rule.pattern)
        self.enter = self.scope.entry("rule")
        self.can_grow = can_grow(rule)
        self.tests = [item for item in rule.right_items + rule.left if isinstance(item, (Goal, Conditional))]
        cut_at = next((at for at, item in enumerate(rule.left) if isinstance(item, Cut)), None)
        # How many items of the pattern return to the input, if a cut keeps the others on the stack.
        self.returning = None if cut_at is None else sum(item in rule.pattern for item in rule.left[:cut_at])

    def symbol(self, item: Item, after: Op, rest: Rest) -> Op:
        matched = self.announce(Kind.MATCH, item, rest, after)
        return self.unifier(item, matched, self.announce(Kind.FAIL, item, (item, rest), fail))

    def follower_key(self, item: Item | None) -> Hashable:
        return item.name if isinstance(item, Nonterminal) else super().follower_key(item)


class Reductions(dict[Hashable, Sequence[Reduction]]):
    """The rules whose right side can start with a symbol, in rule order, by that symbol's key."""

    def __init__(self, grammar: Grammar, mode: Mode) -> None:
        super().__init__()
        self._mode = mode
        self._codes: dict[Rule, Reduction] = {}
        self._by_key: dict[Hashable, list[Rule]] = {}
        self._on_any_word: list[Rule] = []
        self._on_anything: list[Rule] = []
        self._rules = grammar.rules
        for rule in grammar.rules:
            for item in leading(rule.right, lambda item: not is_symbol(item) and type(item) is not Gap)[0]:
                self._file(rule, item)

    def _file(self, rule: Rule, item: Item) -> None:
        if isinstance(item, Gap):
            self._on_anything.append(rule)
        elif isinstance(item, Terminal) and type(item.term) not in (str, int):
            self._on_any_word.append(rule)
        elif is_symbol(item):
            self._by_key.setdefault(symbol_key(item), []).append(rule)

    def __missing__(self, key: Hashable) -> Sequence[Reduction]:
        rules = {*self._by_key.get(key, ()), *self._on_anything}
        if type(key) is not tuple:
            rules.update(self._rules if key is UNUSUAL else self._on_any_word)
        for rule in rules - self._codes.keys():
            self._codes[rule] = Reduction(rule, self._mode)
        self[key] = found = [self._codes[rule] for rule in sorted(rules, key=lambda rule: rule.number)]
        return found
