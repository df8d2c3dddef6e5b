"""What every process of SDCG may read: the task, and the layout of the network."""

from abc import ABC
from functools import cached_property

from engines.core.logic.terms import indicator
from engines.core.processes.process import HOST, Address, Process, Program
from engines.sdcg.hypercube import distance
from engines.sdcg.layout import Layout
from engines.sdcg.process_state import ProcessState


class Network(Program, ABC):
    @cached_property
    def layout(self) -> Layout:
        grammar, handlers = self.task.grammar, self.task.settings.handlers
        starts = tuple(map(indicator, self.task.starts))
        return grammar.derived(("sdcg", starts, handlers), lambda: Layout(grammar, starts, handlers))

    def new_state(self, uses_cache: bool = False) -> ProcessState:
        costs = self.layout.costs if self.task.settings.preference else {}
        return ProcessState(self.prolog, costs, self.layout.entries if uses_cache else ())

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
