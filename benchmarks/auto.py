"""`auto` beside the fastest engine that gives its answer, on every bundled test and textbook grammar."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from pathlib import Path
from time import perf_counter

import textbook
from common import print_table, report

import gapide
from gapide.bundled import bundled_grammars
from gapide.workbench.loading import open_grammar

ENGINES = ("top-down", "chart", "sax", "shift-reduce", "rewrite")  # the others are never faster
FACTOR, ALLOWANCE = 1.5, 0.05


def cases() -> Iterator[tuple[str, str, list[str]]]:
    for name, path in bundled_grammars().items():
        yield name, Path(path).read_text("utf-8"), [each.sentence for each in open_grammar(name).expectations]
    for name, sentences in {
        "trees.pl": [textbook.for_trees(each) for each in (1, 8, 30)],
        "meanings.pl": [textbook.for_meanings(each) for each in (1, 9, 14)],
        "auto_hang_nullable.pl": ["x x"],
        "auto_discards.gg": ["c c b c b c c b c c a"],
        "xg_with_comma.xg": ["what you saw"],
    }.items():
        yield name, (textbook.FOLDER / name).read_text("utf-8"), sentences


def timed(
    text: str, sentence: str, engine: str, timeout: float, **settings: str
) -> tuple[float, gapide.Result]:
    """On a freshly loaded grammar, so that no engine gains from what another compiled."""
    runs = []
    for _ in range(2):
        grammar = gapide.loads(text)
        gc.collect()
        start = perf_counter()
        result = gapide.parse(grammar, sentence, engine=engine, timeout=timeout, settings=settings)
        runs.append(perf_counter() - start)
        if result.status in ("limit", "unsupported"):
            break
    return min(runs), result


def main() -> int:
    gc.freeze()
    table, missed = [], []
    for name, text, sentences in cases():
        pairs = []
        for sentence in sentences:
            ours, answer = timed(text, sentence, "auto", 10)
            peers = [timed(text, sentence, engine, ours + 0.01) for engine in ENGINES]
            peers.append(timed(text, sentence, "sax", ours + 0.01, gaps="any"))
            verdict = (answer.status, answer.count, answer.complete)
            equal = [
                seconds for seconds, peer in peers if (peer.status, peer.count, peer.complete) == verdict
            ]
            best = min([ours, *equal])
            pairs.append((ours, best))
            missed += [f"{name}: {sentence[:40]}"] * (ours > FACTOR * best + ALLOWANCE)
        ours, best = max(pairs, key=lambda pair: pair[0] - FACTOR * pair[1])
        table.append([name, len(sentences), f"{ours * 1000:.1f}", f"{best * 1000:.1f}"])
    print_table(["grammar", "sentences", "auto at its worst, ms", "the best engine there, ms"], table)
    claim = f"auto takes at most {FACTOR} times the best engine plus {ALLOWANCE * 1000:.0f} ms"
    return report([(not missed, "; not on ".join([claim, *missed]))])


if __name__ == "__main__":
    raise SystemExit(main())
