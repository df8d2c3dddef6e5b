"""How many slashes can lie between a gap and its own, by the grammar and by the words of a sentence."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence

from engines.core.grammar.analysis import word_key
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.right_sides import least, least_costs
from engines.core.grammar.rules import ByClauses, Item, Nonterminal, Rule, Terminal, nonterminals_in, walk
from engines.core.graphs import reachable
from engines.core.logic.terms import Indicator, Term, deref, indicator


def slashes_in(grammar: Grammar) -> list[tuple[Rule, Nonterminal]]:
    items = (
        (rule, item) for rule in grammar.analysis.slash_rules for item in nonterminals_in(rule.right_items)
    )
    return [(rule, item) for rule, item in items if item.slash is not None]


def open_slash_rules(grammar: Grammar) -> list[Rule]:
    """Those that the gap of another slash can lie inside."""
    return [rule for rule in grammar.analysis.slash_rules if not rule.island]


def most_nested(grammar: Grammar, words: Sequence[Term] | None = None) -> float:
    """The most slashes from a gap up to its own, that included. It is infinite if nothing limits them."""
    by_grammar: float = grammar.derived("most nested", lambda: _longest_chain(grammar))
    if by_grammar < math.inf or words is None:
        return by_grammar
    uses = sum(most_uses(rule, grammar, words) for rule in open_slash_rules(grammar))
    return uses if uses == math.inf else 1 + min(uses, len(words))


def most_uses(rule: Rule, grammar: Grammar, words: Sequence[Term]) -> float:
    """How often a rule can be nested in its own slashes, since each use needs words of its own."""
    needs = grammar.derived(("own words", rule), lambda: _own_words(rule, grammar))
    keys = [word_key(deref(word)) for word in words]
    counts = (sum(key is None or key in each or None in each for key in keys) for each in needs)
    return min(counts, default=math.inf)


def _longest_chain(grammar: Grammar) -> float:
    slashes = slashes_in(grammar)
    above: dict[Indicator, list[tuple[Indicator, bool]]] = {}
    for rule in grammar.rules:
        if rule.head_name and not rule.island:
            for item in nonterminals_in(rule.right_items):
                above.setdefault(item.name, []).append((rule.head_name, item.slash is not None))
    depths = {indicator(item.slash): 0 for _, item in slashes}
    pending = list(depths)
    while pending:
        name = pending.pop()
        if depths[name] > len(slashes):
            return math.inf
        for head, is_slashed in above.get(name, ()):
            if depths[name] + is_slashed > depths.get(head, -1):
                depths[head] = depths[name] + is_slashed
                pending.append(head)
    return 1 + max(depths.get(item.name, 0) for _, item in slashes)


def _own_words(rule: Rule, grammar: Grammar) -> list[set[Hashable]]:
    """Sets of words. Outside its slashes, each use of the rule covers a word of each set."""
    if not grammar.analysis.is_context_free:
        return []
    gaps = [indicator(item.slash) for _, item in slashes_in(grammar)]
    costs = grammar.derived(
        "words with gaps", lambda: least_costs(grammar.rules, lambda item: isinstance(item, Terminal), gaps)
    )

    def cost(item: Item) -> float:
        if isinstance(item, Nonterminal):
            return costs.get(item.name, math.inf) if item.slash is None else 0
        return isinstance(item, Terminal)

    return [_words_below(item, grammar) for item in rule.right if least((item,), cost)]


def _words_below(top: Item, grammar: Grammar) -> set[Hashable]:
    items = list(walk((top,)))
    uses = {name: [each for rule in own for each in rule.uses] for name, own in grammar.rules_by_head.items()}
    for name in reachable([item.name for item in items if isinstance(item, Nonterminal)], uses):
        items += [item for rule in grammar.rules_by_head.get(name, ()) for item in rule.right_items]
    words = {word_key(item.term) for item in items if isinstance(item, Terminal)}
    return words | {None} if ByClauses in map(type, items) else words
