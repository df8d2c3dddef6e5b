"""Left recursion goes by names, so many calls of such a nonterminal can never meet themselves."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import takewhile
from typing import NamedTuple

from engines.core.grammar.analysis import ANY_HEAD, called_name, cuts, first_calls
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


def spares_recursion(rule: Rule, grammar: Grammar) -> bool:
    """Whether it begins with a word, as do all the rules that a cut in it can remove."""

    def lexical_endings() -> set[Rule]:
        endings = (takewhile(_begins_with_word, rules[::-1]) for rules in grammar.rules_by_head.values())
        return set().union(*endings)

    return grammar.analysis.is_context_free and rule in grammar.derived("lexical endings", lexical_endings)


def _begins_with_word(rule: Rule) -> bool:
    return bool(rule.right) and type(rule.right[0]) is Terminal


def cuts_on_words(rule: Rule, grammar: Grammar) -> bool:
    """Whether it cannot take a seed, but its cut may remove a rule that can, or that is empty before one.

    Such a rule must see the words that a seed stands for.
    """
    analysis = grammar.analysis
    if not (rule.committed or any(map(cuts, rule.right_items))) or spares_recursion(rule, grammar):
        return False
    opening = map(called_name, first_calls(rule, analysis.idle_heads))
    is_at_seeds = rule.head_name in analysis.left_recursive or rule.head_name in analysis.idle_heads
    return is_at_seeds and not any(name == ANY_HEAD or name in analysis.left_recursive for name in opening)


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
