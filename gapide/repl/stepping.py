"""Prints steps, breakpoints and games."""

import time
from abc import ABC
from collections.abc import Callable

from engines.core.source import error_at
from gapide.commands.stepping import SPEEDS, speed_of
from gapide.debugger.breakpoints import Breakpoint
from gapide.debugger.time_travel import Debugger
from gapide.render import listings
from gapide.render.lines import Piece
from gapide.render.scenes import trace_lines
from gapide.render.stepping import state_lines, step_lines, step_number
from gapide.repl.front import ReplFront

_HEIGHT = 14


class Stepping(ReplFront, ABC):
    def move(self, move: Callable[[Debugger], object]) -> None:
        self.session.game = None
        debuggers = self._debuggers()  # first, since that may start new attempts
        for attempt, debugger in zip(self.session.attempts, debuggers, strict=True):
            if not self.was_interrupted:
                move(debugger)
            step, engine = debugger.current, f"{attempt.engine}, " * bool(self.session.second)
            place = f"  line {step.rule.line}: {step.rule.text}" if step and step.rule else ""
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
