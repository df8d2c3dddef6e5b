"""From a command's name to its function."""

from collections.abc import Callable
from functools import partial

from gapide.commands import choosing, explaining, files, labelling, stepping
from gapide.commands.front import Front, Waiting
from gapide.commands.table import TOOL_NAMES

FUNCTIONS: dict[str, Callable[[Front, str], Waiting]] = {
    **{name: partial(stepping.move, name) for name in stepping.MOVES},
    "into": stepping.into_goals,
    "path": stepping.keep_to_path,
    "answer": explaining.answer,
    "break": stepping.add_breakpoint,
    "clear": stepping.clear_breakpoints,
    "game": stepping.toggle_game,
    "move": stepping.play_move,
    "undo": stepping.undo_move,
    "reach": stepping.ask_for_reach,
    "engine": choosing.engine,
    "beside": choosing.second_engine,
    "start": choosing.start_symbol,
    "cover": choosing.covering_start,
    "set": choosing.setting,
    "lesson": choosing.trial,
    "labels": labelling.choose_labels,
    "keep": files.keep_test,
    "record": partial(files.keep_test, with_readings=True),
    "new": files.new,
    "load": files.load,
    "reload": files.reload,
    "save": files.save,
    **{name: partial(explaining.use_tool, name) for name in TOOL_NAMES},
    "visit": explaining.visit,
    "export": explaining.export,
}


def perform(front: Front, name: str, argument: str) -> Waiting:
    if not argument and name in front.without_argument:
        return front.without_argument[name]()
    return front.own[name](argument) if name in front.own else FUNCTIONS[name](front, argument)
