"""The names in a grammar: completing one, and finding where it is defined and used."""

from __future__ import annotations

import re
from typing import NamedTuple

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Nonterminal
from engines.core.source import Source, Span
from engines.core.wording import counted

_NAME = re.compile(r"\w+")


class Place(NamedTuple):
    label: str
    span: Span


def name_at(line: str, column: int) -> str:
    return next((found[0] for found in _NAME.finditer(line) if found.start() <= column <= found.end()), "")


def words_of(grammar: Grammar) -> list[str]:
    return grammar.derived("sorted words", lambda: sorted(set(grammar.vocabulary.spellings)))


def symbols_of(grammar: Grammar) -> list[str]:
    return grammar.derived("sorted symbols", lambda: sorted({name for name, _ in grammar.nonterminals}))


def completions(grammar: Grammar, before: str) -> tuple[str, list[str]]:
    """The start of a name that ends a line, and the words, procedures or symbols that it could become."""
    found = re.search(r"\w*$", before[-200:])
    start = found[0] if found else ""
    in_quotes = grammar.program.operators.quotes_atoms is False and before.count("'") % 2
    if before.count("[") > before.count("]") or in_quotes:
        names = words_of(grammar)
    elif before.count("{") > before.count("}") or before.lstrip().startswith("?-"):
        names = sorted(
            {*(name for name, _ in grammar.program.predicates), *symbols_of(grammar) * ("?-" in before)}
        )
    else:
        names = symbols_of(grammar)
    return start, [name for name in names if name.startswith(start) and name != start]


def definitions(grammar: Grammar, name: str) -> list[Span]:
    """The rules with this symbol on their left, or else the clauses of this name."""
    rules = [
        rule.span
        for rule in grammar.rules
        if any(isinstance(item, Nonterminal) and item.name[0] == name for item in rule.left)
    ]
    return rules or [span for (defined, _), span in grammar.clause_spans if defined == name]


def uses(grammar: Grammar, name: str) -> list[Place]:
    """Each line where a rule or a clause has the name, other than as its own head."""
    pattern, found = re.compile(rf"(?<!\w){re.escape(name)}(?!\w)"), dict[tuple[str, int], Place]()
    parts = [item.span for rule in grammar.rules for item in rule.left[1:] + rule.right_items]
    bodies = [
        each.body.span for predicate in grammar.program.predicates.values() for each in predicate.clauses
    ]
    for span in filter(None, [*parts, *bodies]):
        for match in pattern.finditer(span.source.text, span.start, span.end):
            line, column = span.source.locate(match.start())
            text = span.source.lines[line - 1]
            if "%" not in re.sub(r"'.*?'|\".*?\"", "", text[: column - 1]):
                found.setdefault(
                    (span.source.name, line), Place(text.strip(), Span(span.source, *match.span()))
                )
    files = list(grammar.sources)
    return [found[key] for key in sorted(found, key=lambda key: (files.index(key[0]), key[1]))]


def outline(grammar: Grammar) -> list[Place]:
    """Each file, and after it what it defines."""
    entries = [
        (f"{name}//{arity}" if not grammar.has_features else name, "rule", rule.span)
        for (name, arity), rules in grammar.rules_by_head.items()
        for rule in rules
    ]
    entries += [(f"{name}/{arity}", "clause", span) for (name, arity), span in grammar.clause_spans]
    groups: dict[tuple[Source, str, str], list[Span]] = {}
    for name, kind, span in entries:
        groups.setdefault((span.source, name, kind), []).append(span)
    places = {source: [Place(source.name, Span(source, 0, 0))] for source in grammar.sources.values()}
    for (source, name, kind), spans in groups.items():
        places.setdefault(source, []).append(Place(f"{name}  ({counted(len(spans), kind)})", spans[0]))
    return [place for each in places.values() for place in sorted(each, key=lambda place: place.span.start)]
