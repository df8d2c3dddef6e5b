"""Follows a cycle with its arguments, since rules that fit in pairs may not fit all the way round."""

from collections.abc import Callable, Iterator, Mapping, Sequence

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.right_sides import leading
from engines.core.grammar.rules import Item, Nonterminal, Rule, nonterminals_in
from engines.core.graphs import on_cycles
from engines.core.logic.terms import Copier, Term, copy
from engines.core.logic.unify import can_unify, unify
from engines.core.logic.variants import Key, variant_key

_MOST_TRIES, _MOST_PARTS = 300, 500
Steps = Mapping[Rule, Sequence[Nonterminal]]


def dies_out(steps: Steps, may_be_empty: Callable[[Item], bool], grammar: Grammar) -> bool:
    """Whether every way round ends in a clash. `steps` has each rule with the symbols that lead on."""
    pending = [rule.pattern[0].term for rule in steps]
    calls: dict[Key, list[Key]] = {}
    while pending:
        if (key := variant_key(call := pending.pop(), _MOST_PARTS)) not in calls:
            if len(calls) * len(steps) > _MOST_TRIES:
                return False
            following = list(_unfolded(call, steps, may_be_empty, grammar))
            calls[key] = [variant_key(each, _MOST_PARTS) for each in following]
            pending += following
    return not on_cycles(calls)


def _unfolded(
    call: Term, steps: Steps, may_be_empty: Callable[[Item], bool], grammar: Grammar
) -> Iterator[Term]:
    def can_vanish(item: Nonterminal, term: Term) -> bool:
        rules = (
            each for each in grammar.rules_by_head.get(item.name, ()) if leading(each.right, may_be_empty)[1]
        )
        return item.slash is not None or any(can_unify(term, each.pattern[0].term) for each in rules)

    for rule, items in steps.items():
        copier = Copier()
        if unify(copier.copy(rule.pattern[0].term), copy(call), []):
            for item in items:
                others = (each for each in nonterminals_in(rule.right) if each is not item)
                if all(can_vanish(each, copier.copy(each.term)) for each in others):
                    yield copier.copy(item.term)
