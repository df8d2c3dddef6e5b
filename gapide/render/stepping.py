"""Where the debugger stands: the step with all that explains it, and a timeline."""

from bisect import bisect_right
from textwrap import wrap

from engines.core.results.result import Result
from engines.core.search.events import BACK_UP, Scene
from engines.core.wording import counted
from gapide.debugger.replay import Outcome
from gapide.debugger.time_travel import Debugger
from gapide.render.chart import chart_lines
from gapide.render.diagnostics import diagnostic_lines
from gapide.render.lines import Line, Piece, plain
from gapide.render.results import verdict
from gapide.render.scenes import explanation, kind_piece, scene_lines


def step_lines(debugger: Debugger, width: int, height: int, draws_chart: bool = True) -> list[Line]:

    step, lines = debugger.current, list[Line]()
    if step:
        opening, *rest = explanation(step)
        text = opening.text.removeprefix(BACK_UP) if debugger.route else opening.text
        lines.append([kind_piece(step), Piece("│ ", "faint"), Piece(text), *rest])
        if debugger.passed_over:
            lines.append([Piece(f"Passed over {counted(debugger.passed_over, 'set-up message')}.", "faint")])
        if point := debugger.hits.get(step.number):
            lines.append([Piece("● Breakpoint: ", "error"), Piece(point.describe())])
    if debugger.remark:
        lines.append([Piece(debugger.remark, "warning")])
    if debugger.is_at_end:
        lines.append(_ending(debugger.outcome))
    elif debugger.was_stopped:
        lines.append([Piece("Stopped on the way, by request or after the time limit.", "warning")])
    if step and (draws_chart or not step.scene.chart):
        used = sum(len(wrap(plain(line), width)) for line in lines)
        lines += state_lines(step.scene, width, height - used)
    return lines


def state_lines(scene: Scene, width: int, height: int) -> list[Line]:
    return chart_lines(scene.chart, width, height) if scene.chart else scene_lines(scene, width, height)


def _ending(outcome: Outcome | None) -> Line:
    if isinstance(outcome, str):
        return [Piece("The query ends here. ", "term"), Piece(outcome)]
    if isinstance(outcome, Result):
        return [Piece("The search ends here. ", "term"), *verdict(outcome)]
    assert outcome
    return [Piece("The search ends here, at ", "term"), *diagnostic_lines(outcome.diagnostics[0], False)[0]]


def step_number(debugger: Debugger | None) -> Line:
    total = f" of {debugger.total}" if debugger and debugger.total is not None else ""
    if debugger and (route := debugger.route):
        total = f" (path to {route.title}: {bisect_right(route.steps, debugger.number)}/{len(route.steps)})"
    return [Piece(f"step {debugger.number if debugger else 0}", "keyword"), Piece(total)]


def timeline(debugger: Debugger | None, width: int) -> Line:
    """The steps seen so far. ◆ is a parse and ● a breakpoint, and … means that the search goes on."""
    if not debugger or not debugger.log.size or width < 3:
        return [Piece("─" * width, "faint")]
    size, cells = debugger.log.size, width - 1

    def cell(number: int) -> int:
        return min(cells - 1, number * (cells - 1) // size)

    now = cell(debugger.number)
    line = [Piece("━", "new-ruler")] * now + [Piece("─", "faint")] * (cells - now)
    for numbers, mark in (
        (list(debugger.hits), Piece("●", "error")),
        (debugger.log.parses, Piece("◆", "good")),
    ):
        for number in numbers[:: 1 + len(numbers) // 2000]:
            line[cell(number)] = mark
    line[now] = Piece("█", "keyword")
    return [*line, Piece("┤" if debugger.total is not None else "…", "faint")]
