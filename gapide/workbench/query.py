"""Runs a Prolog goal against a grammar's clauses and rules."""

from collections.abc import Callable, Iterator

from engines.core.budget import Budget, LimitReached
from engines.core.grammar.grammar import Grammar
from engines.core.logic.compiler import solve
from engines.core.logic.errors import PrologError, describe
from engines.core.logic.program import PrologState
from engines.core.logic.reader import read_term
from engines.core.logic.terms import Var, deref
from engines.core.logic.writer import Writer
from engines.core.source import error_at

_PRIORITY_OF_A_VALUE = 699


def answers(grammar: Grammar, text: str, budget: Budget, output: Callable[[str], object]) -> Iterator[str]:
    """Each solution as its bindings."""
    operators = grammar.program.operators
    read = read_term(text, operators, "<query>")
    goal = grammar.program.modules.flat_term(read.syntax.term, 0)
    shown = {variable: name for variable, name in read.names.items() if not name.startswith("_")}
    try:
        for _ in solve(PrologState(grammar.program, budget, output), [(goal, read.span)]):
            unbound = {
                deref(each): name for each, name in reversed(shown.items()) if type(deref(each)) is Var
            }
            writer = Writer(operators, unbound, most_parts=2000)
            values = [
                (name, writer.write(variable, _PRIORITY_OF_A_VALUE)) for variable, name in shown.items()
            ]
            yield ", ".join(f"{name} = {value}" for name, value in values if name != value) or "true"
    except PrologError as error:
        raise error_at(error.site, describe(error, Writer(operators, most_parts=40).write)) from None
    except LimitReached as limit:
        raise error_at(None, f"stopped early: {limit}") from None
