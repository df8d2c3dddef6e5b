"""What the controllers share."""

from __future__ import annotations

from gapide.tui.live_screen import LiveScreen


class Controller:
    def __init__(self, screen: LiveScreen) -> None:
        self.screen, self.session = screen, screen.session
