"""The addresses and the contents of SDCG's messages."""

from typing import Any, NamedTuple

from engines.core.logic.variants import Key
from engines.core.processes.process import Address

SHEEP: Address = ("sheep",)
ALONE = ""  # in place of a master, for a phrase that one of the handler's own children searches alone


def master(name: str) -> Address:
    return "master", name


def handler(name: str, number: int) -> Address:
    return "handler", name, number


class Request(NamedTuple):
    """A phrase or goal to find. `terms` is the key of the goal, the pushed-back symbols and dif/2 pairs.

    `pushed` says which of those symbols are words, `position` is that of the next word, and `found` is the
    number of symbols to the left in the sentential form.
    """

    client: Address
    number: int
    terms: Key
    pushed: tuple[bool, ...] = ()
    position: int = 0
    found: int = 0
    to_the_end: bool = False
    site: tuple[str, int, int] | None = None


class Answer(NamedTuple):
    """`terms` is the key of the request's terms as bound, the symbols now pushed back, and new pairs."""

    terms: Key
    pushed: tuple[bool, ...] = ()
    position: int = 0
    records: tuple[Any, ...] = ()
    cost: int = 0


def name_of(address: Address) -> str:
    if address == SHEEP:
        return "the black sheep"
    kind, name = address[0], address[1].replace("_", "-")
    if kind == "master":
        return f"the {name} {'monitor' if name.startswith('sentence-') else 'master'}"
    serving = f"{name} handler {address[2] + 1}"
    return serving if kind == "handler" else f"child {address[3] + 1} of {serving}"
