"""The ways in which a parser without packing could go on for ever."""

from __future__ import annotations

from collections.abc import Iterator

from engines.core.budget import Budget
from engines.core.grammar.analysis import symbol_key
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.nullables import nullables_of
from engines.core.grammar.right_sides import leading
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
from engines.core.grammar.termination import endless_rules
from engines.core.graphs import on_cycles
from engines.core.logic.terms import copy
from engines.core.logic.unify import can_unify
from engines.core.search.dotted.positions import Position, positions_of
from engines.core.streams.compiled import compiled_grammar


def feeding_rules(grammar: Grammar) -> list[Rule]:
    """Those with a longer left side that might apply without end, given that no empty phrase is ever made."""
    nullables = nullables_of(grammar)

    def optional(item: Item) -> Items:
        return (Choice(item.syntax, [(item,), ()]),) if nullables.is_nullable(item) else (item,)

    def solid_rules() -> Iterator[Rule]:
        for rule in grammar.rules:
            if not nullables.can_vanish(rule.right):
                yield rule.changed(right=replaced(rule.right, optional))
            else:  # it takes at least one of its symbols
                yield from (rule.changed(right=(item,)) for item in rule.right_items if is_symbol(item))

    if grammar.analysis.is_context_free:
        return []
    endless = endless_rules(grammar.variant(list(solid_rules())) if nullables.names else grammar)
    numbers = {rule.number for rule in endless}
    return [rule for rule in grammar.rules if rule.number in numbers and not rule.is_context_free]


def stopped_by_prediction(grammar: Grammar, rules: list[Rule]) -> bool:
    """Whether each only puts its head in front of its right side, and no place can get two such heads."""
    compiled = compiled_grammar(grammar, Budget())
    corners, heads = compiled.corners, 0
    for rule in rules:
        rest = rule.pattern[1:]
        if not (rule.head and len(rest) == len(rule.right) and all(map(_gives_back, rest, rule.right))):
            return False
        heads |= compiled.head_bit(rule)
    firsts = [first.name for rule in rules if isinstance(first := rule.pattern[1], Nonterminal)]
    ending_before = (corners.around(rule.head_name)[1] for rule in rules)
    return not any(
        heads & each for each in (compiled.always_predicted, corners.corners(firsts), *ending_before)
    )


def _gives_back(made: Item, used: Item) -> bool:
    """In Matsumoto's notation a symbol on the right also matches the word of its name."""
    if isinstance(used, Choice) and isinstance(made, Nonterminal):
        return all(
            len(branch) == 1 and (type(branch[0]) is Terminal or _gives_back(made, branch[0]))
            for branch in used.branches
        )
    if type(made) is not type(used):
        return False
    return made.term is used.term if type(made) is Gap else symbol_key(made) == symbol_key(used) is not None


def unit_cycles(grammar: Grammar, only_empty: bool = False) -> list[Rule]:
    """The rules that can turn a lone nonterminal into itself, going by arguments too."""
    nullables, firsts = nullables_of(grammar), positions_of(grammar).first
    rules = [rule for own in nullables.rules.values() for rule in own] if only_empty else grammar.rules
    feeds: dict[Rule, list[Rule]] = {}
    for rule in (each for each in rules if each.is_context_free):
        starters = leading(rule.right, lambda item: not nullables.is_solid(item))[0]
        for item in _able_to_end(firsts[rule], grammar).intersection(starters):
            if isinstance(item, Nonterminal):
                makers, wanted = grammar.rules_by_head.get(item.name, []), copy(item.term)
                feeds.setdefault(rule, []).extend(
                    each for each in makers if can_unify(each.pattern[0].term, wanted)
                )
    cyclic = on_cycles(feeds)
    return [rule for rule in rules if rule in cyclic]


def _able_to_end(first: Position, grammar: Grammar) -> set[Item]:
    """The items of a rule after which nothing more need be read."""
    is_solid = nullables_of(grammar).is_solid
    reached, pending = {first}, [first]
    while pending:
        at = pending.pop()
        pending += (found := {*(at.branches or [at.next])} - reached)
        reached |= found
    ending: set[Position] = set()
    for at in sorted(reached, key=lambda each: each.number):  # a rule is numbered from its end
        if at.item is None or not (is_solid(at.item) or ending.isdisjoint(at.branches or [at.next])):
            ending.add(at)
    return {at.item for at in reached if at.item and at.next in ending}
