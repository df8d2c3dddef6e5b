"""Empty phrases, for the parsers that derive one only where a rule needs it."""

import math

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.right_sides import least, least_costs
from engines.core.grammar.rules import Item, Items, Nonterminal, Rule, Terminal, is_symbol
from engines.core.graphs import on_cycles
from engines.core.logic.terms import Indicator


class Nullables:
    """The nonterminals that context-free rules can derive from nothing, going by their names."""

    def __init__(self, grammar: Grammar) -> None:
        has_empty = any(not least(rule.right, is_symbol) for rule in grammar.analysis.elaborate_rules)
        rules = [rule for rule in grammar.rules if rule.is_context_free] if has_empty else []
        self.names = set(least_costs(rules, lambda item: math.inf if isinstance(item, Terminal) else 0))
        self.rules: dict[Indicator, list[Rule]] = {}
        for rule in rules:
            if rule.head and self.can_vanish(rule.right):
                self.rules.setdefault(rule.head.name, []).append(rule)
        self.recursive = on_cycles(
            {head: [name for rule in rules for name in rule.uses] for head, rules in self.rules.items()}
        )

    def is_nullable(self, item: Item | None) -> bool:
        return isinstance(item, Nonterminal) and item.name in self.names

    def is_solid(self, item: Item) -> bool:
        """Whether it is a symbol that cannot be empty."""
        return is_symbol(item) and not self.is_nullable(item)

    def can_vanish(self, items: Items) -> bool:
        return not least(items, self.is_solid)


def nullables_of(grammar: Grammar) -> Nullables:
    return grammar.derived("nullables", lambda: Nullables(grammar))
