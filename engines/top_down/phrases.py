"""Top-down search for one phrase. This is all that `sdcg` may use of this engine."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Nonterminal, Rule
from engines.core.logic.machine import Machine, Op, fail, solved
from engines.core.logic.syntax import Syntax
from engines.core.logic.terms import Indicator, Term
from engines.core.results.derivation import Application, Symbol
from engines.core.search.symbol_lists import END, cells_between, key_of, prepend
from engines.top_down.derivations import derivation_from
from engines.top_down.lookahead import Lookahead
from engines.top_down.search import TopDown, blind_spot, doubt_beforehand

__all__ = ["Found", "Phrases", "blind_spot", "doubt_beforehand", "rules_worth_trying"]


class Found(NamedTuple):
    """The phrase's steps, in the order of a derivation, and the input after it: symbols, then words."""

    steps: Sequence[Application]
    pushed: list[Symbol]
    position: int


class Phrases(TopDown):
    def find(self, goal: Term, pushed: Sequence[Symbol], position: int, to_the_end: bool) -> Iterator[Found]:
        """By its rules, not as a pushed-back symbol, with its bindings in place. `...` needs `to_the_end`."""
        words, unread = self._words, self._sentence
        for _ in range(position):
            unread = unread.next

        def finish(machine: Machine) -> Op | None:
            return solved if machine.cursor is END or not to_the_end else fail(machine)

        machine = Machine(self.prolog, prepend(pushed, unread), self)
        machine.frame = [fail, [], 1, None]
        code = self.compiled.code(self.grammar.rules[0]).for_body()
        for _ in machine.run(code.expand(Nonterminal(Syntax(goal)), finish, None)):
            rest, left_over = machine.cursor, []
            for cell in cells_between(machine.cursor):
                if cell in self.sentence_cells:
                    break
                left_over.append(cell.symbol)
                rest = cell.next
            yield Found(derivation_from(machine.log, words).steps, left_over, len(words) - rest.size)


def rules_worth_trying(grammar: Grammar, name: Indicator, ahead: Symbol | None) -> Sequence[Rule]:
    lookahead = grammar.derived("lookahead", lambda: Lookahead(grammar))
    return lookahead.rules_for(name, key_of(ahead) if ahead else None)
