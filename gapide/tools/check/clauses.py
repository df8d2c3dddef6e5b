"""The faults of the clauses that goals call."""

from collections import Counter
from collections.abc import Iterator

from engines.core.budget import Budget
from engines.core.grammar.call_graph import calls, changes_state, goals_of, unprovided
from engines.core.grammar.grammar import Grammar
from engines.core.logic.program import PrologState
from engines.core.logic.terms import Indicator, indicator, is_callable, is_ground, subterms
from engines.core.logic.tokens import tokenize
from engines.core.logic.unknown import unknown_procedure_hint
from engines.core.wording import edit_distance, nearest
from gapide.tools.check.repeats import repeated_clauses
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
    yield from _endless_procedures(grammar, called)
    yield from repeated_clauses(grammar, called)


def _strays(grammar: Grammar, called: set[Indicator]) -> Iterator[Finding]:
    """A procedure that nothing calls, beside one that is named almost the same."""
    predicates = grammar.program.predicates
    uncalled = {name: span for name, span in reversed(grammar.clause_spans) if name not in called}
    if not uncalled:
        return
    bodies = [clause.body.term for each in predicates.values() for clause in each.clauses]
    terms = subterms(("", *bodies, *(rule.terms for rule in grammar.rules if not rule.is_atomic)))
    mentioned = {indicator(each) for each in terms if is_callable(each)}
    for name, span in reversed(uncalled.items()):
        if name in mentioned or (name[0], 0) in mentioned or (name[0], name[1] - 2) in grammar.nonterminals:
            continue
        tables = sorted(each for each in called & predicates.keys() if _may_belong_to(each, name, grammar))
        if close := nearest(name[0], (each[0] for each in tables), 1):
            meant = next(each for each in tables if each[0] == close[0])
            message = f"nothing calls {name[0]}/{name[1]}; did you mean {meant[0]}/{meant[1]}?"
            related = [each.span for each in predicates[meant].clauses[:1] if each.span]
            yield Finding("unreachable", message, span, "warning", related)


def _may_belong_to(table: Indicator, stray: Indicator, grammar: Grammar) -> bool:
    """The fewer the signs that it is a stray, the nearer its name must be."""
    own, others = (grammar.program.predicates[each].clauses for each in (stray, table))
    is_fact = own[0].body.term == "true"
    if is_fact and len(own) < len(others):
        return True
    if table[0] == stray[0]:
        return is_fact and len(own) == 1 and others[0].body.term == "true"
    is_numbered = table[0].rstrip("0123456789_") == stray[0].rstrip("0123456789_")
    is_one_slip = table[1] == stray[1] and edit_distance(table[0], stray[0]) == 1
    return is_one_slip and not is_numbered and len(own) <= max(len(others), 2) and len(stray[0]) > 2


def _endless_procedures(grammar: Grammar, called: set[Indicator]) -> Iterator[Finding]:
    for name, predicate in grammar.program.predicates.items():
        spans = [each.span for each in predicate.clauses if each.span] if name in called else []
        bodies = (each.body.operands(",") for each in predicate.clauses)
        if spans and all(
            any(is_callable(each.term) and indicator(each.term) == name for each in body) for body in bodies
        ):
            message = f"{name[0]}/{name[1]} has no base case: each of its clauses calls {name[0]} itself"
            yield Finding("unproductive", message, spans[0], "warning", spans[1:])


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
        state = PrologState(grammar.program, Budget(), print)
        hint = unknown_procedure_hint(state, name, repeats_arity=False)
        yield Finding("undefined", f"no clause defines {name[0]}/{name[1]}{hint}", goal.span, "warning")
