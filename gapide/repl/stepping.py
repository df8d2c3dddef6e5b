"""Prints steps, breakpoints and games."""

import time
from abc import ABC
from collections.abc import Callable

from engines.core.grammar.grammar import Grammar
from engines.core.source import error_at
from engines.core.wording import counted, shortened
from gapide.commands.stepping import SPEEDS, speed_of
from gapide.debugger.breakpoints import Breakpoint
from gapide.debugger.steps import Snapshot
from gapide.debugger.time_travel import Debugger
from gapide.render import listings
from gapide.render.labels import FEATURES
from gapide.render.lines import Piece
from gapide.render.partial import Sentence, partial_lines
from gapide.render.scenes import trace_lines
from gapide.render.stack import levels_of, stack_lines
from gapide.render.stepping import state_lines, step_lines, step_number
from gapide.repl.front import ReplFront
from gapide.workbench.arguments import whole_number

_HEIGHT = 14


class Stepping(ReplFront, ABC):
    def move(self, move: Callable[[Debugger], object]) -> None:
        self.session.game = None
        debuggers = self._debuggers()  # first, since that may start new attempts
        for attempt, debugger in zip(self.session.attempts, debuggers, strict=True):
            if not self.was_interrupted:
                move(debugger)
            step, engine = debugger.current, f"{attempt.engine}, " * bool(self.session.second)
            place = _place(step) if step else ""
            self.out.lines([[Piece(engine), *step_number(debugger), Piece(place, "faint")]])
            self.out.lines(step_lines(debugger, self.out.width, _HEIGHT))

    def _debuggers(self) -> list[Debugger]:
        self.session.grammar()
        debuggers = [each.debugger for each in self.session.attempts if each.debugger]
        if not debuggers:
            self.out.diagnostics(self.session.attempt.errors)
            raise error_at(None, "type a sentence first")
        return debuggers

    def play(self, argument: str) -> None:
        """Until the end, a breakpoint or Ctrl-C. A script does not wait."""
        speed, debugger = speed_of(argument, SPEEDS[3]), self._debuggers()[0]
        deadline = time.monotonic() + self.session.options.timeout
        while not self.was_interrupted and (self.ask or time.monotonic() < deadline):
            before = debugger.number
            debugger.step_watching()
            if debugger.current is None or debugger.number == before or debugger.number in debugger.hits:
                break
            self.out.lines(trace_lines(debugger.current))
            for _ in range(round(32 / speed) if self.ask else 0):
                time.sleep(0 if self.was_interrupted else 1 / 32)
        self.move(lambda debugger: None)

    def list_stack(self, argument: str) -> None:
        step, grammar = self._step()
        levels, number = levels_of(step.scene.standing), whole_number(argument, 1)
        if levels and not 1 <= number <= len(levels):
            raise error_at(None, f"the stack has {counted(len(levels), 'level')}")
        self.out.lines(stack_lines(levels, number - 1, grammar.program.operators, self.out.width))

    def draw_tree_so_far(self, argument: str) -> None:
        step, grammar = self._step()
        sentence, labels = Sentence(self.session.attempt.tokens, step.scene.words[1]), self.session.labels
        size = (self.out.width, 3 * _HEIGHT)
        self.out.lines(partial_lines(step.scene.standing, sentence, labels or FEATURES, grammar, *size).lines)

    def _step(self) -> tuple[Snapshot, Grammar]:
        if not (step := self._debuggers()[0].current):
            raise error_at(None, "take a step first")
        return step, self.session.grammar()

    def list_search_tree(self, argument: str) -> None:
        self.out.entries(listings.search_entries(self._debuggers()[0], self.session.attempt.grammar))

    def show_breakpoints(self, added: Breakpoint | None) -> None:
        if added:
            self.list_breakpoints("")

    def show_game(self, has_begun: bool = False) -> None:
        if game := self.session.game:
            self.out.lines(
                [[Piece(game.scene.text, "term")], *state_lines(game.scene, self.out.width, _HEIGHT)]
            )
            self.out.entries(listings.game_entries(game))
        else:
            self.out.say("The engine is the parser again.")

    def list_breakpoints(self, argument: str) -> None:
        self.out.entries(listings.breakpoint_entries(self.session.breakpoints))


def _place(step: Snapshot) -> str:
    if step.rule:
        return f"  line {step.rule.line}: {step.rule.text}"
    return f"  line {step.body.line}: {shortened(step.body.text, 200)}" if step.body else ""
