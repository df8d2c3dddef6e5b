"""Slash categories by unification alone, so that they work in any order of search.

`c/g` puts a slot for `g` in front of those around it, and wants it back filled. An empty `g` fills one slot.
It has a rule for each place in the list, since a search through the list would never end bottom-up.
"""

from __future__ import annotations

from collections.abc import Iterator

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import (
    Choice,
    Item,
    Items,
    Nonterminal,
    Rule,
    conjuncts_of,
    is_conjunct,
    replaced,
    walk,
)
from engines.core.grammar.threading.nesting import slashes_in
from engines.core.grammar.threading.right_sides import EmptyRule, Threader, names_above, with_thread
from engines.core.logic.open_gaps import FILLED, SLASHED, SLASHES
from engines.core.logic.syntax import Syntax
from engines.core.logic.terms import CONS, NIL, Indicator, Term, Var, indicator, make_list, skeleton

_GAP, _PHRASE, _PLAIN = "gap", "phrase", "plain"


class SlashThreader(Threader):
    def __init__(self, grammar: Grammar, slots: int) -> None:
        self._slots = slots
        slashes = slashes_in(grammar)
        self._gaps: dict[Indicator, tuple[Rule, Item]] = {}
        for rule, item in slashes:
            self._gaps.setdefault(indicator(item.slash), (rule, item))
        seeds = [*self._gaps, *(item.name for _, item in slashes)]
        seeds += [item.name for rule in grammar.analysis.conjunct_rules for item in conjuncts_of(rule)]
        self.names = names_above(seeds, (rule for rule in grammar.rules if not rule.island), grammar)

    def symbol(self, item: Nonterminal, before: Term, after: Term) -> Nonterminal:
        kind, role = _PHRASE if item.never_gap or item.name not in self._gaps else Var(), _PLAIN
        if item.slash is not None:
            before, after, role = (CONS, item.slash, before), (CONS, FILLED, after), SLASHED
        return with_thread(item, (SLASHES, before, after, kind, role))

    def rule(self, rule: Rule) -> Rule:
        if not any(map(self.takes_part, rule.left + rule.right)):
            return rule
        before = after = Var()
        if rule.island or not any(map(self.takes_part, rule.right)):
            right = self._closed(rule.right, NIL, NIL)
        else:
            right = self._right(rule.right, before, after := Var())
        left = [
            self._made(item, *((before, after) if item is rule.head else [Var()] * 2)) for item in rule.left
        ]
        return rule.changed(tuple(left), right, island=False)

    def _made(self, item: Item, before: Term, after: Term) -> Item:
        return with_thread(item, (SLASHES, before, after, _PHRASE, Var())) if self.takes_part(item) else item

    def _right(self, items: Items, before: Term, after: Term, around: Item | None = None) -> Items:
        """The branches of a whole right side count as rules of their own."""
        if not any(map(is_conjunct, walk(items))):
            return self.passed(items, before, after, around)
        if around is None and len(items) == 1 and isinstance(choice := items[0], Choice):
            branches = [self._right(each, before, after, choice) for each in choice.branches]
            return (Choice(choice.syntax, branches),)
        return self._closed(items, before, after)

    def _closed(self, items: Items, before: Term, after: Term) -> Items:
        """Only conjuncts see the gaps."""

        def closed(item: Item) -> Items:
            if not (isinstance(item, Nonterminal) and item.name in self.names):
                return (item,)
            return (self.symbol(item, before, after) if item.is_conjunct else self.symbol(item, NIL, NIL),)

        return replaced(items, closed)

    def empty_rules(self) -> Iterator[EmptyRule]:
        for name, (rule, item) in self._gaps.items():
            for slot in range(self._slots):
                gap, inner, outer = skeleton(*name), [Var() for _ in range(slot)], Var()
                before, after = make_list([*inner, gap], outer), make_list([*inner, FILLED], outer)
                place = Syntax(gap, item.syntax.source, item.syntax.start, item.syntax.end)
                head = with_thread(Nonterminal(place), (SLASHES, before, after, _GAP, Var()))
                yield EmptyRule(head, rule, slot)
