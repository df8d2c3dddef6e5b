"""Rules such as `a, b --> []`, which take nothing from the stack but are no empty phrase.

Their left side can go in anywhere, so something must say how often.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Hashable

from engines.core.grammar.analysis import symbol_key
from engines.core.grammar.rules import Rule, Terminal, is_symbol
from engines.core.grammar.termination import applications
from engines.core.logic.terms import indicator
from engines.core.search.settings import Task


def most_insertions(task: Task, rules: list[Rule]) -> dict[int, float]:
    """By rule number. Each symbol that goes in must be taken out again, by some right side."""
    grammar, most = task.grammar, len(task.words) + task.settings.laps + 1
    if not rules or any(rule.read_gaps for rule in grammar.analysis.gap_rules):
        return {rule.number: math.inf for rule in rules}
    demand: dict[Hashable, float] = defaultdict(float, dict.fromkeys(map(indicator, task.starts), 1))
    for user, bound in applications(grammar, task.words, most).items():
        for item in filter(is_symbol, user.right_items):
            demand[symbol_key(item)] += bound if bound < most else math.inf

    def limit(rule: Rule) -> float:
        named = [item for item in rule.pattern if is_symbol(item) and symbol_key(item) is not None]
        wanted = (
            demand[symbol_key(item)] + (demand[None] if type(item) is Terminal else 0) for item in named
        )
        return min(wanted, default=math.inf)

    return {rule.number: limit(rule) for rule in rules}
