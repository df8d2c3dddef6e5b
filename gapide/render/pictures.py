"""An engine's own picture, laid out for the room that it has."""

from engines.core.search.pictures import Figure, ProcessMap, StreamRow
from gapide.render.lines import Line
from gapide.render.masters import master_lines
from gapide.render.processes import process_lines
from gapide.render.streams import stream_lines


def picture_lines(figure: Figure, width: int, height: int) -> list[Line]:
    if isinstance(figure, StreamRow):
        return stream_lines(figure, width, height)
    if isinstance(figure, ProcessMap):
        return process_lines(figure, width, height)
    return master_lines(figure, width, height)
