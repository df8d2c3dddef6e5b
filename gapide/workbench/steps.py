"""A step of a search, kept after the search has moved on."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from engines.grammar.rules import Rule
from engines.search.events import Event, Kind, Mark, Scene
from engines.source import Span

if TYPE_CHECKING:
    from engines.search.edge_table import EdgeRow


class Snapshot(NamedTuple):
    number: int
    kind: Kind
    rule: Rule | None
    span: Span | None
    scene: Scene


def snapshot(number: int, event: Event) -> Snapshot:
    return Snapshot(number, event.kind, event.rule, event.span, event.scene())


class Step:
    """`text` explains the step in a sentence, and `form` is the sentential form after it.

    `line` and `rule` give the rule concerned, if any. `words` is the stretch of the sentence, as a slice.
    """

    def __init__(self, _snapshot: Snapshot) -> None:
        self.number, kind, self._rule, self._span, self._scene = _snapshot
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
            "rule": self.rule,
            "span": [list(span.source.locate(at)) for at in (span.start, span.end)] if span else None,
            "words": list(self.words),
            "form": self.form,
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
