"""The addresses and the contents of SDCG's messages."""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

from engines.core.logic.terms import Term
from engines.core.logic.variants import Key
from engines.core.processes.process import Address
from engines.core.results.derivation import Symbol
from engines.top_down.phrases import FIXED, Input

SHEEP: Address = ("sheep",)
ALONE = ""  # in place of a master, for a phrase that one of the handler's own children searches alone
GROWN = "grown"  # likewise, for a left-recursive phrase that its children grow together
Site: TypeAlias = tuple[str, int, int] | None


def master(name: str) -> Address:
    return "master", name


def handler(name: str, number: int) -> Address:
    return "handler", name, number


class Pushed(NamedTuple):
    """All about a pushed-back symbol but its term."""

    is_word: bool
    place: int = FIXED


def input_of(terms: Sequence[Term], pushed: Sequence[Pushed], position: int) -> Input:
    symbols = [Symbol(term, each.is_word) for term, each in zip(terms, pushed, strict=True)]
    return Input(symbols, [each.place for each in pushed], position)


class Request(NamedTuple):
    """A phrase or goal to find. `terms` is the key of the goal, the pushed-back symbols and dif/2 pairs.

    `position` is that of the next word, and `found` is the number of symbols to the left in the sentential
    form. For one pair of senses, `terms` ends with the goals that are left to test, and `sites` has theirs.
    """

    client: Address
    number: int
    terms: Key
    pushed: tuple[Pushed, ...] = ()
    position: int = 0
    found: int = 0
    to_the_end: bool = False
    site: Site = None
    sites: tuple[Site, ...] | None = None


class Answer(NamedTuple):
    """`terms` is the key of the request's terms as bound, the symbols now pushed back, and new pairs."""

    terms: Key
    pushed: tuple[Pushed, ...] = ()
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
