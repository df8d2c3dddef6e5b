"""The bundled `questions`: top-down beside Pereira's translation in SWI-Prolog, finding all parses."""

from __future__ import annotations

import subprocess
from pathlib import Path
from statistics import median

from common import best_seconds, print_table, report

import gapide
from gapide.workbench.loading import open_grammar

ROOT = Path(__file__).resolve().parent.parent
ROUNDS = 5


def quoted(word: object) -> str:
    return str(word) if isinstance(word, int) else "'" + str(word).replace("'", "''") + "'"


def swipl(sentences: list[list[object]]) -> list[tuple[int, float]]:
    """Each count, and the time of one search out of twenty."""
    lists = ", ".join(f"[{', '.join(map(quoted, words))}]" for words in sentences)
    goal = f"""
        load_files('{ROOT}/tests/data/pereira.pl', []),
        load_files('{ROOT}/grammars/questions.gg', []), xg_compile,
        forall(member(Words, [{lists}]), (
            Count = aggregate_all(count, xg_parse(sentence(_), Words), N), call(Count),
            get_time(A), forall(between(1, 20, _), Count), get_time(B), T is (B - A) / 20,
            format("~w ~w~n", [N, T])))
    """
    printed = subprocess.check_output(
        ["swipl", "-q", "-g", goal, "-t", "halt"], text=True, stderr=subprocess.DEVNULL
    )
    return [(int(count), float(seconds)) for count, seconds in map(str.split, printed.splitlines())]


def main() -> int:
    grammar = gapide.load("questions")
    tests = open_grammar("questions").expectations
    sentences = [gapide.parse(grammar, each.sentence).tokens for each in tests]
    ours, theirs = [float("inf")] * len(tests), [float("inf")] * len(tests)
    for _ in range(ROUNDS):  # in turns
        for at, (words, (count, seconds)) in enumerate(zip(sentences, swipl(sentences), strict=True)):

            def parse(words: list[object] = words, count: int = count) -> None:
                assert gapide.parse(grammar, words, engine="top-down").count == count

            ours[at], theirs[at] = min(ours[at], best_seconds(parse, 1)), min(theirs[at], seconds)
    ratios = [one / other for one, other in zip(ours, theirs, strict=True)]
    longest = max(range(len(tests)), key=theirs.__getitem__)
    rows = [
        (f"all {len(tests)} tests", sum(ours), sum(theirs)),
        ("the longest search", ours[longest], theirs[longest]),
    ]
    print_table(
        ["sentences", "gapide, ms", "SWI-Prolog, ms", "ratio"],
        [
            [name, f"{one * 1000:.1f}", f"{other * 1000:.2f}", f"{one / other:.1f}"]
            for name, one, other in rows
        ],
    )
    print(f"One sentence's ratio has a median of {median(ratios):.1f}, and is at most {max(ratios):.1f}.\n")
    return report([(sum(ours) <= 25 * sum(theirs), "top-down is within 25 times Pereira's translation")])


if __name__ == "__main__":
    raise SystemExit(main())
