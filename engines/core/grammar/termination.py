"""How often rules can apply when they are used bottom-up, going by the names of their symbols."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Hashable, Sequence

from engines.core.grammar.analysis import gap_counts, symbol_key, word_key
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.right_sides import leading, least
from engines.core.grammar.rules import Gap, Item, Items, Nested, Nonterminal, Rule, Terminal, is_symbol
from engines.core.graphs import on_cycles
from engines.core.logic.terms import Term, deref
from engines.core.recursion import Recursive, unwind

_ANY_WORD = None  # also the key of a word that is a variable


def endless_rules(grammar: Grammar) -> set[Rule]:
    """The rules that might apply without end. Each of the others uses up something that runs out."""

    def find() -> set[Rule]:
        remaining, size = grammar.rules, -1
        while len(remaining) != size:
            size = len(remaining)
            if all(growth(rule) <= 0 for rule in remaining):
                remaining = [rule for rule in remaining if growth(rule) == 0]
                if _only_sort(remaining):
                    return set()
            remaining = _not_using_up_symbols(remaining)
        return set(remaining)

    return grammar.derived("endless rules", find)


def copies_a_gap(rule: Rule) -> bool:
    return any(
        count > least(rule.right, lambda item, gap=gap: item.term is gap and type(item) is Gap)  # type: ignore[misc]
        for gap, count in gap_counts(rule.pattern).items()
    )


def growth(rule: Rule) -> float:
    """The most that it can lengthen a form by."""
    return (
        math.inf if copies_a_gap(rule) else sum(map(is_symbol, rule.pattern)) - least(rule.right, is_symbol)
    )


def _made(rule: Rule) -> list[Hashable]:
    """The keys of the symbols that the rule may leave more of."""
    counts = Counter(symbol_key(item) for item in rule.pattern if is_symbol(item))
    return [
        key
        for key, count in counts.items()
        if key is _ANY_WORD
        or count > least(rule.right, lambda item, key=key: is_symbol(item) and symbol_key(item) == key)  # type: ignore[misc]
    ]


def _not_using_up_symbols(rules: list[Rule]) -> list[Rule]:
    if any(map(copies_a_gap, rules)):
        return rules
    made = {key for rule in rules for key in _made(rule)}
    makes_words = any(isinstance(item, Terminal) for rule in rules for item in rule.pattern)

    def is_scarce(item: Item) -> bool:
        if isinstance(item, Terminal) and (_ANY_WORD in made or symbol_key(item) is _ANY_WORD):
            return not makes_words
        return is_symbol(item) and symbol_key(item) not in made

    return [rule for rule in rules if least(rule.right, is_scarce) <= sum(map(is_scarce, rule.pattern))]


def _only_sort(rules: list[Rule]) -> bool:
    """Whether symbols can be ranked so that each rule brings the form forward in dictionary order."""
    lower: dict[Hashable, set[Hashable]] = {}
    for rule in rules:
        pairs = _first_differences(rule)
        if not pairs or any(not is_symbol(item) or symbol_key(item) is _ANY_WORD for item in pairs):
            return False
        made, *used = map(symbol_key, pairs)
        for key in used:
            lower.setdefault(key, set()).add(made)
    return not on_cycles(lower)


def _first_differences(rule: Rule) -> list[Item]:
    """The first item of the left side that differs from the right, then what may stand in its place."""
    if len(rule.pattern) == 1:
        firsts = leading(rule.right, lambda item: not is_symbol(item) and type(item) is not Gap)[0]
        return [rule.pattern[0], *(item for item in firsts if is_symbol(item) or type(item) is Gap)]
    body = [item for item in rule.right if isinstance(item, (Terminal, Nonterminal, Gap, Nested))]
    for made, used in zip(rule.pattern, body, strict=False):
        is_kept = type(made) is type(used) and (
            made.term is used.term if type(made) is Gap else symbol_key(made) == symbol_key(used) is not None
        )
        if not is_kept:
            return [made, used]
    return []


def applications(grammar: Grammar, words: Sequence[Term], most: int) -> dict[Rule, int]:
    """An upper bound, counted as far as `most`, on how often each rule applies in a parse of the words."""
    rules, keys = grammar.rules, [word_key(deref(word)) for word in words]
    made = grammar.derived("made", lambda: {rule: _made(rule) for rule in rules})
    if _ANY_WORD in keys or any(_ANY_WORD in made[rule] or copies_a_gap(rule) for rule in rules):
        return dict.fromkeys(rules, most)
    users: dict[Hashable, list[Rule]] = {}
    for rule in rules:
        for item in filter(is_symbol, rule.right_items):
            users.setdefault(symbol_key(item), []).append(rule)
    supply: Counter[Hashable] = Counter(keys)
    supply[_ANY_WORD] = most
    bounds, pending = dict.fromkeys(rules, 0), dict.fromkeys(rules)
    while pending:
        rule, _ = pending.popitem()
        kept = Counter(symbol_key(item) for item in rule.pattern if is_symbol(item))
        if more := min(most, unwind(_bound(rule.right, supply, kept, most))) - bounds[rule]:
            bounds[rule] += more
            for key in made[rule]:
                supply[key] += more * kept[key]
                pending.update(dict.fromkeys(users.get(key, ())))
    return bounds


def _bound(items: Items, supply: Counter[Hashable], kept: Counter[Hashable], most: int) -> Recursive[int]:
    bound = most
    for item in items:
        if isinstance(item, Nested):
            total = 0
            for branch in item.branches:
                total += yield _bound(branch, supply, kept, most)
            bound = min(bound, total)
        elif is_symbol(item):
            key = symbol_key(item)
            bound = min(bound, most if supply[key] and key in kept else supply[key])
    return bound
