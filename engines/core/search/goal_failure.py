"""Why a goal fails: the innermost call that had no solution, found by running the goal again."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from itertools import islice
from typing import NamedTuple

from engines.core.budget import Budget, LimitReached
from engines.core.grammar.grammar import Grammar
from engines.core.logic.compiler import solve
from engines.core.logic.database import Clause
from engines.core.logic.errors import PrologError
from engines.core.logic.machine import Machine, Op
from engines.core.logic.moments import Recollection
from engines.core.logic.program import PrologState
from engines.core.logic.terms import Term, Var, copy
from engines.core.logic.tracing import FAIL, Call, Port, Tracer
from engines.core.logic.unify import can_unify
from engines.core.logic.writer import Writer
from engines.core.search.goal_steps import names_in
from engines.core.search.written_goals import goals_written_at
from engines.core.source import Span
from engines.core.wording import shortened

_MOST_WORK, _MOST_CLAUSES_COMPARED, _MOST_PARTS_SHOWN = 40, 500, 24


class Culprit(NamedTuple):
    """A call that failed, or one that `holds` where it is negated. `text` is the call written out.

    If no clause matched it, `nearest` is the one that agrees with it in the most arguments.
    """

    goal: Term
    text: str
    site: Span | None
    depth: int
    holds: bool
    nearest: Clause | None

    @property
    def explanation(self) -> str:
        place = f", on line {self.site.line}" if self.site else ""
        if self.holds:
            return f"{self.text} holds{place}, where it must not."
        return f"The innermost call that failed is {self.text}{place}. {self.near_miss}".strip()

    @property
    def near_miss(self) -> str:
        span = self.nearest.span if self.nearest else None
        return f"The nearest clause is on line {span.line}: {shortened(span.text, 60)}" if span else ""


def culprit_of(
    grammar: Grammar, goal: Term, site: Span | None, most_work: int = _MOST_WORK
) -> Culprit | None:
    """None if the goal does not fail in a fresh state, or takes too long."""
    port = _Blame(_ports_of_failure(grammar, goal, site, most_work)).of_goal()
    if port is None:
        return None
    call, then = port.call, Recollection(port.moment)
    term, names = then.term(call.goal), names_in(call.caller, then.term)
    text = Writer(grammar.program.operators, names, most_parts=_MOST_PARTS_SHOWN).write(term)
    nearest = _nearest(term, call.predicate.clauses) if call.predicate and not call.tries else None
    return Culprit(term, text, call.site, call.depth, port.kind != FAIL, nearest)


def failed_calls(grammar: Grammar, goal: Term, site: Span | None) -> dict[Span, Term]:
    """By their places, all that had no solution as the goal failed."""
    failures = (each for each in _ports_of_failure(grammar, goal, site, _MOST_WORK) if each.kind == FAIL)
    return {
        each.call.site: Recollection(each.moment).term(each.call.goal)
        for each in failures
        if each.call.site and not each.has_held
    }


def _ports_of_failure(grammar: Grammar, goal: Term, site: Span | None, most_work: int) -> list[Port]:
    ports: list[Port] = []

    def hear(machine: Machine, port: Port, after: Op) -> Op:
        ports.append(port)
        return after

    prolog = PrologState(grammar.program, Budget(), lambda text: None)
    prolog.tracer = Tracer(prolog, hear, partial(goals_written_at, grammar))
    try:
        with prolog.budget.capped(most_work):
            return [] if any(True for _ in solve(prolog, [(copy(goal), site)])) else ports
    except (PrologError, LimitReached):
        return []


class _Failure(NamedTuple):
    """A body that got as far as the call `at`. `progress` counts the calls on the way to the `blamed` one."""

    at: Port
    blamed: Port
    progress: int


class _Blame:
    """A body fails where it got furthest, and a call in the clause that made the most progress."""

    def __init__(self, ports: Iterable[Port]) -> None:
        # By the call, or None for the goal itself, and then by the identity of each of its bodies.
        self._furthest: dict[Call | None, dict[int, _Failure]] = {}
        self._passed: dict[int, set[Span | None]] = {}
        for port in ports:
            if port.kind == FAIL and not port.has_held:
                self._note(port, self._likeliest(port.call))
            elif port.has_held and port.kind != FAIL and not port.inside:
                self._note(port, None)

    def of_goal(self) -> Port | None:
        return failure.blamed if (failure := self._likeliest(None)) else None

    def _note(self, port: Port, inner: _Failure | None) -> None:
        caller = port.call.caller
        bodies, passed = (
            self._furthest.setdefault(caller.call, {}),
            self._passed.setdefault(id(caller), set()),
        )
        passed.add(port.call.site)
        failure = _Failure(
            port, inner.blamed if inner else port, len(passed) + (inner.progress if inner else 0)
        )
        failure = failure._replace(progress=0) if caller.call and _is_a_guard(port.call) else failure
        if not caller.body and caller.call:  # the library's has no text to get further in
            bodies.clear()
            bodies.update({id(caller): failure} if port.kind == FAIL else {})
        elif id(caller) not in bodies or _reach(port) > _reach(bodies[id(caller)].at):
            bodies[id(caller)] = failure

    def _likeliest(self, call: Call | None) -> _Failure | None:
        return max(self._furthest.pop(call, {}).values(), key=lambda each: each.progress, default=None)


def _is_a_guard(call: Call) -> bool:
    """One that fails before a cut only says that its clause does not apply."""
    clause, site = call.caller.body, call.site
    goals = clause.body.operands(",") if isinstance(clause, Clause) and site else ()
    return any(each.term == "!" and site and each.start > site.start for each in goals)


def _reach(port: Port) -> tuple[int, bool]:
    return port.call.site.start if port.call.site else 0, port.kind != FAIL


def _nearest(goal: Term, clauses: list[Clause]) -> Clause | None:
    if type(goal) is not tuple:
        return None
    given = {at: each for at, each in enumerate(goal) if at and type(each) is not Var}
    atoms = {each for each in given.values() if type(each) is str}

    def shared_atoms(clause: Clause) -> int:
        """In any place, since arguments may be swapped."""
        return sum(type(each) is str and each in atoms for each in clause.head[1:])

    def agreement(clause: Clause) -> tuple[int, int, int]:
        """An earlier argument is likelier to be the key."""
        head = copy(clause.head)
        same = [at for at, each in given.items() if type(head[at]) is not Var and can_unify(each, head[at])]
        return shared_atoms(clause), len(same), -min(same, default=len(head))

    likely = filter(shared_atoms, clauses) if len(clauses) > _MOST_CLAUSES_COMPARED else clauses
    best = max(islice(likely, _MOST_CLAUSES_COMPARED), key=agreement, default=None)
    return best if best and best.span and (any(agreement(best)[:2]) or len(clauses) == 1) else None
