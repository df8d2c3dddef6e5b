"""The top-down engine."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Gap, Nonterminal, Rule
from engines.core.logic.machine import SOLVED, Machine, Op, any_of, fail, solved
from engines.core.logic.program import PrologState
from engines.core.logic.syntax import Syntax
from engines.core.results.derivation import Symbol
from engines.core.search.backtracking import BacktrackingSearch
from engines.core.search.engine import Search, slash_obstacle
from engines.core.search.events import Event, Facts, Kind, Scene
from engines.core.search.matching import MatchStep, Mode
from engines.core.search.settings import Task
from engines.core.search.symbol_lists import END, Cell, cells_between, prepend
from engines.top_down.code import CompiledGrammar
from engines.top_down.derivations import derivation_from
from engines.top_down.frames import Word

if TYPE_CHECKING:
    from engines.top_down.left_recursion import LeftRecursion
    from engines.top_down.procedural import WordLists

_BLIND_SPOT = "cannot reduce inside a gap before the gap's rule ({lines}), so it may miss parses."
_LEFT_CUTS = "ignores the cut on the left side ({lines}); shift-reduce honours it."
_WORDS_LEFT = object()


def blind_spot(grammar: Grammar) -> list[Rule]:
    """The gap rules that may hide parses from this engine. Rules that use only `...` hide none."""
    return grammar.derived("blind spot", lambda: _blind_spot(grammar))


def _blind_spot(grammar: Grammar) -> list[Rule]:
    rules = grammar.analysis.gap_rules
    has_plain_gaps = any(
        isinstance(item, Gap) and not item.bracketed for rule in rules for item in rule.right_items
    )
    pairs = (rule.pattern[at - 1 : at + 1] for rule in grammar.rules for at in range(1, len(rule.pattern)))
    pushes_without_dots = any(Gap not in map(type, pair) for pair in pairs)
    return rules if has_plain_gaps or pushes_without_dots else []


def doubt_beforehand(search: Search) -> None:
    grammar = search.grammar
    for note, rules in ((_BLIND_SPOT, blind_spot(grammar)), (_LEFT_CUTS, grammar.analysis.left_cut_rules)):
        if rules:
            search.doubt(f"{search.name} {note}", rules)


class TopDown(BacktrackingSearch):
    name = "top-down"
    opening_kinds, closing_kind = frozenset([Kind.TRY]), Kind.REDUCE
    handles_left_recursion = True  # without that, a left-recursive rule is expanded like any other

    def __init__(self, task: Task, prolog: PrologState, listening: bool) -> None:
        super().__init__(task, prolog, listening)
        grammar = task.grammar
        mode = Mode(listening, self.shortcuts, self.finds_duplicates)
        self.compiled = grammar.derived(("top-down", mode), lambda: CompiledGrammar(grammar, mode))
        self._words: list[Symbol] = [Word(word, position) for position, word in enumerate(task.words)]
        self._sentence = prepend(self._words, END)

    @staticmethod
    def obstacle(rule: Rule) -> str | None:
        return slash_obstacle(rule) if rule.head else "does not start with a nonterminal"

    @property
    def finds_duplicates(self) -> bool:
        return bool(blind_spot(self.grammar))

    # Most grammars need neither of the next two, so their modules are imported on first use.

    @cached_property
    def recursion(self) -> LeftRecursion:
        from engines.top_down.left_recursion import LeftRecursion

        return LeftRecursion(self, self.compiled, self.sentence_cells)

    @cached_property
    def word_lists(self) -> WordLists:
        from engines.top_down.procedural import WordLists

        return WordLists()

    @cached_property
    def sentence_cells(self) -> set[Cell]:
        return set(cells_between(self._sentence))

    def explore(self) -> Iterator[Event]:
        doubt_beforehand(self)
        machine = Machine(self.prolog, self._sentence, self)
        machine.frame = [fail, [], 1, None]
        has_failed = False
        for signal in machine.run(
            any_of([self._start(Nonterminal(Syntax(start))) for start in self.task.starts])
        ):
            for event in self._events(machine, signal):
                yield event.after_backtracking() if has_failed and event.kind is not Kind.PARSE else event
                # After a head that does not match, the next rule is tried from the same place.
                is_clash = type(signal) is MatchStep and signal.item is signal.code.rule.head
                has_failed = event.kind in (Kind.FAIL, Kind.PARSE, Kind.CYCLE) and not is_clash
            if self.refuses:
                machine.resume, self.refuses = fail, False

    def _events(self, machine: Machine, signal: Any) -> Iterable[Event]:
        scene = partial(self._scene, machine, None)
        if signal is SOLVED:
            return self.accept(lambda: derivation_from(machine.log, self._words), scene)
        if signal is _WORDS_LEFT:
            return self.tell(
                Kind.FAIL, None, partial(scene, "The start symbol is complete, but the input is not used up.")
            )
        span = signal.item.span if signal.item else None
        begins = signal.kind is Kind.TRY or (signal.item is not None and signal.item is signal.code.rule.head)
        scene, facts = partial(self._scene, machine, signal, ""), partial(self._facts, machine, signal)
        return [Event(signal.kind, signal.code.rule, span, scene, facts, begins=begins)]

    def _facts(self, machine: Machine, match_step: MatchStep) -> Facts:
        from engines.top_down.view import facts_of

        return facts_of(machine, match_step, len(self._words))

    def _start(self, symbol: Nonterminal) -> Op:
        def finish(machine: Machine) -> Op | None:
            if self.listening:
                return solved if machine.cursor is END else machine.pause(_WORDS_LEFT, fail)
            if machine.cursor is END:
                if not self.parses.only_counts:
                    return solved
                self.parses.count += 1
            return fail(machine)

        return self.compiled.code(self.grammar.rules[0]).for_body().symbol(symbol, finish, None)

    def _scene(self, machine: Machine, match_step: MatchStep | None, text: str) -> Scene:
        from engines.top_down.view import View  # only stepping needs it

        return View(self.task, self.compiled, self.sentence_cells, machine, match_step).scene(text)
