"""Makes the debugger's moves in the background, and plays them."""

from collections.abc import Callable

from textual.timer import Timer

from engines.core.source import error_at
from gapide.commands.stepping import SPEEDS, move_for, speed_of
from gapide.debugger.time_travel import Debugger
from gapide.render.lines import Line, Piece
from gapide.tui.background import in_background
from gapide.tui.controller import Controller
from gapide.tui.live_screen import LiveScreen
from gapide.workbench.attempt import Attempt

_SECONDS_BEFORE_PREPARING = 0.25


class Playback(Controller):
    def __init__(self, screen: LiveScreen) -> None:
        super().__init__(screen)
        screen.panes.activity = self.activity
        self._speed: float = 2
        self._player: Timer | None = None
        self._preparing: Timer | None = None
        self._is_moving = self._is_moving_slowly = False

    def activity(self) -> Line:
        if self._is_moving_slowly:
            return [Piece("  running… Esc stops", "warning")]
        return [Piece(f"  ▶ {self._speed:g}/s", "good")] if self._player else []

    def scrub(self, number: int) -> None:
        """Only the latest of a drag's many places matters."""
        for attempt in self.session.attempts:
            attempt.moves.clear()
        self.pause()
        self.make(move_for("jump", str(number)))

    def to_maker(self, argument: str) -> None:
        if not (node := self.screen.results.selected_symbol):
            raise error_at(None, "select a node first: press t, and then ↓")
        self.pause()
        self.make(lambda debugger: debugger.to_maker(*node))
        self.screen.panes.focus(self.screen.steps)

    def make(self, move: Callable[[Debugger], object]) -> None:
        self.screen.catch_up()
        self.session.game = None
        for attempt in self.session.attempts:
            attempt.moves.append(move)
        self.screen.run_worker(self._make_moves(self.session.attempts))

    async def _make_moves(self, attempts: list[Attempt]) -> None:
        """Moves that pile up, as when a key is held, are made together and drawn once."""

        def show_progress() -> None:
            self._is_moving_slowly = self._is_moving
            if self._is_moving:
                self.screen.panes.show_status()

        def make_moves() -> None:
            self.session.load()
            for attempt in attempts:
                attempt.make_moves()
            self._is_moving = False

        async with self.screen.turn:
            if attempts[0] is self.session.attempt and attempts[0].moves:
                self._is_moving = True
                await self.screen.in_view(make_moves, show=show_progress)
                self._is_moving_slowly = False
                debugger = attempts[0].debugger
                is_there = debugger and debugger.route and debugger.number >= debugger.route.steps[-1]
                if not debugger or is_there or debugger.is_at_end or debugger.number in debugger.hits:
                    self.pause()
                self.screen.panes.show_step()
                self.prepare_soon()

    def prepare_soon(self) -> None:
        if self._preparing:
            self._preparing.stop()
        self._preparing = self.screen.set_timer(
            _SECONDS_BEFORE_PREPARING, lambda: self.screen.guarded(self._prepare)
        )

    async def _prepare(self) -> None:
        for attempt in self.session.attempts:
            if attempt.debugger and attempt.result and not self._is_moving:
                await in_background(attempt.debugger.prepare)
        if self.screen.is_mounted:
            self.screen.panes.show_status()

    def pause(self) -> None:
        if self._player:
            self._player.stop()
            self._player = None

    def play(self, argument: str) -> None:
        was_playing = self._player is not None
        self.pause()
        if argument or not was_playing:
            self._speed = speed_of(argument, self._speed)
            self._player = self.screen.set_interval(1 / self._speed, self._play_one)
        self.screen.panes.show_status()

    def _play_one(self) -> None:
        if not self._is_moving:
            self.make(Debugger.step_watching)

    def faster(self, argument: str) -> None:
        self.play(str(next((each for each in SPEEDS if each > self._speed), SPEEDS[-1])))

    def slower(self, argument: str) -> None:
        self.play(str(next((each for each in reversed(SPEEDS) if each < self._speed), SPEEDS[0])))
