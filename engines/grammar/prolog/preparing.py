"""Runs the directives that set up a program's data, such as one that asserts its lexicon."""

from __future__ import annotations

from engines.budget import Budget, LimitReached
from engines.grammar.effects import CHANGING, goals_of, names_in
from engines.grammar.grammar import Grammar
from engines.grammar.measures import reachable
from engines.logic.compiler import solve
from engines.logic.errors import PrologError
from engines.logic.program import BARRED, World
from engines.logic.terms import Term, copy
from engines.source import Span

_MOST_WORK, _SHARE_OF_TIME, _MOST_MEGABYTES = 20_000, 0.5, 256


class Preparation:
    """All the directives share one amount of work. What they print is dropped."""

    def __init__(self, grammar: Grammar, budget: Budget) -> None:
        self._grammar, self._budget = grammar, budget.part(_SHARE_OF_TIME, _MOST_MEGABYTES)
        self._calls: dict[str, set[str]] = {}
        for (name, _), predicate in grammar.program.predicates.items():
            self._calls.setdefault(name, set()).update(
                *(names_in(each.body.term) for each in predicate.clauses)
            )

    def run(self, goal: Term, span: Span | None) -> bool:
        """Whether it was one of those, and ran to its end. One that would read input is never started."""
        grammar, program = self._grammar, self._grammar.program
        called = reachable(names_in(goal), self._calls)
        if called.isdisjoint(CHANGING) or not called.isdisjoint(BARRED - self._calls.keys()):
            return False
        world = World(program, self._budget, lambda text: None)
        try:
            with self._budget.capped(_MOST_WORK - self._budget.checks):
                next(solve(world, [(copy(goal), None)]), None)
        except (PrologError, LimitReached, MemoryError):
            wanted = reachable(names_in(("", *[each.term for each in goals_of(grammar)])), self._calls)
            empty = [name for name, predicate in program.predicates.items() if not predicate.clauses]
            if span and any(name in wanted and name in called for name, _ in (*world.changed, *empty)):
                grammar.missed.append(span)
            return False
        program.predicates |= world.changed
        program.global_variables = {name: copy(value) for name, value in world.global_variables.items()}
        grammar.clause_spans = [each for each in grammar.clause_spans if each[0] not in world.changed]
        return True
