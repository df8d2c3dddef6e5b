"""The faults of the clauses that goals call."""

from collections import Counter
from collections.abc import Iterator

from engines.core.budget import Budget
from engines.core.grammar.call_graph import calls, changes_state, goals_of, unprovided
from engines.core.grammar.grammar import Grammar
from engines.core.logic.program import PrologState
from engines.core.logic.terms import Indicator, indicator, is_callable, is_ground, subterms
from engines.core.logic.tokens import tokenize
from engines.core.wording import listing, nearest, suggestion
from gapide.tools.findings import Finding


def clause_findings(grammar: Grammar) -> Iterator[Finding]:
    """A grammar that asserts may define procedures as it goes."""
    goals = goals_of(grammar)
    if not goals or changes_state(grammar):
        return
    called = set(filter(None, calls(grammar, goals)))
    yield from _unknown_procedures(grammar)
    yield from _strays(grammar, called)
    yield from _variable_words(grammar, called)


def _strays(grammar: Grammar, called: set[Indicator]) -> Iterator[Finding]:
    """A fact that nothing calls, beside a larger table that is named almost the same."""
    predicates = grammar.program.predicates
    bodies = [clause.body.term for each in predicates.values() for clause in each.clauses]
    terms = subterms(("", *bodies, *(rule.terms for rule in grammar.rules if not rule.is_atomic)))
    mentioned = {indicator(each) for each in terms if is_callable(each)}
    for name, span in dict(reversed(grammar.clause_spans)).items():
        clauses = predicates[name].clauses
        if name in mentioned or (name[0], 0) in mentioned or clauses[0].body.term != "true":
            continue
        tables = [
            each for each in called if each in predicates and len(predicates[each].clauses) > len(clauses)
        ]
        if close := nearest(name[0], (each[0] for each in tables), 1):
            meant = next(each for each in sorted(tables) if each[0] == close[0])
            message = f"nothing calls {name[0]}/{name[1]}; did you mean {meant[0]}/{meant[1]}?"
            yield Finding("unreachable", message, span, "warning")


def _variable_words(grammar: Grammar, called: set[Indicator]) -> Iterator[Finding]:
    numbers = Counter[Indicator]()
    for name, span in grammar.clause_spans:
        clause = grammar.program.predicates[name].clauses[numbers[name]]
        numbers[name] += 1
        if name in called and clause.body.term == "true" and not is_ground(clause.head):
            uses = Counter(each.value for each in tokenize(span.text) if each.kind == "variable")
            for word in (each for each in uses if uses[each] == 1 and each[0] != "_"):
                message = f"{word} is a variable, so it matches anything; write '{word}' for the word, or _"
                yield Finding("singleton", message, span, "warning")


def _unknown_procedures(grammar: Grammar) -> Iterator[Finding]:
    for name, goal in unprovided(grammar).items():
        known = PrologState(grammar.program, Budget(), print).known_procedures()
        arities = sorted({arity for other, arity in known if other == name[0]})
        defined = (other for other, _ in grammar.program.predicates)
        hint = f"; it has {listing(arities, 'or')} arguments" if arities else suggestion(name[0], defined)
        yield Finding("undefined", f"no clause defines {name[0]}/{name[1]}{hint}", goal.span, "warning")
