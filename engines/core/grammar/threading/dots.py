"""`...` rules by Pereira's extraposition list. Only its newest symbol can be taken, so gaps never cross."""

from __future__ import annotations

from collections.abc import Iterator

from engines.core.grammar.analysis import word_key
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import (
    Choice,
    Gap,
    Item,
    Items,
    Nonterminal,
    Rule,
    Terminal,
    is_symbol,
    replaced,
)
from engines.core.grammar.threading.right_sides import EmptyRule, Threader, names_above, with_thread
from engines.core.logic.open_gaps import DOTS, MOVED_WORD
from engines.core.logic.syntax import Syntax
from engines.core.logic.terms import CONS, Indicator, Term, Var, make_list, skeleton


class DotsThreader(Threader):
    def __init__(self, grammar: Grammar) -> None:
        rules = grammar.analysis.gap_rules
        moved = [(rule, item) for rule in rules for item in rule.pattern[1:] if is_symbol(item)]
        self._words = {word_key(item.term) for _, item in moved if isinstance(item, Terminal)}
        self._moved: dict[Indicator, tuple[Rule, Item]] = {}
        for rule, item in moved:
            self._moved.setdefault(_as_nonterminal(item).name, (rule, item))
        readers = [rule for rule in grammar.rules if any(map(self._may_be_moved, rule.right_items))]
        heads = [rule.head_name for rule in rules + readers if rule.head_name]
        self.names = names_above([*self._moved, *heads], grammar.rules, grammar)

    def symbol(self, item: Nonterminal, before: Term, after: Term) -> Nonterminal:
        return with_thread(item, (DOTS, before, after))

    def rule(self, rule: Rule) -> Rule:
        if not rule.head or rule.head.name not in self.names:
            return rule
        right = replaced(rule.right, self._plain)
        before = after = Var()
        if any(map(self.takes_part, right)):
            right = self.passed(right, before, after := Var())
        moved = [_as_nonterminal(item).term for item in rule.pattern[1:] if is_symbol(item)]
        head = self.symbol(rule.head, before, make_list(moved, after))
        left = [head if item is rule.head else item for item in rule.left if item not in rule.pattern[1:]]
        return rule.changed(tuple(left), right)

    def _may_be_moved(self, item: Item) -> bool:
        if not (self._words and isinstance(item, Terminal)):
            return False
        return (key := word_key(item.term)) is None or key in self._words or None in self._words

    def _plain(self, item: Item) -> Items:
        if self._may_be_moved(item):
            return (Choice(item.syntax, [(_as_nonterminal(item),), (item,)]),)
        return () if isinstance(item, Gap) else (item,)

    def empty_rules(self) -> Iterator[EmptyRule]:
        for name, (rule, item) in self._moved.items():
            term, rest = skeleton(*name), Var()
            place = Syntax(term, item.syntax.source, item.syntax.start, item.syntax.end)
            yield EmptyRule(self.symbol(Nonterminal(place), (CONS, term, rest), rest), rule)


def _as_nonterminal(item: Item) -> Nonterminal:
    return item if isinstance(item, Nonterminal) else Nonterminal(item.syntax, (MOVED_WORD, item.term))
