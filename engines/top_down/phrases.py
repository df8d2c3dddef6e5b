"""Top-down search for one phrase. This is all that `sdcg` may use of this engine."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Rule
from engines.core.logic.terms import Indicator, Term, copy
from engines.core.results.derivation import Application, Symbol
from engines.core.search.symbol_lists import Cell, key_of
from engines.top_down.derivations import fill_gaps, reductions_from
from engines.top_down.extraposition_list import push_back
from engines.top_down.frames import Both, Extraposed
from engines.top_down.lookahead import Lookahead
from engines.top_down.search import TopDown, blind_spot, doubt_beforehand

if TYPE_CHECKING:
    from engines.top_down.guide import Guide

__all__ = ["Input", "Phrases", "blind_spot", "doubt_beforehand", "fill_gaps", "rules_worth_trying"]

# Where a pushed-back symbol lies: here, anywhere from here on, or just after one that floats.
FIXED, FLOATING, ATTACHED = range(3)


class Input(NamedTuple):
    """Pushed-back symbols, each with its place, and then the words from `position` on."""

    symbols: Sequence[Symbol]
    places: Sequence[int]
    position: int


class Found(NamedTuple):
    """A phrase's reductions in the order made, and the input before and after it."""

    steps: Sequence[Application]
    before: list[Symbol]
    rest: Input


class Phrases(TopDown):
    def find(self, goal: Term, start: Input, to_the_end: bool) -> Iterator[Found]:
        """By its rules, not as a pushed-back symbol, with its bindings in place."""
        for machine, _ in self.solutions([goal], self._cells(start), to_the_end):
            rest, symbols, places = machine.cursor, [], []
            while rest.size and rest not in self.sentence_cells:
                if type(rest.symbol) is Extraposed:
                    symbols += rest.symbol.symbols
                    places += [FLOATING, *[ATTACHED] * (len(rest.symbol.symbols) - 1)]
                else:
                    symbols.append(rest.symbol)
                    places.append(FIXED)
                rest = rest.next
            before = [*start.symbols, *self._words[start.position :]]
            after = Input(symbols, places, len(self._words) - rest.size)
            yield Found(reductions_from(machine.log), before, after)

    def guide_to_parses(self, most_work: int) -> Guide | None:
        """For the whole sentence, if its tables take no more work than that."""
        from engines.top_down.guide import tabling_turns

        starts = [copy(each) for each in self.task.starts]
        turns = tabling_turns(self, starts, self._sentence, to_the_end=True) if self._can_table() else ()
        self.guide = next(filter(None, islice(turns, most_work)), None)
        return self.guide

    def useful_rules(self, goal: Term, start: Input) -> Collection[Rule]:
        """By the guide to the whole sentence."""
        assert self.guide
        return self.guide.useful_rules(goal, self._cells(start))

    def _cells(self, start: Input) -> Cell:
        unread, pushed, group = self._sentence, list[Symbol | Extraposed](), list[Symbol]()
        for _ in range(start.position):
            unread = unread.next
        for symbol, place in zip(start.symbols, start.places, strict=True):
            if place == ATTACHED:
                group.append(symbol)
            else:
                pushed.append(Extraposed(group := [symbol]) if place == FLOATING else symbol)
        return push_back(pushed, unread, self.grammar.analysis.is_extraposition_grammar)

    def _only_counts(self) -> bool:
        return False


def rules_worth_trying(grammar: Grammar, name: Indicator, ahead: Sequence[Symbol | None]) -> Sequence[Rule]:
    """`ahead` has the next symbol, or a floating one and the word beneath it. None is the end."""
    lookahead = grammar.derived("lookahead", lambda: Lookahead(grammar))
    keys = [key_of(each) if each else None for each in ahead]
    return lookahead.rules_for(name, Both(keys[0], keys[1]) if keys[1:] else keys[0])
