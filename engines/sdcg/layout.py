"""The network for one grammar: who owns what, how large the pools are, and where each process sits."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property

from engines.core.grammar.call_graph import names_called, names_tested
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.process_network import (
    DICTIONARY,
    MASTERS,
    NOUN_PHRASE,
    SEMANTIC,
    SENTENCE,
    SYNTACTIC,
)
from engines.core.grammar.rules import Goal, Item, Nonterminal
from engines.core.graphs import reachable
from engines.core.logic.terms import Indicator, Term, indicator, is_callable
from engines.core.processes.process import Address
from engines.sdcg.alone import notes_on, searched_alone
from engines.sdcg.hypercube import Link, placed
from engines.sdcg.messages import SHEEP, handler, master
from engines.top_down.phrases import blind_spot

CHILDREN = 3  # of each syntactic handler
_SIZES = {SENTENCE: 2, "sentence_head": 2, DICTIONARY: 4}  # with 3 for the others, this fills 62 nodes


class Layout:
    """`alone` gives, for each nonterminal that one process must search by itself, the reason.

    `grown` are the other left-recursive ones.
    """

    def __init__(self, grammar: Grammar, starts: Sequence[Indicator], handlers: int | None) -> None:
        self._grammar = grammar
        network = grammar.network
        self.phrases = {name: each.master for (is_rule, name), each in network.owners.items() if is_rule}
        self.predicates = {
            name: each.master for (is_rule, name), each in network.owners.items() if not is_rule
        }
        if not self.phrases and (subject := _subject(grammar, starts)):
            self.phrases[subject] = NOUN_PHRASE
        for start in starts:
            self.phrases.setdefault(start, SENTENCE)
        self.sizes = {name: handlers or network.sizes.get(name) or _SIZES.get(name, 3) for name in MASTERS}
        self.entries = [name for name, owner in self.predicates.items() if owner == DICTIONARY]
        self.goals = {name: owner for name, owner in self.predicates.items() if owner in SEMANTIC}
        costs = {name: cost for name, (cost, _) in network.costs.items()} or dict.fromkeys(self.goals, 1)
        tested = names_tested(grammar) if costs else set()
        self.costs = {name: cost for name, cost in costs.items() if name[0] not in tested}
        self.unpriced = [name for name in costs if name[0] in tested]  # pardoning those would change readings
        self.masters = [
            name for name in MASTERS if name in (*self.phrases.values(), *self.predicates.values())
        ]
        self.alone = searched_alone(grammar)
        self.grown = grammar.analysis.left_recursive - self.alone.keys()
        self.notes = notes_on(self.alone, grammar, starts)
        # Gaps can reach one parse in two ways. Only the number of a whole goal's solution tells them apart.
        self.numbers_choices = bool(blind_spot(grammar))
        if self.numbers_choices and self.goals:
            self.goals = {}
            self.notes.append("sdcg runs semantic goals where they are needed, since the grammar has gap(G).")
        self._calls = self._find_calls()

    def is_recursive(self, client: Address, server: str) -> bool:
        """Whether serving a request can lead to another for the master that made it."""
        return client[0] == "handler" and client[1] in reachable(self._calls[server], self._calls)

    def entries_used_by(self, name: str) -> list[Indicator]:
        called = names_called(self._grammar, [goal[0] for goal, owner in self.goals.items() if owner == name])
        return [entry for entry in self.entries if entry[0] in called]

    def _find_calls(self) -> dict[str, list[str]]:
        """The masters that each one's handlers send requests to."""
        rules, calls = self._grammar.rules_by_head, defaultdict[str, list[str]](list)
        for name in self.masters:
            pending = [phrase for phrase, owner in self.phrases.items() if owner == name]
            seen, servers = set(pending), list[str | None]()
            while pending:
                phrase = pending.pop()
                for item in (
                    item for rule in rules.get(phrase, ()) for item in rule.left[1:] + rule.right_items
                ):
                    if phrase in self.alone:
                        break
                    servers += self._servers(item)
                    if (
                        isinstance(item, Nonterminal)
                        and item.name not in self.phrases
                        and item.name not in seen
                    ):
                        seen.add(item.name)
                        pending.append(item.name)
            calls[name] = [each for each in MASTERS if each in servers]
        return calls

    def _servers(self, item: Item) -> list[str | None]:
        if isinstance(item, Nonterminal):
            return [self.phrases.get(item.name)]
        return [self.server_of(part.term) for part in item.syntax.operands(",")] if type(item) is Goal else []

    def server_of(self, goal: Term) -> str | None:
        return self.goals.get(indicator(goal)) if is_callable(goal) else None

    @cached_property
    def nodes(self) -> dict[Address, int]:
        return placed(tuple(self._links()))

    def _links(self) -> Iterator[Link]:
        """Who talks to whom. A process and its own handlers or children talk the most."""
        for name in self.masters:
            for number in range(self.sizes[name]):
                yield Link(master(name), handler(name, number), 4)
                for child in range(CHILDREN if name in SYNTACTIC else 0):
                    yield Link(handler(name, number), ("child", name, number, child), 4)
                yield from (Link(handler(name, number), master(server), 1) for server in self._calls[name])
            if name in SYNTACTIC:
                yield Link(master(name), SHEEP, 1)
            elif name in SEMANTIC and self.entries:
                yield Link(master(name), master(DICTIONARY), 1)


def _subject(grammar: Grammar, starts: Sequence[Indicator]) -> Indicator | None:
    """The first nonterminal that a start symbol's rules use, other than by merely renaming it."""
    rules = [rule for start in starts for rule in grammar.rules_by_head.get(start, ())]
    rules.sort(key=lambda rule: len(rule.right) == 1)
    used = (item.name for rule in rules for item in rule.right_items if isinstance(item, Nonterminal))
    return next((name for name in used if name not in starts and name in grammar.rules_by_head), None)
