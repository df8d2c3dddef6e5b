"""Keys are handled strictly in the order in which they were typed.

Textual gives each widget its own queue, so in a burst of keys a shortcut or a change of focus can
overtake the text before it. A save would then miss that text.
"""

import asyncio
from contextlib import suppress

from textual import events
from textual.app import App
from textual.command import CommandPalette
from textual.message_pump import MessagePump
from textual.widgets import Input, TextArea

_SECONDS_FOR_A_CLOSING_WIDGET = 0.5
_SECONDS_BETWEEN_LOOKS = 0.01


class OrderedKeysApp(App[None]):
    """`letters_typed` counts those that went to no text field, since the last key that edits no text."""

    letters_typed = 0

    def __init__(self) -> None:
        super().__init__()
        self._typed: asyncio.Queue[events.Event] = asyncio.Queue()
        self._released: events.Event | None = None

    def on_load(self) -> None:
        self.run_worker(self._release_keys())

    async def on_event(self, event: events.Event) -> None:
        is_typed = isinstance(event, (events.Key, events.Paste)) and not event.is_forwarded
        if isinstance(event, events.MouseDown):
            self.letters_typed = 0
        if is_typed and event is not self._released:
            self._typed.put_nowait(event)
        elif self.screen_stack or not is_typed:  # a key may be released just as the app closes
            await super().on_event(event)

    async def _release_keys(self) -> None:
        while True:
            self._released = await self._typed.get()
            if not self.screen_stack:
                continue
            if isinstance(self.screen, CommandPalette) and getattr(self._released, "key", "") == "enter":
                await self._finish_searching()
            if isinstance(self._released, events.Key):
                self._count_letter(self._released)
            route = (self.focused or self.screen).ancestors_with_self
            self.post_message(self._released)
            # The key goes down to the widget and bubbles up. A binding may then ask for a change of focus.
            for handler in (self, *route, self):
                await _drained(handler)

    def _count_letter(self, key: events.Key) -> None:
        if key.is_printable:
            self.letters_typed += not isinstance(self.focused, (Input, TextArea))
        elif key.key not in ("enter", "backspace", "delete", "left", "right", "home", "end"):
            self.letters_typed = 0

    async def _finish_searching(self) -> None:
        """Otherwise Enter would run a match for only the start of what was typed."""
        await _drained(self.screen)
        while any(worker.node is self.screen and not worker.is_finished for worker in self.workers):
            await asyncio.sleep(_SECONDS_BETWEEN_LOOKS)


async def _drained(handler: MessagePump) -> None:
    reached = asyncio.Event()
    if handler.call_later(reached.set):
        with suppress(TimeoutError):
            await asyncio.wait_for(reached.wait(), _SECONDS_FOR_A_CLOSING_WIDGET)
