"""The grammar's own clauses, in a module of their own so that any name is safe."""

from engines.core.grammar.call_graph import changes_state
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Delayed, Goal
from engines.core.logic.operators import MAX_PRIORITY
from engines.core.logic.terms import make_list
from engines.sax.translator.program_text import lone_term

_PREAMBLE = """\
% ---- The grammar's clauses

% They win over Prolog's own of the same name.
:- forall(( member(Name/Arity, {names}),
            current_predicate(system:Name/Arity),
            functor(Head, Name, Arity) ),
          redefine_system_predicate(grammar:Head))."""


def grammar_clauses(grammar: Grammar) -> list[str]:
    predicates = grammar.program.predicates
    has_goals = any(
        isinstance(item, (Goal, Delayed)) for rule in grammar.rules for item in rule.left + rule.right_items
    )
    stored = [f":- {lone_term(('nb_setval', *each))}." for each in grammar.program.global_variables.items()]
    if not predicates or not has_goals:
        return stored * has_goals
    is_dynamic = changes_state(grammar)
    parts = [_PREAMBLE.format(names=lone_term(make_list([("/", *name) for name in predicates])))]
    for name, predicate in predicates.items():
        lines = [f":- dynamic(grammar:({lone_term(('/', *name))}))."] * (is_dynamic or not predicate.clauses)
        lines += [f":- table(grammar:({lone_term(('/', *name))}))."] * (name in grammar.program.tabled)
        for each in predicate.clauses:
            term = each.head if each.body.term == "true" else (":-", each.head, each.body.term)
            lines.append(f"grammar:({lone_term(term, MAX_PRIORITY)}).")
        parts.append("\n".join(lines))
    return parts + stored
