"""Nonterminals that are used but that nothing defines."""

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Nonterminal
from engines.core.logic import library
from engines.core.logic.terms import Indicator, indicator
from engines.core.logic.writer import Writer
from engines.core.source import Diagnostic, Span, error_at
from engines.core.wording import counted, listing, suggestion

_MOST_SUGGESTIONS = 20


def check_definitions(grammar: Grammar, start_spans: list[Span]) -> None:
    """An undefined start symbol is an error. Any other gets a warning at its first use."""
    defined = grammar.nonterminals
    for start, span in zip(grammar.starts, start_spans, strict=False):
        if indicator(start) not in defined:
            raise error_at(span, undefined_message(indicator(start), grammar))
    missing = ((name, rule) for name, rule in grammar.used.items() if name not in defined)
    for count, (name, rule) in enumerate(missing):
        place = next(
            item.span for item in rule.right_items if isinstance(item, Nonterminal) and item.name == name
        )
        message = undefined_message(name, grammar, suggests=count < _MOST_SUGGESTIONS)
        grammar.warnings.append(Diagnostic("warning", message, place))


def undefined_message(name: Indicator, grammar: Grammar, suggests: bool = True) -> str:
    operators, defined = grammar.program.operators, grammar.nonterminals if suggests else set()
    text = Writer(operators).write(name[0])
    names = grammar.derived("names", lambda: frozenset(other for other, _ in grammar.nonterminals))
    if name[0] in names and (arities := sorted(arity for other, arity in defined if other == name[0])):
        return (
            f"{text} is used with {counted(name[1], 'argument')}, but its rules have {listing(arities, 'or')}"
        )
    if suggests and not grammar.has_features and (home := library.home_of(name)):
        return f"no rule defines {text}; for Prolog's, add :- use_module(library({home}))."
    if suggests and (name in grammar.program.predicates or library.predicate(*name)):
        return f"no rule defines {text}; to call it as a goal, put it in {{ }}"
    arity = f"//{name[1]}" if name[1] and name not in operators.layouts else ""
    return f"no rule defines {text}{arity}{suggestion(name[0], names if suggests else ())}"
