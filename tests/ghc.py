"""A small interpreter for Flat Guarded Horn Clauses, which runs goals in a random order."""

import random

from engines.core.logic.operators import Operators
from engines.core.logic.reader import Reader
from engines.core.logic.syntax import Syntax
from engines.core.logic.terms import Copier, Var, deref, indicator, make_list, split_list, variables
from engines.core.logic.unify import unify
from engines.core.source import Source


class Suspend(Exception):
    """Matching needs the value of a variable, which a guard may not bind."""


class Program:
    def __init__(self, text):
        self.clauses = {}
        reader = Reader(Source("parser.ghc", text), Operators())
        for read in reader.clauses():
            neck, head, (bar, guard, body) = read.syntax.term
            assert (neck, bar) == (":-", "|") and guard in ("true", "otherwise")
            goals = [goal.term for goal in Syntax(body).operands(",")]
            self.clauses.setdefault(indicator(head), []).append((head, guard, goals))

    def parse(self, words, seed=0):
        """The trees, once every process has ended."""
        rng, trees = random.Random(seed), Var()
        ready, waiting = [("parse", make_list(words), trees)], {}
        while ready:
            goal = ready.pop(rng.randrange(len(ready)))
            try:
                new_goals, bound = self._reduce(goal, rng)
            except Suspend as suspension:
                waiting.setdefault(suspension.args[0], []).append(goal)
                continue
            ready += new_goals + [woken for variable in bound for woken in waiting.pop(variable, [])]
        assert not waiting, "deadlock"
        return split_list(trees)[0]

    def _reduce(self, goal, rng):
        if goal[0] in ("=", ":="):
            value, trail = goal[2] if goal[0] == "=" else _needed(goal[2][1]) + goal[2][2], []
            assert unify(goal[1], value, trail)
            return [], trail
        clauses, suspension = self.clauses[indicator(goal)], None
        for guard in ("true", "otherwise"):
            candidates = [clause for clause in clauses if clause[1] == guard]
            for head, _, body in rng.sample(candidates, len(candidates)):
                try:
                    if (values := _match(head, goal)) is not None:
                        copier = Copier(values)
                        return [copier.copy(each) for each in body], []
                except Suspend as needed:
                    suspension = needed
            if suspension:
                raise suspension
        raise AssertionError(f"no clause of {goal[0]} can commit")


def _needed(term):
    if type(term := deref(term)) is Var:
        raise Suspend(term)
    return term


def _match(head, goal):
    """The values of the head's variables, or None if it can never match."""
    own, values, pending = set(variables(head)), {}, [(head, goal)]
    while pending:
        pattern, term = pending.pop()
        if type(pattern) is Var and pattern in own:
            if pattern in values:
                pending.append((values[pattern], term))
            values.setdefault(pattern, term)
        elif deref(pattern) is not deref(term):
            pattern, term = _needed(pattern), _needed(term)
            if type(pattern) is tuple and type(term) is tuple and indicator(pattern) == indicator(term):
                pending += zip(pattern[:0:-1], term[:0:-1], strict=True)
            elif type(pattern) is tuple or type(pattern) is not type(term) or pattern != term:
                return None
    return values
