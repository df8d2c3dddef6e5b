"""Another start symbol, of which the sentence is one."""

from __future__ import annotations

from itertools import islice

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.roots import roots, uses_by_name
from engines.core.graphs import reachable
from engines.core.logic.terms import Indicator, indicator, skeleton
from engines.core.logic.writer import Writer
from gapide.tools.findings import Finding
from gapide.tools.runner import Case

_MOST_TRIED, _MOST_RANKED = 12, 100


def covering_start(case: Case) -> Finding | None:
    """Only one that the start symbol does not lead to. Any other is just a phrase of the grammar."""
    for name in islice(_beyond_the_start(case.grammar, case), min(_MOST_TRIED, case.most_trials)):
        if case.is_phrase(skeleton(*name), 0, len(case.words)):
            return start_finding(case, name)
    return None


def start_finding(case: Case, name: Indicator) -> Finding:
    rule, write = case.grammar.rules_by_head[name][0], Writer(case.grammar.program.operators).write
    has_namesakes = sum(each[0] == name[0] for each in case.grammar.nonterminals) > 1
    start = write(skeleton(*name) if has_namesakes else name[0])
    article, flag = "an" if start[0] in "aeiouAEIO" else "a", start if start.isidentifier() else repr(start)
    message = (
        f"The start symbol is {case.result.start}, but the whole sentence is {article} {start} "
        f"(line {rule.line}); see --start {flag}."
    )
    return Finding("start", message, rule.span, start=start)


def _beyond_the_start(grammar: Grammar, case: Case) -> list[Indicator]:
    """Those that lead to the most come first."""
    below = uses_by_name(grammar.rules)
    reached = reachable(map(indicator, case.starts), below)
    tops = set(roots(below)) if below.keys() - reached else ()
    others = [name for name in grammar.rules_by_head if name not in reached]
    others.sort(key=lambda name: name not in tops)
    return sorted(others[:_MOST_RANKED], key=lambda name: -len(reachable([name], below)))
