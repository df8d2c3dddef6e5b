"""A chart as a front sees it: numbered rows that are written out only when they are looked at."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import NamedTuple

from engines.core.grammar.rules import Rule


class End(NamedTuple):
    """A vertex, counted from 0. It is imaginary while gaps are open, and is written with a prime for each."""

    position: int
    open_gaps: int

    def __str__(self) -> str:
        return f"v{self.position + 1}" + "'" * self.open_gaps


class EdgeRow(NamedTuple):
    """`term` is the edge in the paper's notation, and `dotted` the same edge as a dotted rule."""

    number: int
    start: End
    end: End
    term: str
    dotted: str
    category: str
    label: str
    procedure: str
    parents: tuple[int, ...]
    is_active: bool
    rule: Rule | None

    @property
    def origin(self) -> str:
        """The procedure with its parent edges, as in 2(#7,#2)."""
        return f"{self.procedure}({','.join(f'#{each}' for each in self.parents)})" if self.procedure else ""


class Branch(NamedTuple):
    """A node of an edge's tree."""

    text: str
    children: list[Branch]
    style: str = "symbol"


class EdgeTable(ABC):
    has_labels = True  # whether any edge can have a label other than nil

    @property
    @abstractmethod
    def length(self) -> int:
        """The number of words."""

    @abstractmethod
    def word(self, position: int) -> str: ...

    @abstractmethod
    def row(self, number: int) -> EdgeRow:
        """Edges are numbered from 1."""

    @abstractmethod
    def tree(self, number: int) -> Branch: ...


class ChartState(NamedTuple):
    """The chart at one step: the first `size` rows of the table, and the row that the step is about.

    `around_edge` has what the step's explanation says before that edge and after it.
    """

    table: EdgeTable
    size: int
    current: EdgeRow | None
    around_edge: tuple[str, str] | None = None
