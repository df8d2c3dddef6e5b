"""Which panes show, and how tall each is. A narrow screen gives its height to the one in use."""

from typing import NamedTuple

WIDE, VERY_WIDE = 120, 170
_FILLS = "1fr"
_ROOM_FOR_A_PARTIAL_TREE = 28
_EDITOR_IN_A_LESSON = 8  # six lines and the border


class Situation(NamedTuple):
    """`focus` is the id of a pane. `figure` is what the step has to show: nothing, rows, picture or chart."""

    width: int
    height: int
    focus: str
    figure: str = ""
    has_second: bool = False
    lists: bool = False
    inspects_edge: bool = False
    is_zoomed: bool = False
    teaches: bool = False
    grows: bool = False  # whether the step has a tree so far, to take the result's place
    has_variables: bool = False
    is_into_goals: bool = False


def heights(now: Situation) -> dict[str, int | str]:
    """By the id of each pane that shows. The editor, the result and the list are inside `upper`."""
    if now.is_zoomed:
        holder = {"steps": "lower", "second": "lower", "stack": "lower", "chart": "chart"}.get(
            now.focus, "upper"
        )
        return dict.fromkeys([now.focus, holder], _FILLS)
    shows_result = now.focus == "results" or now.inspects_edge or not (now.grows or now.focus == "partial")
    tree = "results" if shows_result else "partial"
    second = "side" if now.lists and not now.inspects_edge else tree
    lower = dict.fromkeys(["steps", "second"][: 1 + now.has_second], _FILLS)
    is_tall = now.has_second or now.figure == "picture"
    if now.width >= WIDE:
        upper = dict.fromkeys(
            ["upper", "editor", *([tree, "side"] if now.width >= VERY_WIDE else [second])], _FILLS
        )
        if now.focus == "stack" or (now.figure == "rows" and now.has_variables and not now.has_second):
            return {**upper, "steps": _FILLS, "stack": _FILLS, "lower": max(11, now.height * 3 // 8)}
        if now.figure == "chart":
            return {**upper, **lower, "lower": 5, "chart": _FILLS}
        return {**upper, **lower, "lower": _FILLS if is_tall else 11 if now.figure else 3}
    return {"upper": _FILLS, "editor": _FILLS, **lower, **_stacked(now, second, is_tall)}


def _stacked(now: Situation, second: str, is_tall: bool) -> dict[str, int | str]:
    room = now.height - 3
    if now.focus == "editor" and (now.lists or not now.figure):
        return {second: room // 3, "lower": 3}
    if now.focus == "partial":
        return {second: room - 9, "lower": 4}
    is_in_goals = now.is_into_goals and now.figure == "rows" and now.focus == "steps"
    if now.focus == "stack" or (is_in_goals and not (now.lists or now.has_second)):
        return {"lower": room * 2 // 3, "steps": 5, "second": 0, "stack": _FILLS}
    if now.teaches and not now.inspects_edge:
        rest = room - _EDITOR_IN_A_LESSON
        lesson = max(4, rest // 3) if now.figure else rest - 3
        return {second: lesson, "lower": 0, "chart" if now.figure == "chart" else "lower": rest - lesson}
    if now.figure == "chart":
        if now.inspects_edge or now.lists:
            return {second: room * 2 // 5, "chart": room * 2 // 5 + 1, "lower": 0}
        return {"lower": 4, "chart": room - 8} if now.focus != second else {second: room - 8, "lower": 3}
    if now.lists and now.figure:
        return {second: room * 2 // 5, "lower": room - room * 2 // 5 - (3 if is_tall else 5)}
    if now.focus == second:
        return {second: room - 8, "lower": 3}
    if is_tall:
        return {"lower": room - 4 if now.has_second else room * 5 // 7}
    if now.figure and room >= _ROOM_FOR_A_PARTIAL_TREE:
        return {second: (room - 10) * 3 // 5, "lower": 10}
    return {"lower": 10} if now.figure else {second: room * 9 // 20, "lower": 3}
