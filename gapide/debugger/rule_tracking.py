"""Keeps track of a rule while the text around it, and its own, is edited."""

from collections.abc import Sequence
from difflib import get_close_matches
from typing import NamedTuple

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Rule
from engines.core.source import error_at


class TrackedRule(NamedTuple):
    """The stretch of text that a rule has, or None while that is unknown, and the rule as it last read.

    `file` is empty for the main one.
    """

    place: tuple[int, int] | None
    text: str
    file: str = ""
    line: int | None = None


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
    rules = rules_at(grammar, tracked)
    if not rules or _around(rules).text != tracked.text:
        same = [rule for rule in grammar.rules if rule.span.text == tracked.text]
        same = sorted(same, key=lambda rule: _file_of(rule) != tracked.file)[:1]
        on_its_line = [rule for rule in rules if rule.line == rules[0].line]
        rules = same or on_its_line or _most_like(tracked.text, grammar, earlier)
    return _around(rules) if rules else TrackedRule(None, tracked.text, tracked.file)


def track_rule_on(line: int, grammar: Grammar, file: str = "") -> TrackedRule:
    """NLTK writes several rules on one line, and they are tracked together."""
    own = (rule for rule in grammar.rules if _file_of(rule) == file)
    rules = [rule for rule in own if rule.line <= line <= rule.span.source.locate(rule.span.end - 1)[0]]
    if not rules:
        raise error_at(None, f"line {line}{f' of {file}' if file else ''} has no grammar rule")
    return _around(rules)


def _around(rules: Sequence[Rule]) -> TrackedRule:
    start, end = min(rule.span.start for rule in rules), max(rule.span.end for rule in rules)
    source = rules[0].span.source
    return TrackedRule((start, end), source.text[start:end], _file_of(rules[0]), source.locate(start)[0])


def _file_of(rule: Rule) -> str:
    return rule.span.source.name if rule.span.source.is_consulted else ""


def rules_at(grammar: Grammar, tracked: TrackedRule) -> list[Rule]:
    start, end = tracked.place or (0, 0)
    own = (rule for rule in grammar.rules if _file_of(rule) == tracked.file) if tracked.place else ()
    return [rule for rule in own if rule.span.start < end and start < rule.span.end]


def _most_like(text: str, grammar: Grammar, earlier: Grammar | None) -> list[Rule]:
    old = {rule.span.text for rule in earlier.rules} if earlier else set()
    new = {rule.span.text: rule for rule in grammar.rules if rule.span.text not in old}
    return [new[each] for each in get_close_matches(text, list(new)[:200], 1)]


def _common_length(one: str, other: str) -> int:
    low, high = 0, min(len(one), len(other))
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if one[low:middle] == other[low:middle] else (low, middle - 1)
    return low
