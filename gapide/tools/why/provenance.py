"""Which rule of a parse, or which fact, a value came from."""

from collections import deque
from collections.abc import Iterable

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Goal, Nonterminal
from engines.core.logic.terms import Term, Var, deref, indicator, subterms
from engines.core.results.derivation import Application, Derivation, Symbol
from engines.core.source import Span


def written_at(value: Term, grammar: Grammar) -> Span | None:
    """Each atom that is read is an object of its own, and top-down passes that very object on."""
    name = value[0] if type(value := deref(value)) is tuple else value
    if type(name) is not str or len(name) < 2:  # Python shares single letters
        return None
    clauses = (each for predicate in grammar.program.predicates.values() for each in predicate.clauses)
    bodies: list[tuple[Span | None, Term]] = [
        (rule.span, rule.terms) for rule in grammar.analysis.elaborate_rules
    ]
    bodies += [(each.span, ("", each.head, each.body.term)) for each in clauses]
    places = [
        span
        for span, terms in bodies
        if span
        and name in span.text
        and any(name is (part[0] if type(part) is tuple else part) for part in subterms(terms))
    ]
    return places[0] if len(places) == 1 else None


def origin(
    value: Term, grammar: Grammar, derivation: Derivation, start: Application, through: Iterable[Symbol]
) -> Span | None:
    """The nearest rule that writes the value, following symbols that hold it away from a step."""
    makers = {symbol: step for step in derivation.steps for symbol in step.produced}
    pending, seen, by_goal = deque(through), {start}, None
    while pending:
        symbol = pending.popleft()
        for step in (
            (derivation.consumers.get(symbol), makers.get(symbol)) if mentions(symbol.term, value) else ()
        ):
            if step and step not in seen:
                seen.add(step)
                rule = grammar.rules_by_number.get(step.rule.number, step.rule)
                if mentions(rule.terms, value):
                    return rule.span
                is_lexical = any(each.is_word for each in step.produced) and Nonterminal not in rule.kinds
                if Goal in rule.kinds and (fact := _fact(value, grammar, step)):
                    return fact
                by_goal = rule.span if Goal in rule.kinds and is_lexical else by_goal
                pending += (*step.consumed, *step.produced)
    return by_goal


def mentions(term: Term, value: Term) -> bool:
    """Going by the value's outermost name."""
    name = indicator(deref(value))
    parts = (part for part in subterms(term) if part is not term or type(part) is not tuple)
    return any(type(part) is not Var and indicator(part) == name for part in parts)


def _fact(value: Term, grammar: Grammar, step: Application) -> Span | None:
    """A fact with the value and one of the step's words."""
    words = [symbol.term for symbol in step.after if symbol.is_word]
    numbers: dict[object, int] = {}
    for name, span in grammar.clause_spans if words else ():
        numbers[name] = number = numbers.get(name, -1) + 1
        head = grammar.program.predicates[name].clauses[number].head
        if mentions(head, words[0]) and mentions(head, value):
            return span
    return None


def extents(derivation: Derivation) -> dict[Symbol | Application, tuple[int, int]]:
    """The stretch of the sentence under each node of the tree that has any words under it."""
    found: dict[Symbol | Application, tuple[int, int]] = {
        word: (at, at + 1) for at, word in enumerate(derivation.words)
    }
    for node in derivation.tree_order():
        below = (
            [found[each] for each in node.produced if each in found] if isinstance(node, Application) else []
        )
        if below and isinstance(node, Application):
            found[node] = (min(start for start, _ in below), max(end for _, end in below))
            found.update(dict.fromkeys(node.consumed[:1], found[node]))
    return found
