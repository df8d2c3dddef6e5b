"""Carriers: the arguments that only carry a term, such as a tree, and so can never make a rule fail.

A carrier takes its term out of a phrase, or into one as an accumulator does. One side gives any term, and
the other receives it in a variable that nothing else binds or tests. That variable may only be passed on, put
into a larger term by `=` or `=..`, or left to a delayed goal.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple, TypeAlias

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.modes import Argument, bound_arguments
from engines.core.grammar.rules import Cut, Delayed, Dynamic, Gap, Goal, Item, Nested, Nonterminal, Rule
from engines.core.logic.terms import NIL, Indicator, Term, Var, indicator, is_compound, split_list, variables

Carriers: TypeAlias = dict[Indicator, frozenset[int]]

_MOST_PATHS = 64


class _Uses(NamedTuple):
    """One way through a rule: the symbols that it makes, those that it calls, and its goals and words.

    `in_order` has the last two together, each with whether it is a call. `findings` keeps what it was asked
    about its `places`, which are the arguments of its symbols.
    """

    made: Sequence[Term]
    called: Sequence[Term]
    goals: Sequence[Term]
    in_order: Sequence[tuple[Term, bool]]
    places: frozenset[Argument]
    findings: dict[Hashable, set[Argument]]


def carriers_for(grammar: Grammar, starts: Sequence[Term]) -> Carriers:
    bound = frozenset(each for start in starts for each in bound_arguments(start, set()))
    return grammar.derived(("carriers", bound), lambda: _carriers(grammar, bound))


def without_carriers(term: Term, carriers: Carriers) -> Term:
    """With a fresh variable for each."""
    if type(term) is not tuple or not (carried := carriers.get((term[0], len(term) - 1))):
        return term
    return tuple([Var() if at in carried else part for at, part in enumerate(term)])


def _carriers(grammar: Grammar, bound_at_start: frozenset[Argument]) -> Carriers:
    analysis = grammar.analysis
    if grammar.has_features or analysis.rules_with(Dynamic) or any(r.read_gaps for r in analysis.gap_rules):
        return {}
    every_use = [uses for rule in grammar.rules if not rule.is_atomic for uses in rule.remembered(_every_use)]
    concerned: dict[Argument, list[int]] = {}
    for number, uses in enumerate(every_use):
        for place in uses.places:
            concerned.setdefault(place, []).append(number)

    def fixed_point(
        found: set[Argument], further: Callable[..., Iterable[Argument]], *known: set[Argument]
    ) -> set[Argument]:
        pending = dict.fromkeys(reversed(range(len(every_use))))
        while pending:
            uses = every_use[pending.popitem()[0]]
            asked = tuple([uses.places & each for each in (*known, found)])
            if asked not in uses.findings:
                uses.findings[asked] = set(further(uses, *asked))
            for place in uses.findings[asked] - found:
                found.add(place)
                pending.update(dict.fromkeys(concerned[place]))
        return found

    inputs = fixed_point(set(bound_at_start), _given)
    tested = fixed_point(set(), _newly_tested, inputs)
    found = {
        name: frozenset(at for at in range(1, name[1] + 1) if (name, at) not in tested)
        for name, _ in concerned
    }
    return {name: carried for name, carried in found.items() if carried}


def _given(uses: _Uses, inputs: set[Argument]) -> Iterator[Argument]:
    """The arguments that its calls give a term. `_newly_tested` checks this guess at directions."""
    if not uses.called:
        return
    seen = set(variables(("", *[term for place, term in _arguments(uses.made[:1]) if place in inputs])))
    for term, is_call in uses.in_order:
        if is_call:
            yield from bound_arguments(term, seen)
        elif is_compound(term, "=", 2) or is_compound(
            term, "=..", 2
        ):  # it may come before its parts are found
            term = ("", *([each for each in term[1:] if type(each) is Var] or term[1:]))
        seen.update(variables(term))


def _newly_tested(uses: _Uses, inputs: set[Argument], tested: set[Argument]) -> Iterator[Argument]:
    sources: dict[Var, set[Argument]] = {}  # the carriers whose terms each variable holds
    seen: list[Term] = []
    for symbols, receives_inputs in ((uses.made, True), (uses.called, False)):
        for place, term in _arguments(symbols):
            if place in tested:
                seen.append(term)
            elif (place in inputs) != receives_inputs:
                continue
            elif type(term) is Var and term not in sources:
                sources[term] = {place}
            else:
                yield place
    if not sources:
        return
    goals = list(uses.goals)
    while building := next(filter(None, (_building(goal, sources) for goal in goals)), None):
        goal, built, parts, name = building
        sources[built] = set().union(*(sources.get(each, ()) for each in variables(parts)))
        del goals[next(at for at, each in enumerate(goals) if each is goal)]
        seen.append(name)
    for variable in variables(("", *seen, *goals)):
        yield from sources.get(variable, ())


def _building(goal: Term, sources: dict[Var, set[Argument]]) -> tuple[Term, Var, Term, Term] | None:
    """If it only puts carried terms into a new one: the goal, its variable, its parts, and its name."""
    readings = []
    if is_compound(goal, "=", 2):
        readings = [(goal[1], goal[2], NIL), (goal[2], goal[1], NIL)]
    elif is_compound(goal, "=..", 2) and (listed := split_list(goal[2]))[0] and listed[1] == NIL:
        readings = [(goal[1], ("", *listed[0][1:]), listed[0][0])]
    for built, parts, name in readings:
        if type(built) is Var and built not in sources and not sources.keys().isdisjoint(variables(parts)):
            return goal, built, parts, name
    return None


def _arguments(symbols: Sequence[Term]) -> Iterator[tuple[Argument, Term]]:
    for symbol in symbols:
        if type(symbol) is tuple:
            name = indicator(symbol)
            yield from (((name, at), symbol[at]) for at in range(1, len(symbol)))


def _every_use(rule: Rule) -> list[_Uses]:
    return [uses for uses in _uses(rule) if uses.places]


def _uses(rule: Rule) -> Iterator[_Uses]:
    """A rule with too many branches counts as if it took them all, which can only find fewer carriers."""
    left = [item for item in rule.left if not isinstance(item, Nonterminal)]
    made = [item.term for item in rule.left if isinstance(item, Nonterminal)]
    is_plain = not left and Goal not in rule.kinds and rule.right_items is rule.right
    paths: list[Sequence[Term]] = (
        [rule.right] if is_plain else list(islice(_paths([*rule.right, *left]), _MOST_PATHS + 1))
    )
    if len(paths) > _MOST_PATHS:
        paths = [[item for item in (*rule.right_items, *left) if not isinstance(item, Nested)]]
    for path in paths:
        slashes = [each.slash for each in path if type(each) is Nonterminal and each.slash is not None]
        in_order = [
            (each.term, True)
            if type(each) is Nonterminal
            else (("", each.term) if isinstance(each, Item) else each, False)
            for each in path
            if type(each) not in (Delayed, Cut, Gap)
        ]
        called, goals = (
            [term for term, is_call in in_order if is_call is wanted] for wanted in (True, False)
        )
        places = frozenset(place for place, _ in _arguments([*made, *slashes, *called]))
        yield _Uses([*made, *slashes], called, goals, in_order, places, {})


def _paths(items: Sequence[Item]) -> Iterator[list[Term]]:
    """The items on each way through, with the simple goals in place of each `{...}`."""
    pending: list[tuple[list[Term], list[Term]]] = [([], list(reversed(items)))]
    while pending:
        passed, rest = pending.pop()
        while rest:
            part = rest.pop()
            if isinstance(part, Goal):
                rest.append(part.term)
            elif is_compound(part, ",", 2):
                rest += (part[2], part[1])
            elif is_compound(part, "->", 2):
                rest += (part[2], ("", part[1]))
            elif isinstance(part, Nested) or is_compound(part, ";", 2):
                first, *others = part.branches if isinstance(part, Nested) else [part[1:2], part[2:]]
                pending += [(list(passed), [*rest, *reversed(branch)]) for branch in others]
                rest += reversed(first)
            else:
                passed.append(part)
        yield passed
