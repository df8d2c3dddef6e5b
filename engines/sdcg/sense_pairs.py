"""The pairs of senses that a semantic goal would try one after another, as requests of their own.

The goal is unfolded up to its first test. On the way, member/2 and facts choose the senses.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engines.core.logic.terms import (
    NIL,
    Indicator,
    Term,
    Var,
    copy,
    deref,
    indicator,
    is_callable,
    is_ground,
    make_list,
    names_in,
    split_list,
)
from engines.core.logic.unify import Trail, identical, undo, unify
from engines.core.logic.variants import Key, term_of_key, variant_key
from engines.sdcg.messages import Request, Site
from engines.sdcg.network import Network

_MOST_UNFOLDINGS, _MOST_PAIRS = 100, 200


class _Way(NamedTuple):
    """If `left` and `right` unify, the goal holds where `goals` do."""

    left: Term
    right: Term
    goals: Sequence[tuple[Term, Site]] = ()


class SensePairs:
    def __init__(self, network: Network) -> None:
        grammar, layout = network.task.grammar, network.layout
        self._budget, self._predicates = network.prolog.budget, grammar.program.predicates
        priced = layout.costs if network.task.settings.preference else ()
        self._tests = {*layout.entries, *grammar.network.costs, *priced, *grammar.program.tabled}

    def of(self, request: Request) -> list[Request]:
        """Between them they have each solution once. With fewer than two, it is the request itself."""
        asked = term_of_key(request.terms)
        pending: list[tuple[Key, tuple[Site, ...]]] = [
            (variant_key((*asked, ("", asked[1]))), (request.site,))
        ]
        pairs, unfoldings = list[Request](), 0
        while pending:
            self._budget.check()
            terms, sites = pending.pop()
            *asked, (_, *goals) = term_of_key(terms)
            ways = self._ways(deref(goals[0]), sites) if goals and unfoldings < _MOST_UNFOLDINGS else None
            if ways is None or len(pairs) + len(pending) + len(ways) > _MOST_PAIRS:
                pairs.append(request._replace(terms=terms, sites=sites))
            else:
                unfoldings += 1
                pending += reversed(list(_taken(ways, asked, goals[1:], sites[1:])))
        return pairs if pairs[1:] else [request]

    def _ways(self, goal: Term, sites: Sequence[Site]) -> list[_Way] | None:
        """None for a test."""
        if not is_callable(goal) or (name := indicator(goal)) in self._tests:
            return None
        if name in self._predicates:
            return self._clauses(goal, name, is_last=len(sites) == 1)
        if name == ("member", 2):
            senses, end = split_list(goal[2])
            return [_Way(goal[1], each) for each in senses] if end == NIL and not is_ground(goal) else None
        return self._mapped(goal, sites[0]) if name[0] == "maplist" and 2 <= name[1] <= 4 else None

    def _clauses(self, goal: Term, name: Indicator, is_last: bool) -> list[_Way] | None:
        clauses = self._predicates[name].candidates(goal) if name[1] else ()
        are_facts = all(each.body.term == "true" for each in clauses)
        if len(clauses) > _MOST_PAIRS or (are_facts and (is_last or is_ground(goal))):
            return None
        if any("!" in names_in(("", each.body.term)) for each in clauses):
            return None
        ways = []
        for clause in clauses:
            body = [each for each in clause.body.operands(",") if each.term != "true"]
            _, head, *goals = copy(("", clause.head, *[each.term for each in body]))
            sites = [each.span.plain if each.span else None for each in body]
            ways.append(_Way(goal, head, list(zip(goals, sites, strict=True))))
        return ways

    def _mapped(self, goal: Term, site: Site) -> list[_Way] | None:
        """A goal for each adjective of a list."""
        _, closure, *lists = goal
        closure, (items, end) = deref(closure), split_list(lists[0])
        call = closure if type(closure) is tuple else (closure,)
        if end != NIL or (call[0], len(call) - 1 + len(lists)) not in self._predicates:
            return None
        columns = [[Var() for _ in items] for _ in lists]
        goals = [((*call, *row), site) for row in zip(*columns, strict=True)]
        return [_Way(("", *lists), ("", *map(make_list, columns)), goals)]


def _taken(
    ways: Sequence[_Way], asked: Sequence[Term], later: Sequence[Term], sites: Sequence[Site]
) -> Iterator[tuple[Key, tuple[Site, ...]]]:
    trail: Trail = []
    for left, right, goals in ways:
        if unify(left, right, trail) and not any(identical(*pair[1:]) for pair in asked[3][1:]):
            terms = variant_key((*asked, ("", *[goal for goal, _ in goals], *later)))
            yield terms, (*[site for _, site in goals], *sites)
        undo(trail, 0)
