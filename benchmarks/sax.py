"""The SAX paper's Table 1: words, parses and time for its eight sentences, on the bundled English grammar."""

from __future__ import annotations

import subprocess
import tempfile
from pathlib import Path

from common import best_seconds, print_table, report

import gapide
from engines.core.logic.terms import make_list
from engines.sax.translator.program_text import lone_term
from gapide.cli.main import main as command

FIRST_SAMPLE, SAMPLES, REPEATS = "He explains", 8, 7


def milliseconds(sentence: str, predict: bool) -> tuple[float, gapide.Result]:
    """Each run has a freshly loaded grammar that has parsed one short sentence, and so is compiled."""
    results, times = [], []
    for _ in range(REPEATS):
        grammar, settings = gapide.load("english"), {"predict": predict}
        gapide.parse(grammar, "she sleeps", engine="sax", settings=settings)

        def parse(grammar: gapide.Grammar = grammar, settings: dict[str, bool] = settings) -> None:
            results.append(gapide.parse(grammar, sentence, engine="sax", settings=settings, max_parses=100))

        times.append(best_seconds(parse, repeats=1))
    return 1000 * min(times), results[0]


def translated_milliseconds(sentences: list[list[str | int | float]]) -> list[float]:
    listed = lone_term(make_list([make_list(words) for words in sentences]))
    once = "(get_time(A), count(Words, _), get_time(B), T is 1000 * (B - A))"
    best = f"aggregate_all(min(T), (between(1, {REPEATS}, _), {once}), Best)"
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder, "english.pl"))
        command(["translate", "english", "--output", path])
        goal = f"forall(member(Words, {listed}), ({best}, print(Best), nl))"
        return list(
            map(float, subprocess.check_output(["swipl", "-q", "-g", goal, "-t", "halt", path]).split())
        )


def main() -> int:
    tests = [each.sentence for each in gapide.load("english")._loaded.expectations]
    first = next(at for at, sentence in enumerate(tests) if sentence.startswith(FIRST_SAMPLE))
    sentences = tests[first : first + SAMPLES]
    predicted = [milliseconds(sentence, True) for sentence in sentences]
    blind = [milliseconds(sentence, False)[0] for sentence in sentences]
    peer = translated_milliseconds([result.tokens for _, result in predicted])
    rows = [
        [
            number,
            len(result.tokens),
            result.count,
            f"{ours:.0f}",
            f"{without:.0f}",
            f"{theirs:.1f}",
            f"{ours / theirs:.1f}",
        ]
        for number, ((ours, result), without, theirs) in enumerate(
            zip(predicted, blind, peer, strict=True), 1
        )
    ]
    print_table(
        ["sentence", "words", "parses", "ms", "without prediction", "translated, in SWI-Prolog", "ratio"],
        rows,
    )
    return report([(all(ours < 50 for ours, _ in predicted), "each takes under 50 ms with prediction")])


if __name__ == "__main__":
    raise SystemExit(main())
