"""Calls that fail as they stand, and hold with two of their arguments the other way round."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import combinations, islice

from engines.core.budget import Budget, LimitReached
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Goal, Item, Items, replaced
from engines.core.logic.compiler import CONTROL, solve
from engines.core.logic.database import Clause
from engines.core.logic.errors import PrologError
from engines.core.logic.program import PrologState
from engines.core.logic.syntax import Syntax
from engines.core.logic.terms import Term, Var, copy, indicator, is_callable
from engines.core.logic.unify import can_unify
from engines.core.logic.writer import Writer
from engines.core.recursion import Recursive, unwind
from engines.core.search.goal_failure import failed_calls
from engines.core.source import Span
from engines.core.wording import shortened
from gapide.tools.why.relaxations import REPAIR, Relaxation, with_clauses
from gapide.tools.why.repairs import Repair

_MOST_GOALS, _MOST_ARGUMENTS, _WORK_FOR_A_CALL = 40, 7, 5
_CURE = "With the two swapped in the call,"


def swaps(grammar: Grammar, failed_goals: Iterable[tuple[Term, Item]]) -> Iterator[Relaxation]:
    """Each makes one of the goals hold."""
    tried: set[tuple[Span, int, int]] = set()
    for goal, item in islice(failed_goals, _MOST_GOALS):
        for site, call in failed_calls(grammar, goal, item.span).items():
            for one, other in combinations(
                range(1, len(call) if type(call) is tuple else 0)[:_MOST_ARGUMENTS], 2
            ):
                is_telling = (type(call[one]), type(call[other])) != (Var, Var) and (
                    site,
                    one,
                    other,
                ) not in tried
                if is_telling and call[0].isidentifier() and _holds(grammar, _swapped(call, one, other)):
                    apply = partial(_with_swap, site, one, other)
                    if site == item.span or _holds(apply(grammar), goal):
                        tried.add((site, one, other))
                        yield Relaxation(
                            REPAIR,
                            detail=Repair(
                                "swap", _fault(grammar, site, call, one, other), _CURE, site, apply
                            ),
                        )


def _fault(grammar: Grammar, site: Span, call: Term, one: int, other: int) -> str:
    write = Writer(grammar.program.operators, most_parts=12).write
    own, swapped = grammar.program.predicates.get(indicator(call)), _swapped(call, one, other)
    facts = (each for each in own.clauses if each.body.term == "true") if own else ()
    fact = next((each.span for each in facts if can_unify(swapped, copy(each.head))), None)
    place = f", or of the fact on line {fact.line}," if fact else ""
    return (
        f"Arguments {one} and {other} of {shortened(site.text, 50)} on line {site.line}{place} may be the "
        f"wrong way round: {write(call)} fails, but {write(swapped)} holds."
    )


def _swapped(call: Term, one: int, other: int) -> Term:
    parts = list(call)
    parts[one], parts[other] = parts[other], parts[one]
    return tuple(parts)


def _holds(grammar: Grammar, goal: Term) -> bool:
    prolog = PrologState(grammar.program, Budget(), lambda text: None)
    try:
        with prolog.budget.capped(_WORK_FOR_A_CALL):
            return any(True for _ in solve(prolog, [(copy(goal), None)]))
    except (PrologError, LimitReached):
        return False


def _with_swap(site: Span, one: int, other: int, grammar: Grammar) -> Grammar:
    def term_of(goal: Syntax) -> Recursive[Term]:
        if not (is_callable(goal.term) and indicator(goal.term) in CONTROL):
            return (
                _swapped(goal.term, one, other) if goal.span == site and len(goal.term) > other else goal.term
            )
        parts = [goal.term[0] if type(goal.term) is tuple else goal.term]
        for at in range(1, indicator(goal.term)[1] + 1):
            parts.append((yield term_of(goal[at])))
        return tuple(parts) if parts[1:] else goal.term

    def body_of(goal: Syntax) -> Syntax:
        return Syntax(unwind(term_of(goal)), goal.source, goal.start, goal.end)

    def change_item(item: Item) -> Items:
        return (Goal(body_of(item.syntax)) if isinstance(item, Goal) else item,)

    if own := [each for each in grammar.analysis.rules_with(Goal) if each.span.holds(site)]:
        return grammar.variant(
            [
                each.changed(right=replaced(each.right, change_item)) if each in own else each
                for each in grammar.rules
            ]
        )
    return with_clauses(
        grammar,
        lambda each: Clause(each.head, body_of(each.body)) if each.span and each.span.holds(site) else each,
    )
