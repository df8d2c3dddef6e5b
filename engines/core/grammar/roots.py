"""Which nonterminals use which, and those that stand at the top."""

from collections.abc import Iterable, Mapping

from engines.core.grammar.rules import Rule, nonterminals_in
from engines.core.graphs import components
from engines.core.logic.terms import Indicator

_USUAL_STARTS = frozenset(["s", "sentence", "start", "root", "top", "program"])


def uses_by_name(rules: Iterable[Rule]) -> dict[Indicator, set[Indicator]]:
    """For each nonterminal of a left side, in written order, those on the right of its rules."""
    below: dict[Indicator, set[Indicator]] = {}
    for rule in rules:
        if rule.is_context_free and rule.head_name:
            below.setdefault(rule.head_name, set()).update(rule.uses)
        else:
            for item in nonterminals_in(rule.pattern):
                below.setdefault(item.name, set()).update(rule.uses)
    return below


def roots(below: Mapping[Indicator, set[Indicator]]) -> list[Indicator]:
    """Those that are used only by what they use themselves, in written order."""
    groups = {name: number for number, group in enumerate(components(below)) for name in group}
    entered = {groups[used] for name in below for used in below[name] if groups[used] != groups[name]}
    return [name for name in below if groups[name] not in entered]


def is_named_as_start(name: Indicator) -> bool:
    return name[0].lower() in _USUAL_STARTS
