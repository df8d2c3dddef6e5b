"""A row of words, and lanes for whatever spans them: a chart's arcs, or processes."""

from collections.abc import Callable
from itertools import accumulate

from gapide.render.lines import Canvas, Piece, cell_width, fitted, printable

_WIDEST_WORD, _MOST_STRETCH = 16, 16
_LAST_POSITION_WIDTH = 7


class Ruler:
    """The columns of the positions between words that fit the width, up to `centre` and just beyond it."""

    def __init__(
        self, length: int, word: Callable[[int], str], centre: int, width: int, narrowest_word: int
    ) -> None:
        self._narrowest_word = narrowest_word
        reach = width // narrowest_word
        near = range(max(0, centre - reach), min(length, centre + reach))
        room = width - _LAST_POSITION_WIDTH
        self._words = {at: fitted(printable(word(at)), min(_WIDEST_WORD, room - 6)) for at in near}
        sizes = {
            at: max(narrowest_word, cell_width(f"v{at + 1} {text} ")) for at, text in self._words.items()
        }
        while sum(sizes.values()) > room and len(sizes) > 1:
            del sizes[max(sizes) if max(sizes) > centre else min(sizes)]
        stretch = min(_MOST_STRETCH, (room - sum(sizes.values())) // len(sizes)) if sizes else 0
        self.first = min(sizes, default=0)
        self.last = self.first + len(sizes)
        self._columns = [0, *accumulate(size + max(0, stretch) for size in sizes.values())]

    def shows(self, start: int, end: int) -> bool:
        return self.first <= start <= self.last if start == end else start < self.last and end > self.first

    def column(self, position: int) -> int:
        return self._columns[max(self.first, min(self.last, position)) - self.first]

    def cells(self, start: int, end: int) -> tuple[int, int]:
        """What spans no word still takes some room."""
        left = self.column(start)
        least = self._narrowest_word if start < self.last else _LAST_POSITION_WIDTH
        return left, max(self.column(end), left + least - 1)

    def ends(self, start: int, end: int, usual: str) -> str:
        """What runs out of the picture ends in an arrow."""
        return ("◀" if start < self.first else usual[0]) + ("▶" if end > self.last else usual[1])

    def draw(
        self, canvas: Canvas, row: int, position: Callable[[int], Piece], word_style: Callable[[int], str]
    ) -> None:
        for at, column in enumerate(self._columns, self.first):
            canvas.put(row, column, *(name := position(at)))
            if at < self.last:
                word, after = self._words[at], column + len(name.text)
                canvas.put(row, (after + self.column(at + 1) - cell_width(word)) // 2, word, word_style(at))


class Lanes:
    """Rows in which nothing overlaps."""

    def __init__(self) -> None:
        self._taken: list[int] = []  # a bit for each cell

    def __len__(self) -> int:
        return len(self._taken)

    def place(self, left: int, right: int, most: int) -> int | None:
        """The first lane with these cells free. A new one is opened unless there are `most` already."""
        cells = (1 << max(left, right)) - (1 << left)
        for number, lane in enumerate(self._taken):
            if not lane & cells:
                self._taken[number] |= cells
                return number
        if len(self) >= most:
            return None
        self._taken.append(cells)
        return len(self) - 1


def bar(label: str, width: int, stroke: str, ends: str) -> str:
    spare = width - 2 - cell_width(label)
    return ends[0] + stroke * (spare // 2) + label + stroke * (spare - spare // 2) + ends[1]
