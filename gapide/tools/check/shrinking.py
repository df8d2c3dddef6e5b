"""The steps of a cycle that use up an argument, and so cannot be taken for ever."""

from collections import Counter
from collections.abc import Mapping, Sequence

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Nonterminal, Rule, nonterminals_in
from engines.core.logic.terms import Indicator, Term, Var, indicator, is_ground, subterms, variables
from engines.core.logic.variants import variant_key

Argument = tuple[Indicator, int]


def finite_steps(steps: Mapping[Rule, Sequence[Nonterminal]], grammar: Grammar) -> set[Rule]:
    """`steps` has the rules of a cycle, each with the symbols through which it may go on."""
    heads = {rule.head_name for rule in steps}
    pairs = {rule: [each.term for each in items if each.name in heads] for rule, items in steps.items()}
    shrunk = {rule: [_inside(rule.pattern[0].term, term) for term in terms] for rule, terms in pairs.items()}
    grown = {rule: [_inside(term, rule.pattern[0].term) for term in terms] for rule, terms in pairs.items()}
    finite = set[Rule]()
    for rule in steps:
        # What one rule takes off, another may put back.
        others = [each for each in steps if each is not rule]
        if all(shrunk[rule]) and not any(any(grown[each]) for each in others):
            unbound = grammar.derived("unbound arguments", lambda: _unbound_arguments(grammar))
            if all(places - unbound for places in shrunk[rule]):
                finite.add(rule)
        is_capped = all(any(_ends_ground(each, steps, grammar) for each in places) for places in grown[rule])
        if is_capped and not any(any(shrunk[each]) for each in others):
            finite.add(rule)
    return finite


def _arguments(symbol: Term) -> list[tuple[Argument, Term]]:
    parts = symbol[1:] if type(symbol) is tuple else ()
    return [((indicator(symbol), at), part) for at, part in enumerate(parts, 1)]


def _inside(outer: Term, inner: Term) -> set[Argument]:
    """The arguments of one symbol that have an argument of the other as a proper part."""
    return {
        place
        for place, whole in _arguments(outer)
        for other, part in _arguments(inner)
        if (place == other or place[0] != other[0]) and _is_proper_part(part, whole)
    }


def _is_proper_part(part: Term, whole: Term) -> bool:
    if type(whole) is not tuple or is_ground(part):
        return False
    shared = ("", *variables(whole))  # so that the keys number the variables alike
    wanted = variant_key(("", shared, part))
    return any(each is not whole and variant_key(("", shared, each)) == wanted for each in subterms(whole))


def _ends_ground(argument: Argument, cycle: Mapping[Rule, object], grammar: Grammar) -> bool:
    """Whether every rule that leaves the cycle fixes it."""
    exits = [rule for rule in grammar.rules_by_head.get(argument[0], ()) if rule not in cycle]
    return bool(exits) and all(is_ground(rule.pattern[0].term[argument[1]]) for rule in exits)


def _unbound_arguments(grammar: Grammar) -> set[Argument]:
    """Those that some use leaves open, as it does the argument that builds a tree."""
    found = {place for start in grammar.starts for place, part in _arguments(start) if not is_ground(part)}
    passed: list[tuple[Argument, set[Argument]]] = []  # each is open if all of those of its rule's head are
    for rule in grammar.analysis.elaborate_rules:
        above = [pair for item in nonterminals_in(rule.pattern) for pair in _arguments(item.term)]
        uses = Counter[Var](each for item in rule.right_items for each in variables(item.term))
        for item in nonterminals_in(rule.right_items):
            for place, part in _arguments(item.term):
                for variable in (each for each in variables(part) if uses[each] == 1):
                    passed.append((place, {at for at, whole in above if variable in variables(whole)}))
    while more := {place for place, needed in passed if place not in found and needed <= found}:
        found |= more
    return found
