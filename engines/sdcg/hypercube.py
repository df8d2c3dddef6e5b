"""Places processes on the paper's 6-cube, in which a node's neighbours differ from it in one bit."""

from collections import Counter, defaultdict
from functools import cache
from itertools import product
from typing import NamedTuple

from engines.core.processes.process import Address

NODES = 64
_MOST_ROUNDS = 6


class Link(NamedTuple):
    one: Address
    other: Address
    weight: int


def distance(one: int, other: int) -> int:
    return (one ^ other).bit_count()


@cache
def placed(links: tuple[Link, ...]) -> dict[Address, int]:
    """Each goes as near as it can to those placed before it. Then they trade places while that saves hops.

    Processes share a node only when there are more of them than nodes.
    """
    partners: dict[Address, list[tuple[Address, int]]] = defaultdict(list)
    for one, other, weight in links:
        partners[one].append((other, weight))
        partners[other].append((one, weight))
    nodes: dict[Address, int] = {}

    def hops(process: Address, node: int) -> int:
        return sum(
            weight * distance(node, nodes[other]) for other, weight in partners[process] if other in nodes
        )

    load: Counter[int] = Counter()
    for process in partners:
        nodes[process] = min(range(NODES), key=lambda node: (load[node], hops(process, node)))
        load[nodes[process]] += 1
    tenants = {node: process for process, node in nodes.items()}
    for _ in range(_MOST_ROUNDS if len(nodes) <= NODES else 0):
        before = dict(nodes)
        for process, node in product(partners, range(NODES)):
            home, tenant = nodes[process], tenants.get(node)
            if hops(process, node) >= hops(process, home):
                continue
            cost = hops(process, home) + (hops(tenant, node) if tenant else 0)
            nodes.update({process: node, **({tenant: home} if tenant else {})})
            if hops(process, node) + (hops(tenant, home) if tenant else 0) < cost:
                tenants = {node: process for process, node in nodes.items()}
            else:
                nodes.update({process: home, **({tenant: node} if tenant else {})})
        if nodes == before:
            break
    return nodes
