"""The names in a grammar: completing one, and finding where it is defined."""

import re

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Nonterminal
from engines.core.source import Span

_NAME = re.compile(r"\w+")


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
