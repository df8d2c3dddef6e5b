"""Where the search stands: the stack with its variables, and what has been built so far."""

from typing import ClassVar

from textual import events
from textual.binding import Binding, BindingType
from textual.message import Message

from engines.core.search.events import Scene
from engines.core.search.standing import Level
from gapide.render.lines import Line, Piece, plain
from gapide.render.partial import PHRASE_LEGEND, TREE_LEGEND, Sentence, partial_lines
from gapide.render.stack import levels_of, stack_lines
from gapide.tui.panes.text_and_lists import Drawing, Pane, set_titles
from gapide.workbench.attempt import Attempt

_NO_STEP: list[Line] = [[Piece("F8 takes a step.", "faint")]]


class StackPane(Pane):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "select(-1)", show=False),
        Binding("down", "select(1)", "Level", key_display="↓"),
    ]

    class Selected(Message):
        def __init__(self, level: Level) -> None:
            super().__init__()
            self.level = level

    def __init__(self) -> None:
        super().__init__("Stack", id="stack")
        self.border_subtitle = "* bound by this step"
        self._scene: Scene | None = None
        self._levels: list[Level] | None = None
        self._selected = 0

    @property
    def levels(self) -> list[Level]:
        if self._levels is None:
            self._levels = levels_of(self._scene.standing) if self._scene else []
        return self._levels

    def show_scene(self, scene: Scene | None, attempt: Attempt) -> None:
        if scene is not self._scene:
            self._scene, self._levels, self._selected = scene, None, 0
            self._scroll_to_selected()

        def lines(width: int, height: int) -> list[Line]:
            if not (scene and attempt.grammar):
                return _NO_STEP
            return stack_lines(self.levels, self._selected, attempt.grammar.program.operators, width)

        self.show(lines)

    def action_select(self, levels: int) -> None:
        """Beyond the last level, the arrow scrolls."""
        if 0 <= (number := self._selected + levels) < len(self.levels):
            self._select(number)
        else:
            self.scroll_relative(y=levels, animate=False)

    def on_click(self, event: events.Click) -> None:
        row = event.y - self.gutter.top + self.scroll_offset.y
        line = [plain(each) for each in self._lines(*self._room)][row : row + 1]
        if line and row >= 0 and (number := line[0][1:3].strip()).isdigit():
            self._select(int(number) - 1)

    def _select(self, number: int) -> None:
        self._selected = number
        self.on_resize()
        self._scroll_to_selected()
        self.post_message(self.Selected(self.levels[number]))

    def _scroll_to_selected(self) -> None:
        if (top := max(0, self._selected - 1)) != self.scroll_offset.y:
            self.scroll_to(y=top, animate=False)


class PartialPane(Drawing):
    def __init__(self) -> None:
        super().__init__("So far", id="partial")

    def show_scene(self, scene: Scene | None, attempt: Attempt, labels: str) -> None:
        def lines(width: int, height: int) -> list[Line]:
            if not (scene and attempt.grammar):
                return _NO_STEP
            sentence = Sentence(attempt.tokens, scene.words[1])
            drawing = partial_lines(scene.standing, sentence, labels, attempt.grammar, width, height)
            top = max(0, min(drawing.row - height // 2, len(drawing.lines) - height))
            if top != self.scroll_offset.y:
                self.scroll_to(y=top, animate=False)
            return drawing.lines

        is_flat = bool(scene and scene.standing.phrases)
        set_titles(self, *(("Phrases so far", PHRASE_LEGEND) if is_flat else ("Tree so far", TREE_LEGEND)))
        self.show(lines)
