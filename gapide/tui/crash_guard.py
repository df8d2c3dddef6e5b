"""Keeps a bug in one handler or one view from ending the IDE."""

from __future__ import annotations

from typing import TYPE_CHECKING

from textual.geometry import Region
from textual.message import Message
from textual.strip import Strip

if TYPE_CHECKING:
    from textual.message_pump import MessagePump as _Pump
    from textual.widget import Widget as _Widget
else:  # Textual takes styles and handlers from every base class of its own
    _Pump = _Widget = object


class GuardedHandlers(_Pump):
    """Textual would report the exception too, but then stop this queue of messages for good."""

    async def _dispatch_message(self, message: Message) -> None:
        try:
            await super()._dispatch_message(message)
        except Exception as error:
            self.app._handle_exception(error)


class Guarded(GuardedHandlers, _Widget):
    """A widget that cannot be drawn stays blank, so that the rest of the screen still is."""

    def render_lines(self, crop: Region) -> list[Strip]:
        try:
            return super().render_lines(crop)
        except Exception as error:
            self.app._handle_exception(error)
            return [Strip.blank(crop.width)] * crop.height
