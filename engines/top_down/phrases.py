"""Top-down search for one phrase. This is all that `sdcg` may use of this engine."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Rule
from engines.core.logic.terms import Indicator, Term, copy
from engines.core.results.derivation import Application, Symbol
from engines.core.search.symbol_lists import Cell, cells_between, key_of, prepend
from engines.top_down.derivations import derivation_from
from engines.top_down.lookahead import Lookahead
from engines.top_down.search import TopDown, blind_spot, doubt_beforehand

if TYPE_CHECKING:
    from engines.top_down.guide import Guide

__all__ = ["Found", "Phrases", "blind_spot", "doubt_beforehand", "rules_worth_trying"]


class Found(NamedTuple):
    """The phrase's steps, in the order of a derivation, and the input after it: symbols, then words."""

    steps: Sequence[Application]
    pushed: list[Symbol]
    position: int


class Phrases(TopDown):
    def find(self, goal: Term, pushed: Sequence[Symbol], position: int, to_the_end: bool) -> Iterator[Found]:
        """By its rules, not as a pushed-back symbol, with its bindings in place. `...` needs `to_the_end`."""
        words = self._words
        for machine, _ in self.solutions([goal], self._input(pushed, position), to_the_end):
            rest, left_over = machine.cursor, []
            for cell in cells_between(machine.cursor):
                if cell in self.sentence_cells:
                    break
                left_over.append(cell.symbol)
                rest = cell.next
            yield Found(derivation_from(machine.log, words).steps, left_over, len(words) - rest.size)

    def guide_to_parses(self, most_work: int) -> Guide | None:
        """For the whole sentence, if its tables take no more work than that."""
        from engines.top_down.guide import tabling_turns

        starts = [copy(each) for each in self.task.starts]
        turns = tabling_turns(self, starts, self._sentence, to_the_end=True) if self._can_table() else ()
        self.guide = next(filter(None, islice(turns, most_work)), None)
        return self.guide

    def useful_rules(self, goal: Term, pushed: Sequence[Symbol], position: int) -> Collection[Rule]:
        """By the guide to the whole sentence."""
        assert self.guide
        return self.guide.useful_rules(goal, self._input(pushed, position))

    def _input(self, pushed: Sequence[Symbol], position: int) -> Cell:
        unread = self._sentence
        for _ in range(position):
            unread = unread.next
        return prepend(pushed, unread)

    def _only_counts(self) -> bool:
        return False


def rules_worth_trying(grammar: Grammar, name: Indicator, ahead: Symbol | None) -> Sequence[Rule]:
    lookahead = grammar.derived("lookahead", lambda: Lookahead(grammar))
    return lookahead.rules_for(name, key_of(ahead) if ahead else None)
