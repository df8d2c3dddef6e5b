"""Left recursion, and the cycles that make a search endless."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from engines.core.grammar.analysis import symbol_key
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.right_sides import leading, least
from engines.core.grammar.rules import Goal, Item, Nonterminal, Rule, is_symbol, nonterminals_in
from engines.core.grammar.termination import endless_rules
from engines.core.graphs import components
from engines.core.logic.terms import copy
from engines.core.logic.unify import can_unify
from engines.core.wording import listing, on_lines
from gapide.tools.check.derivable import READERS, possibly_empty
from gapide.tools.check.shrinking import finite_steps
from gapide.tools.check.unfolding import dies_out
from gapide.tools.findings import Finding

_MOST_NAMES = 6


def loop_findings(grammar: Grammar) -> Iterator[Finding]:
    """The cycles that read no word, unless their arguments run out."""
    may_be_empty = _emptiness(grammar)
    for group in _wordless_cycles(grammar):
        steps = {rule: _alone(rule, may_be_empty) for rule in group}
        finite = finite_steps(steps, grammar)
        rest = [rule for rule in group if rule not in finite]
        for rules in _cycles(rest, steps.__getitem__, grammar):
            if dies_out({rule: steps[rule] for rule in rules}, may_be_empty, grammar):
                continue
            is_unary = all(least(rule.right, is_symbol) == 1 for rule in rules)
            is_guarded = any(Goal in rule.kinds for rule in rules)
            how = "a unary cycle" if is_unary else "a cycle through empty rules"
            effect = (
                "only a goal can stop it"
                if is_guarded
                else "a sentence that uses it has infinitely many parses"
            )
            code = "unary-cycle" if is_unary else "empty-cycle"
            yield _finding(code, f"{how}; {effect}", rules, "note" if is_guarded else "warning")


def recursion_notes(grammar: Grammar) -> Iterator[Finding]:
    known = {rule for rules in _wordless_cycles(grammar) for rule in rules}
    may_be_empty = _emptiness(grammar)
    headed = [rule for rule in grammar.rules if rule.head_name in grammar.analysis.left_recursive]
    for rules in _cycles(headed, lambda rule: leading(rule.right, may_be_empty)[0], grammar, by_name=True):
        if not known.issuperset(rules):
            remark = "left recursion, which every engine here handles but Prolog does not"
            yield _finding("left-recursion", remark, rules, "note")
    for rules in _bottom_up_cycles(grammar):
        yield _finding(
            "bottom-up-cycle", "a bottom-up cycle, which the bottom-up engines cut off", rules, "note"
        )


def _emptiness(grammar: Grammar) -> Callable[[Item], bool]:
    empty = possibly_empty(grammar)
    return lambda item: item.name in empty if isinstance(item, Nonterminal) else not isinstance(item, READERS)


def _wordless_cycles(grammar: Grammar) -> list[list[Rule]]:
    def find() -> list[list[Rule]]:
        empty, may_be_empty = possibly_empty(grammar), _emptiness(grammar)
        # Going by names first spares the building of a large grammar's rules.
        edges: dict[object, list[object]] = defaultdict(list)
        for rule in (each for each in grammar.rules if each.is_context_free):
            if not rule.is_atomic:
                names = [item.name for item in _alone(rule, may_be_empty)]
            else:
                needed = [key for key in rule.keys if key not in empty] if empty else rule.keys
                names = [] if needed[1:] else [key for key in needed or rule.keys if type(key) is tuple]
            if names:
                edges[rule.head_name].append(rule)
                edges[rule] += names
        suspects = [rule for rules in _cyclic_groups(edges) for rule in rules]
        return _cycles(suspects, lambda rule: _alone(rule, may_be_empty), grammar)

    return grammar.derived("wordless cycles", find)


def _alone(rule: Rule, may_be_empty: Callable[[Item], bool]) -> list[Nonterminal]:
    phrases = nonterminals_in(tuple(leading(rule.right, may_be_empty)[0]))
    return [first for first in phrases if _can_stand_alone(first, rule, may_be_empty)]


def _can_stand_alone(symbol: Item, rule: Rule, may_be_empty: Callable[[Item], bool]) -> bool:
    return least(rule.right, lambda item: -1 if item is symbol else 2 * (not may_be_empty(item))) == -1


def _cycles(
    rules: Sequence[Rule], uses: Callable[[Rule], Iterable[Item]], grammar: Grammar, by_name: bool = False
) -> list[list[Rule]]:
    """The groups of rules that use each other. Going `by_name`, a name stands between a rule and its uses."""
    edges: dict[object, list[object]] = defaultdict(list)
    for rule in rules:
        assert rule.head
        edges[rule.head.name].append(rule)
        for item in (each for each in uses(rule) if isinstance(each, Nonterminal)):
            if by_name or not item.name[1]:
                edges[rule].append(item.name)
            else:
                wanted, makers = copy(item.term), grammar.rules_by_head.get(item.name, ())
                edges[rule] += [each for each in makers if can_unify(each.pattern[0].term, wanted)]
    return _cyclic_groups(edges)


def _bottom_up_cycles(grammar: Grammar) -> list[list[Rule]]:
    """Each rule makes something that the next one takes, and one has a left side of several symbols."""
    if grammar.analysis.is_context_free:
        return []
    edges: dict[object, list[object]] = defaultdict(list)
    for rule in (each for each in grammar.rules if each in endless_rules(grammar)):
        edges[rule] += [symbol_key(item) for item in rule.pattern if is_symbol(item)]
        for item in filter(is_symbol, rule.right_items):
            edges[symbol_key(item)].append(rule)
    return [rules for rules in _cyclic_groups(edges) if not all(rule.is_context_free for rule in rules)]


def _cyclic_groups(edges: Mapping[object, Sequence[object]]) -> list[list[Rule]]:
    groups = [group for group in components(edges) if len(group) > 1 or group[0] in edges.get(group[0], ())]
    return [
        sorted((each for each in group if isinstance(each, Rule)), key=lambda rule: rule.span.start)
        for group in groups
    ]


def _finding(code: str, what: str, rules: Sequence[Rule], severity: str) -> Finding:
    names = list(dict.fromkeys(rule.head.name[0] for rule in rules if rule.head))
    of = f" of {listing([*names[:_MOST_NAMES], *['others'] * (len(names) > _MOST_NAMES)])}" if names else ""
    subject = f"the rule{'s' * (len(rules) > 1)}{of} on {on_lines(rule.line for rule in rules)}"
    message = f"{subject} make{'s' * (len(rules) == 1)} {what}"
    return Finding(code, message, rules[0].span, severity, [rule.span for rule in rules[1:]])
