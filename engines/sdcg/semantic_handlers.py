"""The handlers that hold the dictionary, in shards, and those that test senses against a cache of it."""

from collections.abc import Hashable, Sequence
from itertools import islice
from zlib import crc32

from engines.core.grammar.process_network import DICTIONARY
from engines.core.logic.terms import Indicator
from engines.core.logic.variants import variant_key
from engines.core.processes.process import Address
from engines.sdcg.messages import Answer, Request, master
from engines.sdcg.network import Network, Node
from engines.sdcg.process_state import EVERY_KEY, Cache, Entry, Miss
from engines.sdcg.sequential import Solver

Wanted = Sequence[tuple[Indicator, Hashable]]


def shard_of(key: Hashable, shards: int) -> int:
    return crc32(ascii(key).encode()) % shards


class DictionaryHandler(Node):
    """It holds the entries whose first argument hashes to its number."""

    def __init__(self, address: Address, network: Network) -> None:
        super().__init__(address, network)
        self._entries: dict[tuple[Indicator, Hashable], list[Entry]] = {}
        for name in self.layout.entries:
            for number, fact in enumerate(network.task.grammar.program.predicates[name].clauses):
                if shard_of(fact.head[1], self.layout.sizes[DICTIONARY]) == address[2]:
                    for key in (fact.head[1], EVERY_KEY):
                        self._entries.setdefault((name, key), []).append(
                            (name, number, variant_key(fact.head))
                        )

    def on_look_up(self, sender: Address, number: int, wanted: Wanted) -> None:
        entries = tuple(entry for each in wanted for entry in self._entries.get(each, ()))
        self.send(sender, "entries", number, entries)

    def waits_for(self) -> Sequence[Address]:
        return ()


class SemanticHandler(Solver):
    """If the cache lacks an entry, it asks the dictionary and starts again, past the answers already sent."""

    def __init__(self, address: Address, network: Network) -> None:
        super().__init__(address, network)
        self._master = master(address[1])
        self._cache = Cache()
        self._is_missing = False

    def on_cache(self, sender: Address, covered: Wanted, entries: Sequence[Entry]) -> None:
        self._cache.add(covered, entries)
        if self._is_missing:
            self._start()

    def on_serve(self, sender: Address, request: Request) -> None:
        self._request, self._answers_sent = request, 0
        self._start()

    def on_more(self, sender: Address) -> None:
        try:
            super().on_more(sender)
        except Miss as miss:
            self._is_missing = True
            self.send(master(DICTIONARY), "look_up", (miss.wanted,))

    def waits_for(self) -> Sequence[Address]:
        return [master(DICTIONARY)] * self._is_missing

    def _start(self) -> None:
        prolog, self._is_missing = self.network.new_state(uses_cache=True), False
        prolog.cache = self._cache
        self._answers = islice(self._solutions(self._request, prolog), self._answers_sent, None)
        self.on_more(self.address)

    def _found(self, answer: Answer) -> None:
        self._answers_sent += 1
        self.send(self._master, "answer", self._request.client, self._request.number, answer)

    def _exhausted(self) -> None:
        self.send(self._master, "finished", self._request.client, self._request.number)
