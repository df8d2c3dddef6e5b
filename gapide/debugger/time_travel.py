"""The moves of the debugger, forwards and backwards."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable

from engines.core.results.derivation import Derivation, Symbol
from engines.core.search.events import Event, Kind
from engines.core.source import Span
from gapide.debugger.conditions import stop_in_goals
from gapide.debugger.replayer import Replayer
from gapide.debugger.route import Route, RouteFinder

_MOST_STEPS_PINNED = 3000


class Debugger(Replayer):
    """While there is a `route`, `move` keeps to its steps. `remark` is what the last move has to say."""

    route: Route | None = None

    def move(self, steps: int) -> None:
        """A move that would end on a set-up message goes on past it."""
        with self._moving():
            if self.route:
                self._move_along(self.route.steps, steps)
                return
            self._show(number := self.number + steps)
            while steps and self.number == number and number in self.log.set_up and not self._is_stopping:
                self._show(number := number + (1 if steps > 0 else -1))
                self.passed_over += 1

    def _move_along(self, route: list[int], steps: int) -> None:
        at = (bisect_right(route, self.number) - 1 if steps > 0 else bisect_left(route, self.number)) + steps
        self._show(0 if at < 0 else max(route[min(at, len(route) - 1)], self.number * (steps > 0)))

    def go_to(self, number: int) -> None:
        with self._moving():
            self._show(number)

    def step_watching(self) -> None:
        """One step, after which `hits` says whether it is at a breakpoint."""
        if self._breakpoints and not self.route:
            self._heed_breakpoints()
            self.run_until(lambda number: number in self.hits or number not in self.log.set_up)
        else:
            self.move(1)

    def resume(self) -> None:
        """Go on to the next breakpoint or parse, or else to the end."""
        self._heed_breakpoints()
        self.run_until(lambda number: number in self.hits or self.log.kind(number) is Kind.PARSE)

    def reverse(self) -> None:
        """Go back to the last breakpoint or parse, or else to the start."""
        self._heed_breakpoints()
        with self._moving():
            now = self.number
            if self._breakpoints and self._scan(now - 2, lambda number: True) < now - 1:
                return
            stops = [*self.log.parses, *(self.hits if self._breakpoints else ())]
            self._show(max((number for number in stops if number < now), default=0))

    def _heed_breakpoints(self) -> None:
        if (
            self._breakpoints
            and not self.into_goals
            and stop_in_goals(self._breakpoints, self._new_run().grammar)
        ):
            self.show_goals(True, enters=False)

    def to_next_parse(self) -> None:
        self.run_until(lambda number: self.log.kind(number) is Kind.PARSE)

    def to_previous_parse(self) -> None:
        at = bisect_left(self.log.parses, self.number)
        self.go_to(self.log.parses[at - 1] if at else 0)

    def step_over(self) -> None:
        """From a step that opens a level or a call, go to where that ends. Otherwise take one step."""
        if self.current and self.current.in_goal and self.current.kind in (Kind.CALL, Kind.REDO):
            self._leave_call(self.log.goal_depth(self.number))
        else:
            self._leave(self.number) if self.log.opens(self.number) else self.move(1)

    def step_out(self) -> None:
        if depth := self.log.goal_depth(self.number):
            self._leave_call(depth - 1)
            return
        opening = self.log.enclosing(self.number) if self.log.is_tree else 0
        self._leave(opening) if opening else self.move(1)

    def _leave(self, opening: int) -> None:
        self.run_until(lambda number: number in self.hits or self.log.ends(opening, number))

    def _leave_call(self, depth: int) -> None:
        self.run_until(lambda number: number in self.hits or self.log.ends_call(depth, number))

    def run_until(self, is_stop: Callable[[int], bool]) -> None:
        with self._moving():
            self._show(self._scan(self.number, is_stop), despite_stopping=True)

    def find(self, is_wanted: Callable[[Event], bool]) -> bool:
        """Go to the first such step of the whole search, if there is one."""
        with self._moving():
            number = self._first(lambda event, _: is_wanted(event))
            if number:
                self._show(number)
            return bool(number)

    def _first(self, is_wanted: Callable[[Event, int], bool]) -> int:
        replay = self._new_replay()
        while not self._is_stopping and (event := self._pull(replay)):
            if is_wanted(event, replay.number):
                return replay.number
        return 0

    def show_goals(self, is_on: bool, enters: bool = True) -> None:
        """Stay at the same point of the search. With `enters`, go back into a goal that has just run."""
        with self._moving():
            if is_on == self.into_goals:
                return
            plain = self.log.plain_number(self.number) + (self.log.goal_depth(self.number) > 0)
            failed_goal = self.current.failed_goal if self.current and not self.log.is_tree else None
            self._begin(is_on)
            self.route, number = None, plain
            if is_on and plain:
                number = self._scan(0, lambda each: self.log.plain_number(each) == plain)
            if is_on and enters and failed_goal and failed_goal[1]:
                number = self._latest_entry(failed_goal[1], number)
            while is_on and enters and not failed_goal and number and self.log.goal_depth(number - 1):
                number -= 1
            self._show(number, despite_stopping=True)

    def _latest_entry(self, goal: Span, before: int) -> int:
        """For an engine that runs several goals before it reports on any."""
        entries = [before]

        def note(event: Event, number: int) -> bool:
            is_first = event.span and event.span.source is goal.source and event.span.start == goal.start
            entries.extend([number] if is_first and event.in_goal and event.kind is Kind.CALL else [])
            return number >= before

        self._first(note)
        return entries[-1]

    def follow_route(self, derivation: Derivation, title: str) -> None:
        """Keep to the steps that lead to a parse, from the first of them."""
        with self._moving():
            if route := self._route_to(derivation, title):
                self._pin(route.steps[:_MOST_STEPS_PINNED])
                self.route = route
                self._show(route.steps[0], despite_stopping=True)

    def leave_route(self) -> None:
        self.route = None

    def to_maker(self, derivation: Derivation, symbol: Symbol) -> None:
        """Go to the step that made a node of a parse."""
        with self._moving():
            is_known = self.route is not None and self.route.derivation is derivation
            if route := self.route if is_known else self._route_to(derivation, ""):
                if number := route.makers.get(symbol):
                    self._show(number)
                else:
                    self.remark = "No one step of this engine makes that node."

    def _route_to(self, derivation: Derivation, title: str) -> Route | None:
        finder = RouteFinder(derivation)
        self._first(finder.hear)
        route = None if self._is_stopping else finder.route(self.log, title)
        if not route:
            hint = "; with the setting shortcuts=true it takes fewer steps" * self._is_stopping
            self.remark = f"The stepped search did not reach that parse{hint}."
        return route
