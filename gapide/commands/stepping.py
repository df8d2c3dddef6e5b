"""The commands of the debugger: moves, breakpoints and games."""

import re
from collections.abc import Callable

from engines.core.results.result import drawable
from engines.core.source import error_at
from engines.core.wording import counted
from gapide.commands.front import Front
from gapide.debugger.games import Game
from gapide.debugger.time_travel import Debugger
from gapide.workbench.arguments import whole_number

SPEEDS = (0.25, 0.5, 1, 2, 4, 8, 16, 32)


def speed_of(text: str, default: float) -> float:
    """In steps a second."""
    if not text:
        return default
    if not re.fullmatch(r"[0-9]{1,3}(\.[0-9]+)?", text) or not SPEEDS[0] <= float(text) <= SPEEDS[-1]:
        raise error_at(None, f"a speed is from {SPEEDS[0]} to {SPEEDS[-1]} steps a second")
    return float(text)


_PLAIN_MOVES: dict[str, Callable[[Debugger], None]] = {
    "continue": Debugger.resume,
    "reverse": Debugger.reverse,
    "over": Debugger.step_over,
    "out": Debugger.step_out,
    "next-parse": Debugger.to_next_parse,
    "previous-parse": Debugger.to_previous_parse,
    "restart": lambda debugger: debugger.go_to(0),
    "end": lambda debugger: debugger.run_until(lambda number: False),
}
MOVES = ("step", "back", "jump", *_PLAIN_MOVES)


def move_for(name: str, argument: str = "") -> Callable[[Debugger], None]:
    if name in _PLAIN_MOVES:
        return _PLAIN_MOVES[name]
    count = whole_number(argument, None if name == "jump" else 1)
    if name == "jump":
        return lambda debugger: debugger.go_to(count)
    return lambda debugger: debugger.move(count if name == "step" else -count)


def move(name: str, front: Front, argument: str) -> None:
    front.move(move_for(name, argument))


def into_goals(front: Front, argument: str) -> None:
    if argument not in ("", "on", "off"):
        raise error_at(None, "say on or off")
    session = front.session
    is_on = argument == "on" if argument else not session.into_goals
    if (session.sentence or "").strip() and not session.attempt.is_query:
        front.move(lambda debugger: debugger.show_goals(is_on))
    else:
        session.into_goals = is_on
        front.say(f"Steps will {'go into' if is_on else 'pass over'} the goals of a sentence.")


def keep_to_path(front: Front, argument: str) -> None:
    """By default to the parse on show. With a second engine, each keeps to its own steps."""
    debugger = front.attempt().debugger
    if argument == "off" or (not argument and debugger and debugger.route):
        front.move(Debugger.leave_route)
        return
    result, number = front.attempt().result, whole_number(argument, front.parse_on_show + 1)
    if not (result and result.parses):
        raise error_at(None, "there is no parse to lead to")
    if not 1 <= number <= len(result.parses):
        raise error_at(None, f"only {counted(len(result.parses), 'parse')} can be chosen")
    derivation = drawable(result.parses[number - 1])[0]
    front.move(lambda debugger: debugger.follow_route(derivation, f"parse {number}"))


async def add_breakpoint(front: Front, argument: str) -> None:
    front.show_breakpoints(front.session.breakpoints.add(argument, await front.grammar()))


def clear_breakpoints(front: Front, argument: str) -> None:
    breakpoints = front.session.breakpoints
    breakpoints.clear_one(whole_number(argument)) if argument else breakpoints.clear()
    front.show_breakpoints(None)


async def toggle_game(front: Front, argument: str) -> None:
    session = front.session
    await front.grammar()
    if session.game:
        session.game = None
    else:
        attempt = front.attempt()
        game = await front.run(attempt.new_game)
        session.game = game if attempt is session.attempt else None
    front.show_game(has_begun=session.game is not None)


async def play_move(front: Front, argument: str) -> None:
    await _in_game(front, lambda game: game.play(whole_number(argument)))
    front.show_game()


async def undo_move(front: Front, argument: str) -> None:
    await _in_game(front, lambda game: game.undo())
    front.show_game()


async def ask_for_reach(front: Front, argument: str) -> None:
    front.say(str(await _in_game(front, lambda game: game.reach())), is_answer=True)


async def _in_game(front: Front, action: Callable[[Game], object]) -> object:
    def act() -> object:
        if not front.session.game:
            raise error_at(None, front.how_to_start_a_game)
        return action(front.session.game)

    return await front.run(act)
