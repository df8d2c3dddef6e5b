"""The start symbols: those that directives choose, or else the first."""

from engines.core.grammar.prolog.stage_values import Declarations
from engines.core.grammar.roots import is_named_as_start, roots, uses_by_name
from engines.core.grammar.rules import Rule, nonterminals_in
from engines.core.graphs import reachable
from engines.core.logic.modules import BODY
from engines.core.logic.program import Program
from engines.core.logic.terms import Indicator, Term, Var, skeleton
from engines.core.source import Span


def start_symbols(
    declared: Declarations, rules: list[Rule], program: Program
) -> list[tuple[Term, Span | None]]:
    """Each with the place of the directive that chose it."""
    if given := [each for each in declared.starts if not each.place.file] or declared.starts:
        return [
            (program.modules.flat(each[1], place.module, BODY).term, each.span) for each, place, *_ in given
        ]
    first = _first_symbol(rules) or _first_by_difference_lists(program)
    return [(skeleton(*first), None)] if first else []


def _first_symbol(rules: list[Rule]) -> Indicator | None:
    """That of the main file. If it has none, a root of the other files' rules."""
    own = (
        item.name
        for rule in rules
        if not rule.span.source.is_consulted
        for item in nonterminals_in(rule.left)
    )
    if first := next(own, None):
        return first
    below = uses_by_name(rules)
    heads = {rule.head_name for rule in rules if rule.uses}
    phrasal = [name for name in roots(below) if name in heads]
    used = {each for name in below for each in below[name] if each != name}
    # The first root that nothing uses gives way only to a recursive one that covers more.
    rivals = [name for name in phrasal if name not in used][:1] + [name for name in phrasal if name in used]
    return max(
        rivals,
        key=lambda name: (len(reachable([name], below)), is_named_as_start(name)),
        default=next(iter(below), None),
    )


def _first_by_difference_lists(program: Program) -> Indicator | None:
    """A grammar may be all clauses, as in s(X, Z) :- np(X, Y), vp(Y, Z)."""
    for (name, arity), predicate in program.predicates.items():
        for clause in predicate.clauses[:1] if arity >= 2 else ():
            before, after = clause.head[-2:]
            if clause.body.term != "true" and type(before) is type(after) is Var and before is not after:
                return name, arity - 2
    return None
