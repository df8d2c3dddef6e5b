"""The branches of a nested item, for engines that cannot commit to a condition as it succeeds."""

from collections.abc import Sequence

from engines.core.grammar.rules import Conditional, Goal, Items, Nested
from engines.core.logic.syntax import Syntax
from engines.core.logic.terms import Term, conjunction


def goal_branches(item: Nested) -> Sequence[Items]:
    """An if-then-else over goals becomes two branches, each guarded by a goal."""
    if not isinstance(item, Conditional):
        return item.branches
    test, place = conjunction([goal.term for goal in item.condition]), item.syntax

    def guard(term: Term) -> Goal:
        return Goal(Syntax(term, place.source, place.start, place.end))

    holds = guard(test if item.soft else ("->", test, "true"))
    return [(holds, *item.then), (guard(("\\+", test)), *item.otherwise)]
