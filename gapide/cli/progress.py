"""A progress bar on standard error."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from gapide.render.lines import fitted, printable

T = TypeVar("T")
_WIDEST_LABEL = 40


def with_progress(items: Iterable[T], labels: Sequence[str]) -> Iterator[T]:
    """Each label shows while its item is being made. Off a terminal there is no bar."""
    if not (labels and sys.stderr.isatty()):
        yield from items
        return
    from rich.console import Console  # slow to import
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeRemainingColumn

    shown = [fitted(printable(each), _WIDEST_LABEL) for each in labels]
    label = TextColumn("{task.description}", markup=False)
    columns = (BarColumn(24), MofNCompleteColumn(), TimeRemainingColumn(), label)
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(shown[0], total=len(shown))
        for done, item in enumerate(items, 1):
            bar.update(task, completed=done, description=shown[min(done, len(shown) - 1)])
            yield item
