"""Tests each step against the breakpoints."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache

from engines.core.budget import Budget, LimitReached
from engines.core.grammar.grammar import Grammar
from engines.core.logic.compiler import solve
from engines.core.logic.errors import PrologError
from engines.core.logic.program import PrologState
from engines.core.logic.terms import Term, Var, conjunction, copy, deref, indicator, variables
from engines.core.search.events import Event, Facts, Kind
from engines.core.source import Span
from gapide.debugger.breakpoints import GAP_CHANGES, Breakpoint, pattern_of
from gapide.debugger.rule_tracking import rules_at
from gapide.debugger.steps import names_of

_MOST_WORK_IN_A_CONDITION = 200
Test = Callable[[Event, int], bool]


def tests_for(points: Sequence[Breakpoint], grammar: Grammar) -> list[Test]:
    """Each remembers the step before, so it must see every step in turn."""
    return [_test(point, grammar) for point in points]


def stop_in_goals(points: Sequence[Breakpoint], grammar: Grammar) -> bool:
    """Whether any is on a clause, a procedure or a port."""
    return any(_is_in_goals(point, grammar) for point in points)


def _is_in_goals(point: Breakpoint, grammar: Grammar) -> bool:
    if tracked := point.tracked:
        return any(tracked.overlaps(span) for _, span in grammar.clause_spans)
    return point.sort == "procedure" or (
        point.sort == "kind" and point.subject in (Kind.CALL, Kind.EXIT, Kind.REDO)
    )


def _test(point: Breakpoint, grammar: Grammar) -> Test:
    """Several steps in a row may concern one rule, symbol or word. Only the first of them stops."""
    rules = set(rules_at(grammar, point.tracked)) if point.tracked else set()
    pattern, condition, names = pattern_of(point, grammar)
    held = False

    def concerns(event: Event, facts: Callable[[], Facts]) -> bool:
        if point.sort == "kind":
            change = GAP_CHANGES.get(point.subject)
            return event.kind == point.subject if change is None else (facts().gap or (0, 0))[1] == change
        if point.sort == "word":
            start, end = facts().words or (-1, -1)
            return int(point.subject) in (start + 1, end)
        return point.sort == "symbol" or event.rule in rules

    def concerns_port(event: Event, clause: Span | None) -> bool:
        if point.tracked:
            return clause is not None and point.tracked.overlaps(clause)
        return event.kind == {"kind": point.subject, "procedure": Kind.CALL}.get(point.sort)

    def holds(event: Event, facts: Callable[[], Facts], number: int) -> bool:
        is_plain = pattern is None and condition is None
        return is_plain or _holds((pattern, condition), names, event, facts(), number, grammar)

    def test(event: Event, number: int) -> bool:
        nonlocal held
        if event.in_goal:
            return concerns_port(event, event.in_goal.clause) and holds(event, event.facts, number)
        if point.sort == "rule" and event.rule not in rules:  # by far the most common case
            held = False
            return False
        facts, was_held = cache(event.facts), held
        held = concerns(event, facts) and holds(event, facts, number)
        return held and (point.sort == "kind" or event.begins or not was_held)

    return test


def _holds(
    wanted: tuple[Term, Term],
    names: dict[Var, str],
    event: Event,
    facts: Facts,
    number: int,
    grammar: Grammar,
) -> bool:
    """A symbol must be at least as specific as the pattern. A condition that raises an error is false."""
    pattern, condition = wanted
    start, end = facts.words or (0, 0)
    known: dict[str, Term] = {"Step": number, "Start": start, "End": end}
    known |= {"Length": facts.gap[0]} if facts.gap else {}
    written = names_of(event, facts)
    known |= {written[each]: value for each, value in (facts.values or {}).items() if each in written}
    own = variables(pattern) if pattern is not None else []
    shared = {variable: name for variable, name in names.items() if name in known and variable not in own}
    links = [("=", variable, known[name]) for variable, name in shared.items()]
    for symbol in _candidates(pattern, facts):
        goals = [("subsumes_term", pattern, symbol), ("=", pattern, symbol)] if symbol is not None else []
        budget = Budget()
        try:
            with budget.capped(_MOST_WORK_IN_A_CONDITION):
                goal = copy(conjunction([*goals, *links, condition or "true"]))
                if any(
                    True
                    for _ in solve(PrologState(grammar.program, budget, lambda text: None), [(goal, None)])
                ):
                    return True
        except (PrologError, LimitReached):
            continue
    return False


def _candidates(pattern: Term, facts: Facts) -> Iterator[Term]:
    """The symbols to match, or None where the name alone has matched or there is no pattern."""
    if pattern is None:
        yield None
    for symbol in map(deref, facts.symbols) if pattern is not None else ():
        if type(pattern) is str and indicator(symbol)[0] == pattern:
            yield None
        elif type(pattern) is Var or indicator(symbol) == indicator(pattern):
            yield symbol
