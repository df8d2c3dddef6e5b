"""A list of places in a grammar, which narrows as one types."""

from collections.abc import Sequence
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.screen import ModalScreen
from textual.widgets import Input, OptionList

from engines.core.source import Span
from gapide.render.diagnostics import short_place
from gapide.render.lines import Piece
from gapide.tui.colours import as_text
from gapide.tui.crash_guard import Guarded
from gapide.tui.inputs import LineInput
from gapide.workbench.names import Place

_MOST_LISTED = 300


class PlaceList(Guarded, ModalScreen[Span | None]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "dismiss", show=False),
        Binding("up", "move('cursor_up')", show=False),
        Binding("down", "move('cursor_down')", show=False),
        Binding("pageup", "move('page_up')", show=False),
        Binding("pagedown", "move('page_down')", show=False),
    ]

    def __init__(self, title: str, places: Sequence[Place]) -> None:
        super().__init__()
        self._title, self._places = title, places
        self._options = OptionList()
        self._options.can_focus = False
        self.listed: Sequence[Place] = ()

    def compose(self) -> ComposeResult:
        with Vertical(id="places") as box:
            box.border_title = self._title
            yield from (LineInput(placeholder="type to narrow the list"), self._options)

    def on_mount(self) -> None:
        self._narrow("")

    def on_input_changed(self, event: Input.Changed) -> None:
        event.stop()
        self._narrow(event.value)

    def _narrow(self, typed: str) -> None:
        """Those that have every word, and first those that start with what was typed."""
        words = typed.lower().split()
        fitting = [
            each
            for each in self._places
            if all(word in f"{each.label} {each.span.source.name}".lower() for word in words)
        ]
        fitting.sort(key=lambda each: not each.label.lower().startswith(" ".join(words)))
        self.listed = fitting[:_MOST_LISTED]
        places = [short_place(each.span, with_column=False) for each in self.listed]
        width = max(map(len, places), default=0)
        self._options.set_options(
            as_text([[Piece(f"{place:<{width}}  ", "faint"), Piece(each.label)]])
            for place, each in zip(places, self.listed, strict=True)
        )
        self._options.highlighted = 0 if fitting else None
        share = f"{len(self.listed)} of {len(self._places):,}"
        self.query_one("#places").border_subtitle = f"{share}. Enter goes there, Esc closes"

    async def action_move(self, action: str) -> None:
        await self._options.run_action(action)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        event.stop()
        self._options.action_select()

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.dismiss(self.listed[event.option_index].span)
