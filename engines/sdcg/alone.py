"""Which nonterminals one process must search by itself, and why."""

from collections.abc import Mapping, Sequence

from engines.core.grammar.call_graph import changes_state
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import ByClauses, Conditional, Dynamic
from engines.core.graphs import reachable
from engines.core.logic.terms import Indicator
from engines.core.wording import listing

_MOST_NAMED = 6


def searched_alone(grammar: Grammar) -> dict[Indicator, str]:
    """Each reason completes "since ..."."""
    analysis = grammar.analysis
    if analysis.gap_rules or changes_state(grammar):
        reason = "the grammar has gaps" if analysis.gap_rules else "goals change the database"
        return dict.fromkeys(grammar.rules_by_head, reason)
    alone = dict.fromkeys(analysis.left_recursive, "it is left-recursive")
    for rules, reason in (
        ([rule for rule in grammar.rules if not rule.is_context_free], "it pushes symbols back"),
        (analysis.rules_with(Dynamic, ByClauses), "Prolog defines it"),
        (analysis.rules_with(Conditional), "a condition governs it"),
        (analysis.cut_rules, "a cut governs it"),
    ):
        alone.update((rule.head.name, reason) for rule in rules if rule.head)
    return alone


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
        names.setdefault(alone[name], []).append(f"{name[0]}//{name[1]}")
    return [_note(each, reason) for reason, each in names.items()]


def _note(names: list[str], reason: str) -> str:
    if len(names) > _MOST_NAMED + 1:
        names = [*names[:_MOST_NAMED], f"{len(names) - _MOST_NAMED} others"]
    return f"sdcg searches {'each of ' * (len(names) > 1)}{listing(names)} in one process, since {reason}."
