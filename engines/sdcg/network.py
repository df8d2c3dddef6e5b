"""What every process of SDCG may read: the task, and the layout of the network."""

from __future__ import annotations

from abc import ABC
from collections.abc import Collection
from functools import cached_property

from engines.core.grammar.rules import Rule
from engines.core.logic.terms import Term, indicator
from engines.core.processes.process import HOST, Address, Process, Program
from engines.sdcg.hypercube import distance
from engines.sdcg.layout import Layout
from engines.sdcg.process_state import ProcessState
from engines.top_down.phrases import Input, Phrases

_WORK_BEFORE_TABLES, _WORK_FOR_A_WORD, _MOST_WORK_FOR_TABLES = 2000, 60, 10_000


class Network(Program, ABC):
    @cached_property
    def layout(self) -> Layout:
        grammar, handlers = self.task.grammar, self.task.settings.handlers
        starts = tuple(map(indicator, self.task.starts))
        return grammar.derived(("sdcg", starts, handlers), lambda: Layout(grammar, starts, handlers))

    def new_state(self, uses_cache: bool = False) -> ProcessState:
        costs = self.layout.costs if self.task.settings.preference else {}
        return ProcessState(self.prolog, costs, self.layout.entries if uses_cache else ())

    def useful_rules(self, goal: Term, start: Input) -> Collection[Rule] | None:
        """Once a search has proved long, the rules by which some parse finds the goal. None allows all."""
        is_long = self.prolog.budget.checks > _WORK_BEFORE_TABLES + _WORK_FOR_A_WORD * len(self.task.words)
        if self.listening or not self.shortcuts or not is_long or not self._tabled.guide:
            return None
        return self._tabled.useful_rules(goal, start)

    @cached_property
    def _tabled(self) -> Phrases:
        search = Phrases(self.task, self.new_state(), False)
        search.guide_to_parses(_MOST_WORK_FOR_TABLES)
        return search

    def home(self, address: Address) -> int:
        """A handler's children live with it."""
        return self.layout.nodes[("handler", *address[1:3]) if address[0] == "child" else address]

    def hops(self, sender: Address, receiver: Address) -> int:
        nodes = self.layout.nodes
        return 0 if sender == HOST else distance(nodes[sender], nodes[receiver])


class Node(Process, ABC):
    def __init__(self, address: Address, network: Network) -> None:
        super().__init__(address)
        self.network = network
        self.layout = network.layout
