"""Which nonterminals come to words, or to nothing. A plain rule is judged by its keys, and so never built."""

from collections.abc import Iterable, Sequence

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.right_sides import least
from engines.core.grammar.rules import ByClauses, Dynamic, Item, Nonterminal, Rule, Terminal
from engines.core.logic.terms import Indicator

READERS = (Terminal, Dynamic, ByClauses)  # the last two are given the benefit of the doubt


def derivable(rules: Sequence[Rule], given: Iterable[Indicator] = (), reads: bool = True) -> set[Indicator]:
    """The heads that can be found if the `given` ones can. Unless it `reads`, that is without any word."""
    found, pending = set(given), list(rules)
    waiting: dict[object, list[Rule]] = {}

    def is_lacking(item: Item) -> bool:
        if isinstance(item, Nonterminal):
            return item.name not in found
        return not reads and isinstance(item, READERS)

    while pending:
        rule = pending.pop()
        if rule.head_name is None or rule.head_name in found:
            continue
        if rule.is_atomic:
            lacking = [key for key in rule.keys if key not in found and (type(key) is tuple or not reads)]
            awaited, is_met = lacking[:1], not lacking
        else:
            awaited = [name for name in rule.uses if name not in found]
            is_met = not least(rule.right, is_lacking)
        if is_met:
            found.add(rule.head_name)
            pending += dict.fromkeys(waiting.pop(rule.head_name, ()))
        else:
            for name in awaited:
                waiting.setdefault(name, []).append(rule)
    return found


def possibly_empty(grammar: Grammar) -> set[Indicator]:
    """Those that context-free rules can rewrite to nothing."""

    def find() -> set[Indicator]:
        plain = [rule for rule in grammar.rules if rule.is_context_free]
        has_empty = any(not least(rule.right, _is_needed) for rule in grammar.analysis.elaborate_rules)
        return derivable(plain, reads=False) if has_empty else set()

    return grammar.derived("possibly empty", find)


def _is_needed(item: Item) -> bool:
    return isinstance(item, (Nonterminal, *READERS))
