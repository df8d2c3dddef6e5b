"""A default start symbol that is not the top of the grammar."""

from collections.abc import Iterator

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.roots import is_named_as_start, roots
from engines.core.graphs import reachable
from engines.core.logic.terms import Indicator, indicator
from engines.core.logic.writer import atom_text
from gapide.tools.check.symbols import mentioned_nonterminals
from gapide.tools.findings import Finding, warning_on

_MOST_ROOTS = 50


def likelier_start(grammar: Grammar) -> Indicator | None:
    """A root that uses the default start symbol, or that covers far more of the grammar."""
    if grammar.has_own_start or len(grammar.starts) != 1:
        return None
    start, below = indicator(grammar.starts[0]), grammar.below
    reached = reachable([start], below)
    # Below an undefined symbol, a part of the grammar may have come loose and look like a root.
    if is_named_as_start(start) or reached >= grammar.rules_by_head.keys() or reached - grammar.nonterminals:
        return None
    tops = [name for name in roots(below) if name not in reached and name in grammar.rules_by_head]
    covered = {name: reachable([name], below) for name in tops[:_MOST_ROOTS] if below[name]}
    called = mentioned_nonterminals(grammar) if below.get(start) else []

    def is_likelier(name: Indicator) -> bool:
        if start in called and name in called:  # the program has several ways in
            return False
        is_larger = len(covered[name]) > 2 * len(reached) and name not in called
        return start in covered[name] or is_larger or is_named_as_start(name)

    likely = filter(is_likelier, covered)
    return max(likely, key=lambda name: (is_named_as_start(name), len(covered[name])), default=None)


def start_findings(grammar: Grammar, root: Indicator | None) -> Iterator[Finding]:
    start = indicator(grammar.starts[0]) if root else None
    if root and start in grammar.rules_by_head:
        arguments = f"({', '.join('_' * root[1])})" * bool(root[1])
        in_nltk = grammar.is_nltk
        directive = f"%start {root[0]}" if in_nltk else f":- start({atom_text(root[0])}{arguments})."
        fault = f"the start symbol is {start[0]}, whose rule comes first, and it never reaches {root[0]}"
        finding = warning_on(
            "start", f"{fault}; to start from {root[0]}, add {directive}", grammar.rules_by_head[start][0]
        )
        yield finding._replace(related=[grammar.rules_by_head[root][0].span])
