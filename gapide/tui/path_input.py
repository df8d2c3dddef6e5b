"""Completes a path as it is typed."""

from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.suggester import Suggester

from gapide.tui.inputs import LineInput
from gapide.workbench.paths import path_completions


class PathSuggester(Suggester):
    def __init__(self) -> None:
        super().__init__(use_cache=False, case_sensitive=True)

    async def get_suggestion(self, value: str) -> str | None:
        return next((path for path in path_completions(value) if path.isprintable()), None)


class PathInput(LineInput):
    """Tab takes the suggestion, as → does."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("tab", "complete", show=False)]

    def __init__(self, value: str) -> None:
        super().__init__(value)
        self.suggester = PathSuggester()

    async def action_complete(self) -> None:
        """The one on show may be a key behind."""
        self.value = await PathSuggester().get_suggestion(self.value) or self.value
        self.action_end()
