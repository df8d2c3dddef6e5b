"""Which recursion a query was in when it met its limit."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from time import monotonic
from typing import NamedTuple

from engines.core.budget import LimitReached
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.right_sides import leading
from engines.core.grammar.rules import Item, Nonterminal, is_symbol, nonterminals_in
from engines.core.graphs import components
from engines.core.logic.errors import PrologError
from engines.core.logic.terms import indicator, is_callable, names_in
from engines.core.logic.writer import atom_text
from engines.core.source import Span
from engines.core.wording import listing, on_lines

_MOST_OPERATIONS, _MOST_SECONDS, _MOST_NAMES = 5000, 0.1, 4


class Definition(NamedTuple):
    """A rule or a clause. `name` is as `table` takes it."""

    name: str
    bare_name: str
    mentions: frozenset[str]
    is_left_recursive: bool
    span: Span


def recursion_hint(limit: LimitReached, grammar: Grammar) -> str:
    """It closes the limit's message. Of several recursions, the outermost is what keeps the others going."""
    running = list(_definitions_at(_next_sites(limit), grammar))
    calls = {one: [other for other in running if other.bare_name in one.mentions] for one in running}
    cycles = [group for group in components(calls) if group[1:] or group[0] in calls[group[0]]]
    if not cycles:
        return (
            f"; the last goal called was on {on_lines([running[0].span.line])}" if len(running) == 1 else ""
        )
    cycle = sorted(cycles[-1], key=lambda each: each.span.start)
    names = list(dict.fromkeys(each.name for each in cycle))[:_MOST_NAMES]
    where = f"recursion of {listing(names)} on {on_lines(each.span.line for each in cycle)}"
    left = [each.name for each in cycle if each.is_left_recursive]
    if left:
        return f"; it was in the left {where}. A query runs as in Prolog, so add :- table {left[0]}."
    return f"; it was in the {where}"


def _next_sites(limit: LimitReached) -> set[Span]:
    """The stack forgets last calls, so the stopped machine is run a little further, in silence."""
    if not limit.resumption:
        return set()
    (machine, op), sites, deadline = limit.resumption, set(), monotonic() + _MOST_SECONDS
    machine.prolog.output = lambda text: None
    with suppress(LimitReached, PrologError, MemoryError):
        for _ in range(_MOST_OPERATIONS):
            if op is None or monotonic() > deadline:
                break
            op = op(machine)
            sites.add(machine.site)
    return sites - {None}


def _definitions_at(sites: set[Span], grammar: Grammar) -> Iterator[Definition]:
    tabled = grammar.program.tabled
    for rule in grammar.rules if sites else ():
        if rule.head_name and rule.span in sites:  # as a clause, all its goals have the rule's place
            name, arity = rule.head_name
            leaders = [
                each.name for each in nonterminals_in(tuple(leading(rule.right, _reads_nothing(grammar))[0]))
            ]
            is_left = (
                not grammar.analysis.left_recursive.isdisjoint(leaders) and (name, arity + 2) not in tabled
            )
            is_left = is_left and rule.head_name in grammar.analysis.left_recursive
            mentions = frozenset(names_in(("", *(item.term for item in rule.right_items))))
            yield Definition(f"{atom_text(name)}//{arity}", name, mentions, is_left, rule.span)
    for key, predicate in grammar.program.predicates.items():
        for clause in predicate.clauses:
            if clause.span and clause.body.term != "true" and any(map(clause.span.holds, sites)):
                first = clause.body.operands(",")[0].term
                is_left = is_callable(first) and indicator(first) == key and key not in tabled
                mentions = frozenset(names_in(clause.body.term))
                yield Definition(f"{atom_text(key[0])}/{key[1]}", key[0], mentions, is_left, clause.span)


def _reads_nothing(grammar: Grammar) -> Callable[[Item], bool]:
    nullable = grammar.analysis.nullable
    return lambda item: item.name in nullable if isinstance(item, Nonterminal) else not is_symbol(item)
