"""How long the IDE takes to answer a key in a chart of over 100,000 edges, beside a chart of a few."""

from __future__ import annotations

import asyncio
from collections.abc import Callable
from time import perf_counter

from common import print_table, report

from engines.files import TextFile
from engines.run import Options
from gapide.tui.app import Ide
from gapide.workbench.document import Document

GRAMMAR = "s --> s, [a] ; [a].\n" + "".join(f"t{number} --> s, [b].\n" for number in range(40))
KEYS = ("f7", "f8", "up", "pageup")


async def until(condition: Callable[[], object]) -> None:
    while not condition():
        await asyncio.sleep(0.002)


async def measure(length: int) -> tuple[int, list[float]]:
    """The edges, and for each key the longest of nine times until its effect is drawn."""
    app = Ide(Document("large.gg", None, TextFile(GRAMMAR)), "a " * length, Options("chart", timeout=300))
    async with app.run_test(size=(140, 45)) as pilot:
        await until(lambda: app.workspace and app.workspace.attempt.result)
        assert app.workspace
        edges, debugger = app.workspace.chart.edges, app.workspace.attempt.debugger
        await pilot.press("f5")
        await until(lambda: edges.chart)
        assert edges.chart and debugger
        size, longest = edges.chart.size, []
        for key in KEYS:
            await pilot.press(*["c"] * (key == "up"))
            times = []
            for _ in range(9):
                before, start = (edges.chart, edges.selected), perf_counter()
                app.simulate_key(key)
                await until(lambda before=before: (edges.chart, edges.selected) != before)
                await app.screen.wait_for_refresh()
                times.append(perf_counter() - start)
            longest.append(max(times))
    return size, longest


def main() -> int:
    runs = [asyncio.run(measure(length)) for length in (5, 70)]
    print_table(
        ["edges", *(f"{key}, ms" for key in KEYS)],
        [[f"{size:,}", *(f"{each * 1000:.0f}" for each in times)] for size, times in runs],
    )
    (_, small), (size, large) = runs
    slowdown = max(big / little for big, little in zip(large, small, strict=True))
    return report(
        [
            (
                size > 100_000 and slowdown < 3,
                f"a key takes at most {slowdown:.1f} times as long in the large chart",
            )
        ]
    )


if __name__ == "__main__":
    raise SystemExit(main())
