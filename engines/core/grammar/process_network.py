"""The directives that lay a grammar out over the masters of `sdcg`."""

from collections.abc import Container, Iterator
from typing import NamedTuple

from engines.core.logic.program import Program
from engines.core.logic.syntax import Syntax
from engines.core.logic.terms import CONS, NIL, Indicator
from engines.core.source import Span, error_at
from engines.core.wording import listing, suggestion

SENTENCE, NOUN_PHRASE, DICTIONARY = "sentence", "noun_phrase", "dictionary"
SYNTACTIC = (SENTENCE, "sentence_head", "sentence_body", NOUN_PHRASE)
SEMANTIC = ("adjective_noun", "subject_verb", "verb_object")
MASTERS = (*SYNTACTIC, DICTIONARY, *SEMANTIC)
_MOST_HANDLERS = 64


class Assignment(NamedTuple):
    master: str
    span: Span | None


class Network(NamedTuple):
    """`owners` has nonterminals under True and predicates under False. `costs` is by restriction."""

    owners: dict[tuple[bool, Indicator], Assignment]
    sizes: dict[str, int]
    costs: dict[Indicator, tuple[int, Span | None]]

    def assign(self, directive: Syntax, span: Span) -> None:
        master = _master(directive[1])
        for name, place in _indicators(directive[2], "//" if master in SYNTACTIC else "/"):
            earlier = self.owners.setdefault((master in SYNTACTIC, name), Assignment(master, place))
            if earlier.master != master:
                raise error_at(place, f"this belongs to {earlier.master} already")

    def size(self, directive: Syntax, span: Span) -> None:
        count = directive[2].term
        if type(count) is not int or not 1 <= count <= _MOST_HANDLERS:
            raise error_at(directive[2].span, f"a master has from 1 to {_MOST_HANDLERS} handlers")
        self.sizes[_master(directive[1])] = count

    def restrict(self, directive: Syntax, span: Span) -> None:
        cost = directive[2].term if len(directive.term) == 3 else 1
        if type(cost) is not int or cost < 1:
            raise error_at(directive[2].span, "the cost of a restriction is a whole number above 0")
        self.costs.update((name, (cost, place)) for name, place in _indicators(directive[1], "/"))


def check_network(network: Network, nonterminals: Container[Indicator], program: Program) -> None:
    for (is_nonterminal, name), (master, span) in network.owners.items():
        if name not in (nonterminals if is_nonterminal else program.predicates):
            raise error_at(span, f"no {'rule' if is_nonterminal else 'clause'} defines this")
        clauses = program.predicates[name].clauses if master == DICTIONARY else ()
        if any(
            each.body.term != "true" or not name[1] or type(each.head[1]) not in (str, int)
            for each in clauses
        ):
            raise error_at(
                span, "a dictionary holds only facts whose first argument is an atom or an integer"
            )
    for name, (_, span) in network.costs.items():
        if name not in program.predicates:
            raise error_at(span, "no clause defines this")


def _master(name: Syntax) -> str:
    if type(name.term) is not str or name.term not in MASTERS:
        hint = suggestion(name.term, MASTERS) if type(name.term) is str else ""
        raise error_at(name.span, f"unknown master{hint or f'; the masters are {listing(MASTERS)}'}")
    return name.term


def _indicators(group: Syntax, slash: str) -> Iterator[tuple[Indicator, Span | None]]:
    for each in group.operands(",", CONS):
        if each.term == NIL:
            continue
        if not each.has_form(slash, 2) or type(each[1].term) is not str or type(each[2].term) is not int:
            example = "a nonterminal, such as np//1" if slash == "//" else "a predicate, such as fits/2"
            raise error_at(each.span, f"this must be {example}")
        yield (each[1].term, each[2].term), each.span
