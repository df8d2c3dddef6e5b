"""What the controllers share."""

from gapide.tui.live_screen import LiveScreen


class Controller:
    def __init__(self, screen: LiveScreen) -> None:
        self.screen, self.session = screen, screen.session
