"""The shift-reduce engine."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

from engines.core.grammar.right_sides import least
from engines.core.grammar.rules import Rule, is_symbol
from engines.core.logic.instantiation import Watch
from engines.core.logic.machine import SOLVED, Machine
from engines.core.logic.program import PrologState
from engines.core.logic.term_code import Frame
from engines.core.logic.terms import indicator
from engines.core.logic.unify import undo
from engines.core.results.derivation import Application, Derivation, Symbol
from engines.core.search.engine import procedural_obstacle, slash_obstacle
from engines.core.search.events import Event, Kind, Scene
from engines.core.search.form_search import FormSearch
from engines.core.search.hashing import Digests
from engines.core.search.loop_check import Cycle
from engines.core.search.matching import Mode, log_entries, read_log
from engines.core.search.settings import Task
from engines.shift_reduce import view
from engines.shift_reduce.code import Reduction, Reductions, order_matters
from engines.shift_reduce.configuration import (
    EMPTY,
    Configuration,
    Constituent,
    Origin,
    onto_input,
    onto_stack,
)
from engines.shift_reduce.filters import neighbours_for

if TYPE_CHECKING:
    from engines.core.logic.moments import Moment
    from engines.core.logic.tracing import Activation

Moves = Iterator[Configuration | Event]


class ShiftReduce(FormSearch[Configuration]):
    name = "shift-reduce"
    works_bottom_up = True

    def __init__(self, task: Task, prolog: PrologState, listening: bool) -> None:
        self._order_matters = task.grammar.derived("order matters", lambda: order_matters(task.grammar))
        super().__init__(task, prolog, listening)
        grammar, mode = task.grammar, Mode(listening, self.shortcuts, numbers_choices=self.finds_duplicates)
        self._reductions = grammar.derived(("shift-reduce", mode), lambda: Reductions(grammar, mode))
        self._neighbours = (
            grammar.derived("neighbours", lambda: neighbours_for(grammar)) if self.shortcuts else None
        )
        self._start_names = tuple(map(indicator, task.starts))
        self._digests = Digests()
        self._words = [
            Constituent(Symbol(word, True), Origin(at, at + 1), self._digests[at], self._digests)
            for at, word in enumerate(task.words)
        ]

    @staticmethod
    def obstacle(rule: Rule) -> str | None:
        is_empty = least(rule.right, is_symbol) == 0
        own = "can match nothing at all" if is_empty else None
        return slash_obstacle(rule) or procedural_obstacle(rule) or own

    @property
    def finds_duplicates(self) -> bool:
        return self._order_matters or not self.grammar.analysis.is_context_free

    def scene(self, state: Configuration, text: str) -> Scene:
        return self._standing(state, partial(view.configuration_scene, self.grammar, state, text))

    def scene_around(self, goal: Activation, moment: Moment) -> Scene:
        scene = view.configuration_scene(self.grammar, self._reducing, "")
        return scene._replace(standing=view.standing_of(self._reducing, moment))

    def _standing(self, state: Configuration, scene: Callable[[], Scene], *rule: Any) -> Scene:
        return scene()._replace(standing=view.standing_of(state, self.moment(), *rule))

    def doubt_beforehand(self) -> None:
        self.doubt_for_changing_state()

    def first_states(self) -> Iterator[Configuration]:
        yield Configuration(onto_input(self._words, EMPTY), EMPTY)

    def moves(self, state: Configuration) -> Moves:
        """Reductions come before the shift, in rule order."""
        if not state.input.size and state.stack.size == 1:
            yield from self.accept_stack(state)
        codes = self._reductions[state.stack.key] if state.stack.size and not state.must_shift else ()
        for code in codes:
            if (yield from self.reduce(state, code, code is not codes[-1])):
                return
        if state.input.size:
            yield from self.shift(state) if self._can_shift(state) else ()
        elif state.stack.size != 1 or state.stack.key not in self._start_names:
            scene = partial(view.dead_end_scene, self.grammar, state)
            yield from self.tell(Kind.FAIL, None, partial(self._standing, state, scene))

    def shift(self, state: Configuration) -> Moves:
        """(α x, σ) ⊢ (α, x σ): the last symbol of the input goes onto the stack."""
        shifted = state.shifted()
        scene = partial(self._standing, shifted, partial(view.shift_scene, self.grammar, shifted))
        yield from self.tell(Kind.SHIFT, None, scene, partial(view.shift_facts, shifted))
        yield shifted

    def accept_stack(self, state: Configuration) -> Iterator[Event]:
        """(ε, s) is a parse if s is a start symbol."""
        root, trail = state.stack.symbol, self.prolog.trail
        for start in self.task.starts:
            mark = len(trail)
            if not root.is_word and Machine(self.prolog).unify(start, root.term):
                self.arrivals += 1
                steps = log_entries(state.reductions)[::-1]
                yield from self.accept(
                    partial(Derivation, root, self._words, steps), partial(self.scene, state)
                )
            undo(trail, mark)

    def reduce(
        self, state: Configuration, code: Reduction, has_later_rules: bool
    ) -> Generator[Configuration | Event, None, bool]:
        """(α, γ σ) ⊢ (α β, σ) for each way in which the rule β --> γ matches.

        A cut in γ commits to the match so far. A cut in β puts what follows it on the stack instead. A cut on
        the whole rule drops every other move from this configuration; the result says whether one did.
        """
        mark, rule = len(self.prolog.trail), code.rule
        machine = Machine(self.prolog, state.stack, self)
        machine.frame = code.enter(None, machine.trail, None, None, len(machine.choices), None) or []
        if code.tests:
            machine.watch = self._watch(code, machine.frame)
        begins = True
        for signal in machine.run(code.first):
            if self.goal_steps and signal is self.goal_steps:
                self._reducing = state
                yield from self.goal_steps.events(is_paused=True)
                continue
            if signal is not SOLVED:
                span = signal.item and signal.item.span
                matching = partial(view.matching_scene, self.grammar, state, machine, signal)
                scene = partial(self._standing, state, matching, code, machine.frame, span)
                facts = partial(view.matching_facts, state, machine, signal)
                yield Event(signal.kind, rule, span, scene, facts, begins=begins)
                begins = False
                continue
            state.stack.was_reducible = self._order_matters
            if rule.committed or code.returning is not None:
                self.pruning_rules.add(rule)
            if rule.committed and self.branching:
                others = {
                    "other matches": len(machine.choices) > 1,
                    "later rules": has_later_rules,
                    "the shift": state.input.size,
                }
                for what in filter(others.get, others):
                    self.branching.prune(mark, what)
            yield from self._replace_match(state, code, machine)
            if rule.committed:
                undo(self.prolog.trail, mark)
                return True
        return False

    def _can_shift(self, state: Configuration) -> bool:
        if self._neighbours is None:
            return True
        if state.stack.size:
            return self._neighbours.can_precede(state.input.key, state.stack.key)
        return self._neighbours.can_end(state.input.key, self._start_names)

    def _watch(self, code: Reduction, frame: Frame) -> Watch | None:
        """Going from right to left, a symbol that is tied to another may be bound sooner than in Prolog."""
        rule, early = code.rule, self.early_tests
        for test in code.tests:
            if early.modes.open_terms(rule, test).tied:
                early.note_if_impure(rule, test)
        return early.watch(rule, code.tests[-1], lambda term: code.scope.instantiate(term, frame))

    def _replace_match(self, state: Configuration, code: Reduction, machine: Machine) -> Moves:
        after, choices, delayed = read_log(log_entries(machine.log))
        parts = list(code.left.build(machine.frame))
        passing = {symbol for _, symbols, is_new in parts if not is_new for symbol in symbols}
        used = [symbol for symbol in after if isinstance(symbol, Constituent) and symbol not in passing]
        origin = _origin(code, used)
        if origin.growth.count(code.rule.number) > self.task.settings.laps:
            self.doubt(
                Cycle.GROWING.value, [rule for rule in self.grammar.rules if rule.number in origin.growth]
            )
            yield from self.tell(Kind.CYCLE, code.rule, partial(self.scene, state, Cycle.GROWING.explanation))
            return
        identity = self._digests[code.rule, choices, *[symbol.identity for symbol in used]]
        before: list[Symbol] = []
        split, made = None, 0
        for at, (_, symbols, is_new) in enumerate(parts):
            split = len(before) if at == code.returning else split
            for symbol in symbols:
                made += is_new
                before.append(
                    Constituent(symbol, origin, self._digests[identity, made], self._digests)
                    if is_new
                    else symbol
                )
        split = len(before) if split is None else split
        step = Application(code.rule, state.input.size, before, after, choices, delayed)
        sides = onto_input(before[:split], state.input), onto_stack(before[split:], machine.cursor)
        vanished = state.vanished + (0 if made else identity)
        reduced = Configuration(*sides, (step, state.reductions), vanished, code.rule)
        reduction = partial(view.reduction_scene, self.grammar, reduced, code, machine)
        scene = partial(self._standing, reduced, reduction, code, machine.frame)
        yield from self.tell(
            Kind.REDUCE, code.rule, scene, partial(view.reduction_facts, step, code, machine)
        )
        yield reduced


def _origin(code: Reduction, used: list[Constituent]) -> Origin:
    """A rule that makes forms longer, and feeds itself without taking in another word, is a growing cycle."""
    start, end = min(symbol.origin.start for symbol in used), max(symbol.origin.end for symbol in used)
    inherited = [symbol.origin.growth for symbol in used if symbol.origin[:2] == (start, end)]
    growth = max(inherited, key=len, default=())
    return Origin(start, end, (*growth, code.rule.number) if code.can_grow else growth)
