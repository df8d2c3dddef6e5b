"""A step of a search, kept after the search has moved on."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Rule
from engines.core.logic.operators import ARGUMENT_PRIORITY
from engines.core.logic.terms import Var, deref
from engines.core.logic.unify import first_clash
from engines.core.logic.writer import Writer
from engines.core.search.events import Event, Kind, Scene
from engines.core.search.marks import Mark
from engines.core.source import Span

if TYPE_CHECKING:
    from engines.core.search.edge_table import EdgeRow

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


def snapshot(number: int, event: Event, grammar: Grammar) -> Snapshot:
    facts, written = event.facts(), event.rule.names if event.rule else {}
    values = {written[each]: deref(value) for each, value in (facts.values or {}).items() if each in written}
    unbound = {value: name for name, value in reversed(values.items()) if type(value) is Var}
    writer = Writer(grammar.program.operators, unbound, most_parts=_MOST_PARTS_SHOWN)
    texts = {name: writer.write(value, ARGUMENT_PRIORITY) for name, value in values.items() if name[0] != "_"}
    bindings = {name: text for name, text in texts.items() if text != name}
    parts = first_clash(*facts.clash) if facts.clash else None
    clash = (writer.write(parts[0]), writer.write(parts[1])) if parts else None
    removed = list(dict.fromkeys(each.what for each in event.pruned))
    return Snapshot(number, event.kind, event.rule, event.span, event.scene(), bindings, clash, removed)


class Step:
    """`text` explains the step in a sentence, and `form` is the sentential form after it.

    `line` and `rule` give the rule concerned, if any. `words` is the stretch of the sentence, as a slice.
    `bindings` has the values of the rule's variables.
    """

    def __init__(self, _snapshot: Snapshot) -> None:
        self.number, kind, self._rule, self._span, self._scene, self.bindings, self._clash, self._removed = (
            _snapshot
        )
        self.kind = kind.value
        self.text = self._scene.text
        self.words = self._scene.words

    def __repr__(self) -> str:
        return f"<Step {self.number} {self.kind}: {self.text}>"

    @property
    def line(self) -> int | None:
        return self._rule.line if self._rule else None

    @property
    def rule(self) -> str | None:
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
            **({"file": span.source.name} if span and span.source.is_consulted else {}),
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
