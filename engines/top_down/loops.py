"""Left recursion goes by names, so many calls of such a nonterminal can never meet themselves."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from engines.core.grammar.analysis import ANY_HEAD, called_name, first_calls
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.right_sides import least
from engines.core.grammar.rules import Item, Nonterminal, Rule, Terminal
from engines.core.logic.terms import Indicator, Term, Var, variables
from engines.core.logic.variants import has_variables, variant_key
from engines.core.search.symbol_lists import END, Cell
from engines.top_down.frames import Extraposed, Word, real_input

_MOST_PARTS = 50


class Loops(NamedTuple):
    """The `rules` of a nonterminal that may lead back to it, and the arguments that shrink on every way."""

    rules: set[Rule]
    shrinking: list[int]

    def may_meet_itself(self, goal: Term, rules: Iterable[Rule]) -> bool:
        if self.rules.isdisjoint(rules):
            return False
        return all(has_variables(variant_key(goal[at], _MOST_PARTS)) for at in self.shrinking)


def loops_of(grammar: Grammar) -> dict[Indicator, Loops]:
    return grammar.derived(
        "loops", lambda: {name: _loops(name, grammar) for name in grammar.analysis.left_recursive}
    )


def _loops(name: Indicator, grammar: Grammar) -> Loops:
    analysis = grammar.analysis
    ways = [
        (rule, item)
        for rule in grammar.rules_by_head[name]
        for item in first_calls(rule, analysis.idle_heads)
        if called_name(item) == ANY_HEAD or called_name(item) in analysis.left_recursive
    ]
    shrinking = [at for at in range(1, name[1] + 1) if all(_shrinks(at, *way) for way in ways)]
    return Loops({rule for rule, _ in ways}, shrinking)


def _shrinks(at: int, rule: Rule, call: Item) -> bool:
    assert rule.head
    given = rule.head.term[at]
    if called_name(call) != rule.head.name or type(given) is not tuple:
        return False
    return type(call.term[at]) is Var and call.term[at] in variables(given)


def pushed_variables(cursor: Cell) -> set[Var]:
    """Those of the symbols that are pushed back, which a copy of a call no longer shares."""
    terms: list[Term] = []
    while (cursor := real_input(cursor)) is not END and type(each := cursor.symbol) is not Word:
        terms += [symbol.term for symbol in each.symbols] if type(each) is Extraposed else [each.term]
        cursor = cursor.next
    return set(variables(("", *terms))) if terms else set()


def seed_takers(grammar: Grammar) -> set[Indicator]:
    """Those that may meet themselves with the input just as it was, and not merely no shorter."""
    return grammar.derived("seed takers", lambda: _seed_takers(grammar))


def _seed_takers(grammar: Grammar) -> set[Indicator]:
    analysis = grammar.analysis
    if analysis.is_context_free or (analysis.gap_rules and not analysis.is_extraposition_grammar):
        return analysis.left_recursive
    pushed: set[Indicator] = set()  # by rules that take nothing which was there before
    while True:
        free = analysis.needing_nothing(pushed)

        def cost(item: Item, free: set[Indicator] = free) -> bool:
            return item.name not in free if isinstance(item, Nonterminal) else isinstance(item, Terminal)

        items = [item for rule in grammar.rules if not least(rule.right, cost) for item in rule.pattern[1:]]
        if Terminal in map(type, items):
            return analysis.left_recursive
        names = {item.name for item in items if isinstance(item, Nonterminal)}
        if names <= pushed:
            return analysis.recursive_past(free)
        pushed |= names
