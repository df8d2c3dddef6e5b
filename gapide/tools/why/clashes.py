"""A clash or a failed goal in words, with where each of its values came from."""

from __future__ import annotations

from collections.abc import Iterable

from engines.core.grammar.rules import Delayed
from engines.core.logic.operators import ARGUMENT_PRIORITY
from engines.core.logic.terms import NIL, Term, deref, indicator, is_callable, subterms
from engines.core.logic.unify import first_clash
from engines.core.logic.writer import Writer
from engines.core.results.derivation import Application, Derivation, Symbol
from engines.core.search.events import Kind
from engines.core.search.goal_failure import culprit_of
from engines.core.source import Span
from gapide.tools.findings import Finding, StepPattern, names_of
from gapide.tools.relaxation import Witness
from gapide.tools.runner import Case
from gapide.tools.why.provenance import extents, mentions, origin, written_at
from gapide.tools.why.relaxations import EXTRA_WORD, MISSING_WORD, OF_WORDS
from gapide.tools.why.smallest import Cause

_MOST_VALUES, _WORK_FOR_A_CULPRIT = 4, 400


def _first_clause(case: Case, goal: Term) -> list[Span]:
    return [
        each for name, each in case.grammar.clause_spans if is_callable(goal) and name == indicator(goal)
    ][:1]


def failed_goal(case: Case, cause: Cause, witness: Witness) -> Finding:
    step, rule, item, goal, _ = witness
    goal, parts = deref(goal), item.syntax.operands(",")
    own = [
        each.span
        for each in parts
        if is_callable(goal) and is_callable(each.term) and indicator(each.term) == indicator(goal)
    ]
    span = (own[0] if len(own) == 1 else None) or item.span or rule.span
    atomic = [each for each in subterms(goal) if type(each) in (str, int) and each not in (NIL, *case.words)]
    values = list({each: each for each in atomic if not mentions(rule.terms, each)}.values())[:_MOST_VALUES]
    sources = {each: _origin(each, cause, step, [*step.produced, *step.consumed]) for each in values}
    start, end = _stretch(cause, step)
    over = f" on {case.quoted(start, end)}" * (end > start)
    message = f"The goal {_write(case, goal)} on line {span.line} fails{over}."
    details = [
        f"{_write(case, value)} comes from line {each.line}." for value, each in sources.items() if each
    ]
    culprit = culprit_of(case.grammar, goal, span, _WORK_FOR_A_CULPRIT)
    related = [*filter(None, sources.values())]
    if culprit and culprit.site != span:
        message += f" {culprit._replace(nearest=None).explanation}"
        related += [culprit.site] if culprit.site else []
    if culprit and culprit.nearest and culprit.nearest.span:
        details.insert(0, culprit.near_miss)
        related.append(culprit.nearest.span)
    elif culprit and (first := _first_clause(case, culprit.goal)):
        details.insert(0, f"The clauses of {indicator(culprit.goal)[0]} begin on line {first[0].line}.")
        related += first
    related += [each for each in _first_clause(case, goal) if each not in related]
    rules = frozenset([] if isinstance(item, Delayed) else [rule.number])
    looked_up = [each for each in subterms(goal) if type(each) in (str, int) and each in case.words]
    about = frozenset(looked_up or atomic) or names_of(goal)
    pattern = StepPattern(Kind.FAIL, None, end if looked_up else start, rules, end, about)
    is_look_up = type(goal) is tuple and any(
        deref(each) in case.words for each in goal[1:] if type(deref(each)) is not tuple
    )
    places = range(start + 1, end + 1)
    return Finding(
        "look-up" if is_look_up else "goal",
        message,
        span,
        "",
        list(dict.fromkeys(related)),
        places,
        details,
        pattern,
    )


def clash(case: Case, cause: Cause, witness: Witness) -> Finding:
    step, rule, item, needed, present = witness
    wanted, found = first_clash(needed, present) or (needed, present)
    symbols = [*step.consumed, *step.produced]
    own = [
        each for each in symbols if each.term is present or _write(case, each.term) == _write(case, present)
    ][:1]
    of_found = _origin(found, cause, step, own)
    others = [each for each in symbols if each not in own]
    of_wanted = rule.span if mentions(rule.terms, wanted) else _origin(wanted, cause, step, others)
    start, end = _stretch(cause, step)
    verbs = ("has", "is wanted") if item in rule.left else ("needs", "is there")
    needed, present = _without_results(needed, present)
    over, line = f"In {case.quoted(start, end)}, " * (end > start), (item.span or rule.span).line
    message = (
        f"{over}{_write(case, wanted)}{_from(of_wanted)} clashes with "
        f"{_write(case, found)}{_from(of_found)}: the rule on line {line} {verbs[0]} "
        f"{_write(case, needed)}, but {_write(case, present)} {verbs[1]}."
    )
    related = [each for each in (of_wanted, of_found) if each and each != rule.span]
    first, last = extents(cause.derivation).get(own[0], (start, end)) if own else (start, end)
    rules = frozenset([rule.number, *_rules_under(cause.derivation, own)])
    values = frozenset(each[0] if type(each) is tuple else each for each in map(deref, (wanted, found)))
    pattern = StepPattern(Kind.FAIL, None, first, rules, max(end, last), values)
    return Finding("clash", message, item.span, "", related, range(start + 1, end + 1), (), pattern)


def _without_results(needed: Term, present: Term) -> tuple[Term, Term]:
    """A large argument that the two agree on is beside the point."""
    needed, present = deref(needed), deref(present)
    if type(needed) is not tuple or type(present) is not tuple or len(needed) != len(present):
        return needed, present
    idle = [
        type(deref(one)) is tuple and not first_clash(one, other)
        for one, other in zip(needed, present, strict=True)
    ]
    one, other = (
        tuple(["..." if is_idle else each for each, is_idle in zip(term, idle, strict=True)])
        for term in (needed, present)
    )
    return one, other


def _origin(value: Term, cause: Cause, step: Application, through: Iterable[Symbol]) -> Span | None:
    exact = written_at(value, cause.grammar) if cause.is_exact else None
    return exact or origin(value, cause.grammar, cause.derivation, step, through)


def _stretch(cause: Cause, step: Application) -> tuple[int, int]:
    """In the sentence as it was typed."""
    ends = extents(cause.derivation).get(step, (0, 0))
    for edit in sorted(
        (each for each in cause.relaxations if each.sort in OF_WORDS), key=lambda each: each.position
    ):
        shift = {EXTRA_WORD: 1, MISSING_WORD: -1}.get(edit.sort, 0)
        ends = (
            ends[0] + shift * (ends[0] >= edit.position + (shift < 0)),
            ends[1] + shift * (ends[1] > edit.position),
        )
    return ends


def _rules_under(derivation: Derivation, symbols: list[Symbol]) -> list[int]:
    numbers, pending = [], list(symbols)
    while pending:
        if step := derivation.consumers.get(pending.pop()):
            numbers.append(step.rule.number)
            pending += step.produced
    return numbers


def _from(span: Span | None) -> str:
    return f" (line {span.line})" if span else ""


def _write(case: Case, term: Term) -> str:
    return Writer(case.grammar.program.operators, most_parts=12).write(term, ARGUMENT_PRIORITY)
