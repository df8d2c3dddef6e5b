"""The ports of goals as events, among those of any engine.

A machine of the search's own pauses at each port. Any other runs its goal to the end, and the ports are given
before the engine's next step.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, partial
from itertools import chain
from typing import Protocol

from engines.core.budget import LimitReached
from engines.core.grammar.grammar import Grammar
from engines.core.logic.database import Clause
from engines.core.logic.errors import PrologError
from engines.core.logic.machine import Machine, Op
from engines.core.logic.moments import Moment, Recollection
from engines.core.logic.program import PrologState
from engines.core.logic.terms import Term, Var
from engines.core.logic.tracing import CALL, EXIT, REDO, Activation, Port, Tracer
from engines.core.logic.writer import Writer
from engines.core.search.events import Event, Facts, InGoal, Kind, Scene
from engines.core.search.marks import MOST_MARKS, Mark
from engines.core.search.standing import Level, Standing, frame_level
from engines.core.search.written_goals import goals_written_at
from engines.core.source import Span

_MOST_WAITING, _MOST_PARTS_SHOWN = 50_000, 40
_TOO_MANY = f"goals took over {_MOST_WAITING:,} steps at once; top-down can step through any number"


class Owner(Protocol):
    """The search that goals run in."""

    def built_so_far(self) -> Standing: ...

    def scene_around(self, goal: Activation, moment: Moment) -> Scene | None: ...


class GoalSteps:
    """A machine that has `owner` as its own pauses with this object as the signal."""

    def __init__(
        self,
        grammar: Grammar,
        prolog: PrologState,
        owner: Owner | None,
        words: Sequence[Term] = (),
        written_at: Callable[[Span], Iterable[Clause]] | None = None,
    ) -> None:
        self._grammar, self._search = grammar, owner
        self._waiting: deque[Port] = deque()
        write = Writer(grammar.program.operators).write
        self._plain = Scene("", (0, len(words)), [Mark(f"[{write(each)}]") for each in words[:MOST_MARKS]])
        prolog.tracer = Tracer(prolog, self._hear, written_at or partial(goals_written_at, grammar))

    def _hear(self, machine: Machine, port: Port, after: Op) -> Op | None:
        self._waiting.append(port)
        if machine.owner is (self._search or self):
            return machine.pause(self, after)
        if len(self._waiting) > _MOST_WAITING:
            raise LimitReached(_TOO_MANY)
        return after

    def among(self, events: Iterator[Event]) -> Iterator[Event]:
        try:
            for event in events:
                yield from self.events()
                yield event
        except (PrologError, LimitReached):
            yield from self.events()
            raise
        yield from self.events()

    def events(self, is_paused: bool = False) -> Iterator[Event]:
        """Those of the ports that have not been given yet."""
        search = self._search
        plain = (
            self._plain._replace(standing=search.built_so_far()) if search and self._waiting else self._plain
        )
        while self._waiting:
            view = _PortView(self._waiting.popleft(), self._grammar, plain, search if is_paused else None)
            port, body = view.port, view.port.call.caller.body
            event = Event(
                Kind(port.kind), None, port.call.site, view.scene, view.facts, begins=port.kind == CALL
            )
            clause = port.inside.body.span if port.inside and port.inside.body else None
            event.in_goal = InGoal(port.call.depth, body.span if body else None, clause)
            yield event


class _PortView:
    def __init__(self, port: Port, grammar: Grammar, plain: Scene, paused: Owner | None) -> None:
        self.port, self._operators, self._plain, self._paused = port, grammar.program.operators, plain, paused

    @cached_property
    def _then(self) -> Recollection:
        return Recollection(self.port.moment)

    def facts(self) -> Facts:
        port, then = self.port, self._then
        _, body, frame, _ = port.inside or port.call.caller
        slots, names = (body.slots, body.names) if body else ({}, {})
        values = {variable: then.term(frame[slot]) for variable, slot in slots.items()}
        return Facts(None, [then.term(port.call.goal)], values, names=names)

    def scene(self) -> Scene:
        outermost = self.port.call.caller
        while outermost.call:
            outermost = outermost.call.caller
        around = self._paused and outermost.place and self._paused.scene_around(outermost, self.port.moment)
        scene: Scene = around or self._plain
        port, outer = self.port, around.standing.levels if around else None

        def levels() -> Iterator[Level]:
            inner = _levels(port, Recollection(port.moment), with_outermost=outer is None)
            return chain(inner, outer() if outer else ())

        return scene._replace(text=self._text(), standing=scene.standing._replace(levels=levels))

    def _text(self) -> str:
        kind, call, inside, _, has_held = self.port
        names = names_in(call.caller, self._then.just_before)
        write = Writer(self._operators, names, most_parts=_MOST_PARTS_SHOWN).write
        if has_held and (kind == EXIT or not call.predicate):
            return f"{write(self._then.term(call.goal))} holds{' too' * (kind == REDO)}."
        goal = write(self._then.just_before(call.goal))
        if kind not in (CALL, REDO):
            return f"{goal} has no more solutions." if has_held else f"{goal} fails."
        span = inside.body.span if inside and inside.body else None
        clause = (
            f"The clause on line {span.line}" if span else "An asserted clause" if inside else "No clause"
        )
        return f"{'Call' if kind == CALL else 'Try again for'} {goal}. {clause} matches."


def names_in(activation: Activation, recalled: Callable[[Term], Term]) -> dict[Var, str]:
    """Of its variables that are unbound."""
    _, body, frame, _ = activation
    written = [(each, name) for each, name in body.names.items() if each in body.slots] if body else []
    values = [(recalled(frame[body.slots[each]]), name) for each, name in written if body]
    return {value: name for value, name in reversed(values) if type(value) is Var}


def _levels(port: Port, then: Recollection, with_outermost: bool) -> Iterator[Level]:
    activation, at = (port.inside, None) if port.inside else (port.call.caller, port.call.site)
    while True:
        call, body, frame, _ = activation
        if body and (call or with_outermost):
            yield frame_level(body, frame, at, then, activation is port.inside)
        elif call:
            yield Level(then.term(call.goal), None, None, ())
        if not call:
            return
        activation, at = call.caller, call.site
