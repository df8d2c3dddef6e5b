"""Keeps track of a rule or a clause while the text around it, and its own, is edited."""

from collections.abc import Sequence
from difflib import get_close_matches
from typing import NamedTuple

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Rule
from engines.core.source import Span, error_at


class TrackedRule(NamedTuple):
    """The stretch of text that a rule has, or None while that is unknown, and the rule as it last read.

    `file` is empty for the main one.
    """

    place: tuple[int, int] | None
    text: str
    file: str = ""
    line: int | None = None

    def overlaps(self, span: Span) -> bool:
        start, end = self.place or (0, 0)
        return span.start < end and start < span.end and _file_of(span) == self.file


def after_edit(tracked: TrackedRule, file: str, old: str, new: str) -> TrackedRule:
    """It keeps its place, unless the edit overlaps an end of it."""
    if tracked.place is None or tracked.file != file:
        return tracked
    (start, end), shift = tracked.place, len(new) - len(old)
    before = _common_length(old, new)
    until = len(old) - _common_length(old[before:][::-1], new[before:][::-1])
    if end <= before:
        return tracked
    if start >= until:
        return tracked._replace(
            place=(start + shift, end + shift), line=new.count("\n", 0, start + shift) + 1
        )
    is_inside = start <= before and until <= end and (start, end) != (before, until)
    return (
        tracked._replace(place=(start, end + shift)) if is_inside else tracked._replace(place=None, line=None)
    )


def after_loading(tracked: TrackedRule, grammar: Grammar, earlier: Grammar | None) -> TrackedRule:
    """Find the rule in a new grammar: by its text, by its place, or as the new rule most like it."""
    spans = list(filter(tracked.overlaps, _spans(grammar)))
    if not spans or _around(spans).text != tracked.text:
        same = [span for span in _spans(grammar) if span.text == tracked.text]
        same = sorted(same, key=lambda span: _file_of(span) != tracked.file)[:1]
        on_its_line = [span for span in spans if span.line == spans[0].line]
        spans = same or on_its_line or _most_like(tracked.text, grammar, earlier)
    return _around(spans) if spans else TrackedRule(None, tracked.text, tracked.file)


def track_rule_on(line: int, grammar: Grammar, file: str = "") -> TrackedRule:
    """Several rules or facts on one line are tracked together."""
    own = (span for span in _spans(grammar) if _file_of(span) == file)
    spans = [span for span in own if span.line <= line <= span.source.locate(span.end - 1)[0]]
    if not spans:
        raise error_at(None, f"line {line}{f' of {file}' if file else ''} has no grammar rule or clause")
    return _around(spans)


def rules_at(grammar: Grammar, tracked: TrackedRule) -> list[Rule]:
    return [rule for rule in grammar.rules if tracked.overlaps(rule.span)]


def _spans(grammar: Grammar) -> list[Span]:
    return [*(rule.span for rule in grammar.rules), *(span for _, span in grammar.clause_spans)]


def _around(spans: Sequence[Span]) -> TrackedRule:
    start, end, source = min(each.start for each in spans), max(each.end for each in spans), spans[0].source
    return TrackedRule((start, end), source.text[start:end], _file_of(spans[0]), source.locate(start)[0])


def _file_of(span: Span) -> str:
    return span.source.name if span.source.is_consulted else ""


def _most_like(text: str, grammar: Grammar, earlier: Grammar | None) -> list[Span]:
    old = {span.text for span in _spans(earlier)} if earlier else set()
    new = {span.text: span for span in _spans(grammar) if span.text not in old}
    return [new[each] for each in get_close_matches(text, list(new)[:200], 1)]


def _common_length(one: str, other: str) -> int:
    low, high = 0, min(len(one), len(other))
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if one[low:middle] == other[low:middle] else (low, middle - 1)
    return low
