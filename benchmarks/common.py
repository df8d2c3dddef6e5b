"""Timing and reporting for the benchmarks."""

from __future__ import annotations

import gc
from collections.abc import Callable, Sequence
from time import perf_counter


def best_seconds(work: Callable[[], object], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        gc.collect()
        start = perf_counter()
        work()
        times.append(perf_counter() - start)
    return min(times)


def print_table(header: Sequence[object], rows: Sequence[Sequence[object]]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print(f"| {' | '.join(map(str, row))} |")
    print()


def report(claims: Sequence[tuple[bool, str]]) -> int:
    """Print whether each target holds, and give the exit code."""
    for holds, claim in claims:
        print(f"{'holds' if holds else 'MISSED'}: {claim}")
    return int(not all(holds for holds, _ in claims))
