"""Choosing the pane and the colours, and getting help."""

from textual.widget import Widget

from gapide.theming import choose_theme, theme_files
from gapide.tui.colours import apply_theme
from gapide.tui.controller import Controller
from gapide.tui.dialogs import Help


class Viewing(Controller):
    def sentence(self, argument: str) -> None:
        self.screen.sentence.focus()
        self.screen.sentence.select_all()

    def result(self, argument: str) -> None:
        self.screen.panes.focus(self.screen.results)

    def stack(self, argument: str) -> None:
        self._visit(self.screen.stack)

    def tree_so_far(self, argument: str) -> None:
        self._visit(self.screen.partial)

    def _visit(self, pane: Widget) -> None:
        """Asking again goes back to the steps."""
        self.screen.panes.focus(self.screen.steps if pane.has_focus else pane)

    def edges(self, argument: str) -> None:
        if (edges := self.screen.chart.edges).chart:
            self.screen.panes.focus(edges)
            edges.action_move(0)

    def notation(self, argument: str) -> None:
        self.screen.chart.switch_notation()
        self.screen.panes.show_step()

    def zoom(self, argument: str) -> None:
        screen = self.screen
        screen.panes.is_zoomed = not screen.panes.is_zoomed
        is_charting = screen.chart.edges.chart and screen.steps.has_focus
        is_in_a_pane = screen.focused and screen.query_one("#panes") in screen.focused.ancestors
        pane = screen.focused if screen.focused and is_in_a_pane else screen.steps
        screen.panes.focus(screen.chart.edges if is_charting else pane)

    async def theme(self, argument: str) -> None:
        if name := argument or await self.screen.choose("Theme", list(theme_files())):
            apply_theme(self.screen.app, choose_theme(name))
            self.screen.editor.take_colours()
            self.screen.panes.show(again=True)

    def help(self, argument: str) -> None:
        self.screen.app.push_screen(Help())

    def palette(self, argument: str) -> None:
        self.screen.app.action_command_palette()
