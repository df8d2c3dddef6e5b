"""Which nonterminals one process must search by itself, and why."""

from collections.abc import Mapping, Sequence
from itertools import product
from math import inf

from engines.core.grammar.call_graph import changes_state
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.right_sides import Cost, least, least_costs
from engines.core.grammar.rules import (
    ByClauses,
    Conditional,
    Dynamic,
    Item,
    Nonterminal,
    Rule,
    Terminal,
    is_symbol,
    nonterminals_in,
)
from engines.core.graphs import components, on_cycles, reachable
from engines.core.logic.terms import Indicator
from engines.core.results.derivation import Symbol
from engines.core.wording import listing
from engines.top_down.phrases import rules_worth_trying

_MOST_NAMED = 6


def searched_alone(grammar: Grammar) -> dict[Indicator, str]:
    """Each reason completes "since ..."."""
    analysis = grammar.analysis
    if changes_state(grammar):
        return dict.fromkeys(grammar.rules_by_head, "goals change the database")
    if analysis.has_dots and not analysis.is_extraposition_grammar:
        return dict.fromkeys(grammar.rules_by_head, "the grammar mixes ... with gap(G) or bodies from Prolog")
    alone = dict.fromkeys(_stalling(grammar), "it may derive itself without reading anything")
    for rules, reason in (
        (analysis.rules_with(Dynamic, ByClauses), "Prolog defines it"),
        (analysis.rules_with(Conditional), "a condition governs it"),
        (analysis.cut_rules, "a cut governs it"),
    ):
        alone.update((rule.head.name, reason) for rule in rules if rule.head)
    recursive = analysis.left_recursive
    if not recursive.isdisjoint(alone):  # where top-down enters such a cycle decides what it cuts off
        uses = {
            name: [used for rule in grammar.rules_by_head[name] for used in rule.uses if used in recursive]
            for name in recursive
        }
        for group in (each for each in components(uses) if not alone.keys().isdisjoint(each)):
            alone = dict.fromkeys(group, "it is left-recursive together with another such phrase") | alone
    return alone


def _stalling(grammar: Grammar) -> set[Indicator]:
    """The left-recursive heads that may grow for ever. A lap of any other reads a word for good, or else
    takes a symbol from the input and pushes none back."""
    analysis = grammar.analysis
    if not analysis.left_recursive:
        return set()
    words = _words_read(grammar)
    wordless = [rule for rule in grammar.rules if not least(rule.right, words)]
    users: dict[Indicator, list[Indicator]] = {}
    for rule in wordless:
        for name in rule.uses:
            users.setdefault(name, []).extend([rule.head.name] if rule.head else [])
    pushing = reachable([rule.head.name for rule in wordless if rule.head and rule.pattern[1:]], users)

    def taken(item: Item) -> float:
        return item.name not in analysis.nullable if isinstance(item, Nonterminal) else is_symbol(item)

    laps: dict[Indicator, list[Indicator]] = {}
    for rule in (rule for name in analysis.left_recursive for rule in grammar.rules_by_head[name]):
        assert rule.head
        calls = nonterminals_in(rule.right_items)
        for call in (each for each in calls if each.name in analysis.left_recursive):
            pushes = rule.pattern[1:] or any(each.name in pushing for each in calls if each is not call)
            if _is_all_of(rule, call, words) and (pushes or _is_all_of(rule, call, taken)):
                laps.setdefault(rule.head.name, []).append(call.name)
    return on_cycles(laps)


def _words_read(grammar: Grammar) -> Cost:
    """As `least_words`, except that `[W], {noun(W)}` counts if no word that is pushed back is a noun."""
    analysis = grammar.analysis
    pushed = [item for rule in grammar.rules for item in rule.pattern if isinstance(item, Terminal)]
    if not pushed or analysis.deletes_gaps or any(type(item.term) not in (str, int) for item in pushed):
        return analysis.least_words
    readers = {rule.right[0] for rule in grammar.rules if rule.right and type(rule.right[0]) is Terminal}
    for name, word in product(grammar.rules_by_head, {item.term for item in pushed}):
        rules = rules_worth_trying(grammar, name, [Symbol(word, True)])
        readers.difference_update(rule.right[0] for rule in rules if rule.right)

    def cost(item: Item) -> float:
        return item in readers or analysis.least_words(item)

    costs = least_costs(grammar.rules, cost, grammar.nonterminals & analysis.context_symbols)
    return lambda item: costs.get(item.name, inf) if isinstance(item, Nonterminal) else cost(item)


def _is_all_of(rule: Rule, call: Item, cost: Cost) -> bool:
    """Whether some way through the rule has the call, and nothing else that costs."""
    return least(rule.right, lambda item: -1 if item is call else min(1, cost(item))) < 0


def notes_on(alone: Mapping[Indicator, str], grammar: Grammar, starts: Sequence[Indicator]) -> list[str]:
    """One for each reason, with the outermost nonterminals that it holds for."""
    if not alone:
        return []
    if all(start in alone for start in starts):
        return [f"sdcg runs the whole parse in one process, since {alone[starts[0]]}."]
    calls = {
        name: [] if name in alone else [used for rule in rules for used in rule.uses]
        for name, rules in grammar.rules_by_head.items()
    }
    names: dict[str, list[str]] = {}
    for name in sorted(alone.keys() & reachable(starts, calls)):
        names.setdefault(alone[name], []).append(name[0])
    return [_note(list(dict.fromkeys(each)), reason) for reason, each in names.items()]


def _note(names: list[str], reason: str) -> str:
    if len(names) > _MOST_NAMED + 1:
        names = [*names[:_MOST_NAMED], f"{len(names) - _MOST_NAMED} others"]
    return f"sdcg searches {'each of ' * (len(names) > 1)}{listing(names)} in one process, since {reason}."
