"""The start symbols: those that directives choose, or else the first."""

from engines.core.grammar.prolog.stage_values import Declarations
from engines.core.grammar.rules import Nonterminal, Rule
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
    """That of the main file. If it has none, the other files' first that no other symbol's rule uses."""
    made = ((rule, item.name) for rule in rules for item in rule.left if isinstance(item, Nonterminal))
    others: list[Indicator] = []
    for rule, name in made:
        if not rule.span.source.is_consulted:
            return name
        others.append(name)
    pairs = ((rule.head_name, item) for rule in rules for item in rule.right_items)
    users = [(head, item.name) for head, item in pairs if isinstance(item, Nonterminal)]
    used, phrasal = {name for head, name in users if head != name}, {head for head, _ in users}
    return next(
        (name for name in others if name not in used and name in phrasal), others[0] if others else None
    )


def _first_by_difference_lists(program: Program) -> Indicator | None:
    """A grammar may be all clauses, as in s(X, Z) :- np(X, Y), vp(Y, Z)."""
    for (name, arity), predicate in program.predicates.items():
        for clause in predicate.clauses[:1] if arity >= 2 else ():
            before, after = clause.head[-2:]
            if clause.body.term != "true" and type(before) is type(after) is Var and before is not after:
                return name, arity - 2
    return None
