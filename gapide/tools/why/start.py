"""Another start symbol, of which the sentence is one."""

from __future__ import annotations

from itertools import islice

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.roots import roots, uses_by_name
from engines.core.graphs import reachable
from engines.core.logic.terms import Indicator, indicator, skeleton
from engines.core.logic.writer import Writer
from engines.run import Options
from gapide.tools.check.start import likelier_start
from gapide.tools.findings import Finding
from gapide.tools.runner import Case, Runner, stop_at_first

_MOST_TRIED, _MOST_RANKED = 12, 100


def covering_start(case: Case) -> Finding | None:
    """Only one that the start symbol does not lead to. Any other is just a phrase of the grammar."""
    for name in islice(_beyond_the_start(case.grammar, case), min(_MOST_TRIED, case.most_trials)):
        if case.is_phrase(skeleton(*name), 0, len(case.words)):
            return start_finding(case, name)
    return None


def better_start(grammar: Grammar, sentence: str | None, options: Options, runner: Runner) -> str | None:
    """The one that covers a rejected sentence, or else the one that `check` takes for the top."""
    if sentence and sentence.strip():
        run = runner.run(grammar, sentence, options, stop_at_first)
        if run.finish().count:
            return None
        if found := covering_start(Case(runner, run)):
            return found.start
    return _written(grammar, name) if (name := likelier_start(grammar)) else None


def _written(grammar: Grammar, name: Indicator) -> str:
    has_namesakes = sum(each[0] == name[0] for each in grammar.nonterminals) > 1
    return Writer(grammar.program.operators).write(skeleton(*name) if has_namesakes else name[0])


def start_finding(case: Case, name: Indicator) -> Finding:
    rule, start = case.grammar.rules_by_head[name][0], _written(case.grammar, name)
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
