"""What a tool has to say."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from engines.core.grammar.rules import Item, Rule
from engines.core.logic.terms import Term, Var, subterms
from engines.core.logic.unify import first_clash
from engines.core.search.collector import Wanted
from engines.core.search.events import Event, Facts, Kind
from engines.core.source import Span
from gapide.debugger.time_travel import Debugger
from gapide.workbench.session import Edit


class StepPattern(NamedTuple):
    """A step to look for in the debugger: the first of this kind and rule that reaches this word.

    A failure may instead be in any of `rules`, no further on than `last`, and over one of the `values`.
    """

    kind: Kind | None = None
    rule: int | None = None
    position: int = 0
    rules: frozenset[int] = frozenset()
    last: int | None = None
    values: frozenset[object] = frozenset()

    def matches(self, event: Event) -> bool:
        number = event.rule.number if event.rule else None
        if self.kind not in (None, event.kind) or self.rule not in (None, number):
            return False
        if self.rules and number not in self.rules:
            return False
        if not (self.position or self.values or self.last is not None):
            return True
        facts = event.facts()
        reached = (facts.words or (0, 0))[1]
        is_placed = self.position <= reached <= (reached if self.last is None else self.last)
        return is_placed and (not self.values or _is_about(facts, self.values))

    def visit(self, debugger: Debugger) -> None:
        """An engine may meet the fault at another rule or word, or take no step of that very kind."""
        anywhere = self._replace(position=0, last=None)
        looser = [self._replace(rules=frozenset()), anywhere, anywhere._replace(values=frozenset())]
        for step_pattern in dict.fromkeys([self, *looser, StepPattern(rule=self.rule, rules=self.rules)]):
            if debugger.find(step_pattern.matches) or debugger.was_stopped:
                return


def names_of(term: Term) -> frozenset[object]:
    """For `StepPattern.values`."""
    return frozenset(
        each[0] if type(each) is tuple else each for each in subterms(term) if type(each) is not Var
    )


def _is_about(facts: Facts, values: frozenset[object]) -> bool:
    if facts.failed_goal:
        return not values.isdisjoint(names_of(facts.failed_goal[1]))
    return bool(facts.clash and (pair := first_clash(*facts.clash)) and values <= names_of(("", *pair)))


class Finding(NamedTuple):
    """`code` says what sort it is. `related` has the other places concerned, and `words` positions from 1.

    In the IDE, choosing one makes its `edit`, parses its `sentence`, takes its `start` symbol, or goes to its
    `step_pattern`. A question has the `answers` that its first details stand for.
    """

    code: str
    message: str
    span: Span | None = None
    severity: str = ""
    related: Sequence[Span] = ()
    words: Sequence[int] = ()
    details: Sequence[str] = ()
    step_pattern: StepPattern | None = None
    sentence: str | None = None
    edit: Edit | None = None
    answers: Sequence[Wanted] = ()
    start: str | None = None

    def to_dict(self) -> dict[str, Any]:
        return {
            "code": self.code,
            **({"severity": self.severity} if self.severity else {}),
            "message": self.message,
            **_place(self.span),
            "related": [_place(each) for each in self.related],
            "words": list(self.words),
            "details": list(self.details),
        }


class Table(NamedTuple):
    """`spans` has each row's place in the grammar, if rows have one."""

    header: Sequence[str]
    rows: Sequence[Sequence[object]]
    spans: Sequence[Span] = ()


class Report(NamedTuple):
    """`data` goes into the JSON, which leaves the `tables` out.

    `heat` is from 0 to 1, by file and line. Below 0, it marks a rule that no test uses.
    """

    summary: str
    findings: Sequence[Finding] = ()
    tables: Sequence[Table] = ()
    data: Mapping[str, Any] | None = None
    status: str = "accepted"
    heat: Mapping[tuple[str, int], float] | None = None

    def to_dict(self) -> dict[str, Any]:
        findings = [each.to_dict() for each in self.findings]
        return {"summary": self.summary, **(self.data or {}), "findings": findings}


def warning_on(code: str, message: str, rule: Rule, item: Item | None = None) -> Finding:
    span = (item.span if item else None) or rule.span
    return Finding(code, message, span, "warning", step_pattern=StepPattern(rule=rule.number))


def _place(span: Span | None) -> dict[str, Any]:
    return {"file": span and span.source.name, "line": span and span.line, "column": span and span.column}
