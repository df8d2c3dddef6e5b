"""The screen for choosing what to open."""

from functools import cache, partial
from typing import ClassVar

from rich.text import Text
from textual import work
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.screen import ModalScreen
from textual.widgets import Input, OptionList, Static

from engines.core.source import GapideError
from gapide.bundled import bundled_files
from gapide.render.lines import Line, Piece
from gapide.tui.background import in_background
from gapide.tui.colours import as_text
from gapide.tui.crash_guard import Guarded
from gapide.tui.dialogs import complain
from gapide.tui.inputs import LineInput
from gapide.workbench.document import Document
from gapide.workbench.loading import open_grammar
from gapide.workbench.offers import Offer, Offers

_MOST_SAMPLES, _MOST_ROWS, _LONGEST_NAME = 4, 200, 56
_NOTHING = "Nothing matches. A name that ends in .gg starts a new file."


class Picker(Guarded, ModalScreen[Document | None]):
    """The box keeps the focus, and hands the keys that move on to the list."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "dismiss", show=False),
        Binding("tab", "complete", show=False),
        Binding("up", "move('cursor_up')", show=False),
        Binding("down", "move('cursor_down')", show=False),
        Binding("pageup", "move('page_up')", show=False),
        Binding("pagedown", "move('page_down')", show=False),
    ]

    def __init__(self) -> None:
        super().__init__()
        self._offers, self.shown = Offers(), list[Offer]()
        self._filtered_by: str | None = None
        self.box = LineInput(placeholder="type to filter, or type a path")
        self._list, self.samples = OptionList(), Static(id="samples")
        self._list.can_focus = False

    def compose(self) -> ComposeResult:
        with Vertical(id="picker") as frame:
            frame.border_title = "gapide: choose a lesson or a grammar"
            frame.border_subtitle = "↑ ↓ choose, Tab completes, Enter opens, Esc leaves"
            self.box.styles.margin = (0, 1)
            yield from (self.box, self._list, self.samples)

    def on_mount(self) -> None:
        self._filter()

    def on_input_changed(self) -> None:
        self._filter()

    def _filter(self) -> None:
        if self._filtered_by != self.box.value:
            self._filtered_by = self.box.value
            self.shown = self._offers.matching(self.box.value)[:_MOST_ROWS]
            self._list.set_options(map(_row, self.shown))
            self._list.highlighted = 0 if self.shown else None
            self._show_samples()

    @property
    def _highlighted(self) -> Offer | None:
        return None if self._list.highlighted is None else self.shown[self._list.highlighted]

    async def action_move(self, action: str) -> None:
        await self._list.run_action(action)

    def action_complete(self) -> None:
        if offer := self._highlighted:
            self.box.value = offer.name
            self.box.action_end()

    def on_option_list_option_highlighted(self) -> None:
        self._show_samples()

    @work(exclusive=True)
    async def _show_samples(self) -> None:
        """Loading a large grammar must not hold up the next key."""
        self.samples.update("" if self.shown else _NOTHING)
        if (offer := self._highlighted) and offer.is_bundled:
            self.samples.update(as_text(await in_background(partial(_sample_lines, offer.name))))

    def on_input_submitted(self, event: Input.Submitted) -> None:
        event.stop()
        self._filter()
        self._open_highlighted()

    def on_option_list_option_selected(self) -> None:
        self._open_highlighted()

    def _open_highlighted(self) -> None:
        if (offer := self._highlighted) and offer.open:
            try:
                self.dismiss(offer.open())
            except (GapideError, OSError) as error:
                complain(self.app, error)
        else:
            self.action_complete()


def _row(offer: Offer) -> Text:
    """A long path loses its start, since its end tells files apart."""
    name = offer.name if len(offer.name) <= _LONGEST_NAME else "…" + offer.name[1 - _LONGEST_NAME :]
    return as_text([[Piece(f"{name:<22} ", "term"), Piece(offer.summary, "faint")]])


@cache
def _sample_lines(name: str) -> list[Line]:
    tests = open_grammar(bundled_files()[name]).expectations
    shown = [
        *[each for each in tests if each.parses != 0][: _MOST_SAMPLES - 1],
        *[each for each in tests if each.parses == 0][:1],
    ]
    marks = {True: Piece("✗ ", "error"), False: Piece("✓ ", "good")}
    return [[marks[each.parses == 0], Piece(each.sentence)] for each in shown]
