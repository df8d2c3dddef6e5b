"""A step of a search, kept after the search has moved on."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Rule
from engines.core.logic.operators import ARGUMENT_PRIORITY
from engines.core.logic.terms import Term, Var, copy, deref
from engines.core.logic.unify import first_clash
from engines.core.logic.writer import Writer
from engines.core.search.events import Event, Facts, InGoal, Kind, Scene
from engines.core.search.marks import Mark
from engines.core.search.standing import Level, rule_level
from engines.core.source import Span
from engines.core.wording import shortened

if TYPE_CHECKING:
    from engines.core.search.edge_table import EdgeRow
    from engines.core.search.goal_failure import Culprit

_MOST_PARTS_SHOWN = 30


class Snapshot(NamedTuple):
    number: int
    kind: Kind
    rule: Rule | None
    span: Span | None
    scene: Scene
    bindings: dict[str, str]
    clash: tuple[str, str] | None
    removed: list[str]
    in_goal: InGoal | None = None
    failed_goal: tuple[Term, Span | None] | None = None
    culprit: Culprit | None = None

    @property
    def body(self) -> Span | None:
        """The rule or clause to show. At a call, that is the clause that it enters."""
        if not self.in_goal:
            return self.rule.span if self.rule else None
        return self.in_goal.clause or self.in_goal.around


def snapshot(number: int, event: Event, grammar: Grammar) -> Snapshot:
    facts, scene, rule = event.facts(), event.scene(), event.rule
    written = names_of(event, facts)
    values = {written[each]: deref(value) for each, value in (facts.values or {}).items() if each in written}
    unbound = {value: name for name, value in reversed(values.items()) if type(value) is Var}
    writer = Writer(grammar.program.operators, unbound, most_parts=_MOST_PARTS_SHOWN)
    texts = {name: writer.write(value, ARGUMENT_PRIORITY) for name, value in values.items() if name[0] != "_"}
    bindings = {name: text for name, text in texts.items() if text != name}
    parts = first_clash(*facts.clash) if facts.clash else None
    clash = (writer.write(parts[0]), writer.write(parts[1])) if parts else None
    removed = list(dict.fromkeys(each.what for each in event.pruned))
    if rule and event.lasts and not scene.standing.levels:
        levels = partial(_only_level, rule, event.span, facts)
        scene = scene._replace(standing=scene.standing._replace(levels=levels))
    failed = (copy(facts.failed_goal[1]), facts.failed_goal[0].span) if facts.failed_goal else None
    return Snapshot(
        number, event.kind, rule, event.span, scene, bindings, clash, removed, event.in_goal, failed
    )


def names_of(event: Event, facts: Facts) -> Mapping[Var, str]:
    return facts.names or (event.rule.names if event.rule else {})


def _only_level(rule: Rule, at: Span | None, facts: Facts) -> list[Level]:
    values = facts.values or {each: Var() for each in rule.variables}
    return [
        rule_level(rule, None if at == rule.span else at, values, facts.earlier() if facts.earlier else None)
    ]


def with_culprit(step: Snapshot, grammar: Grammar) -> Snapshot:
    """A goal that is one builtin explains itself."""
    if not step.failed_goal:
        return step
    from engines.core.search.goal_failure import culprit_of  # a plain trace never needs it

    culprit = culprit_of(grammar, *step.failed_goal)
    is_plain = culprit and culprit.site == step.span and not culprit.nearest
    return step if is_plain else step._replace(culprit=culprit)


class Step:
    """`text` explains the step in a sentence, and `form` is the sentential form after it.

    `line` and `rule` give the rule concerned, if any. `words` is the stretch of the sentence, as a slice.
    `bindings` has the values of the rule's variables.
    """

    def __init__(self, _snapshot: Snapshot) -> None:
        self.number, kind, self._rule, self._span, self._scene, self.bindings = _snapshot[:6]
        self._clash, self._removed, self._in_goal = _snapshot.clash, _snapshot.removed, _snapshot.in_goal
        self._culprit = _snapshot.culprit
        self.kind = kind.value
        self.text = self._scene.text
        self.words = self._scene.words

    def __repr__(self) -> str:
        return f"<Step {self.number} {self.kind}: {self.text}>"

    @property
    def line(self) -> int | None:
        if self._in_goal:
            return self._span.line if self._span else None
        return self._rule.line if self._rule else None

    @property
    def rule(self) -> str | None:
        if self._in_goal:
            return shortened(self._in_goal.around.text, 200) if self._in_goal.around else None
        return self._rule.text if self._rule else None

    @property
    def form(self) -> list[str]:
        return _texts(self._scene.form)

    def to_dict(self) -> dict[str, Any]:
        """What `gapide trace --format json` prints."""
        scene, span = self._scene, self._span
        return {
            "step": self.number,
            "kind": self.kind,
            "text": self.text,
            "line": self.line,
            **({"file": span.source.name} if span and (span.source.is_consulted or self._in_goal) else {}),
            **({"depth": self._in_goal.depth} if self._in_goal else {}),
            **({"innermost": _innermost(self._culprit)} if self._culprit else {}),
            "rule": self.rule,
            "span": [list(span.source.locate(at)) for at in (span.start, span.end)] if span else None,
            "words": list(self.words),
            "form": self.form,
            "bindings": self.bindings,
            "clash": list(self._clash) if self._clash else None,
            "removed": self._removed,
            "gaps": {row.title: _texts(row.marks) for row in scene.gaps},
            "view": {row.title.lower().replace(" ", "_"): _texts(row.marks) for row in scene.rows},
            **({"edge": _edge(scene.chart.current)} if scene.chart and scene.chart.current else {}),
        }


def _innermost(culprit: Culprit) -> dict[str, Any]:
    site = culprit.site
    return {"goal": culprit.text, "file": site and site.source.name, "line": site and site.line}


def _edge(row: EdgeRow) -> dict[str, Any]:
    return {
        "number": row.number,
        "from": str(row.start),
        "to": str(row.end),
        "term": row.term,
        "label": row.label,
        "procedure": row.procedure,
        "parents": list(row.parents),
        "active": row.is_active,
    }


def _texts(marks: Sequence[Mark]) -> list[str]:
    return [mark.text for mark in marks]
