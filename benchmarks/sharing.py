"""Grammars whose arguments build trees and meanings: whole commands beside SWI-Prolog's tabling."""

from __future__ import annotations

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from time import perf_counter
from typing import Any

import textbook
from common import best_seconds, print_table, report

import gapide
from gapide.workbench.loading import open_grammar

TREES, MEANINGS, BETA = (textbook.FOLDER / name for name in ("trees.pl", "meanings.pl", "beta.pl"))
LONG = "s(s(W, T)) --> w(W), s(T).\ns(s(W)) --> w(W).\nw(w(a)) --> [a].\n"


def ours(path: Path, sentence: str, *flags: str, repeats: int = 3) -> tuple[float, dict[str, Any]]:
    command = [sys.executable, "-m", "gapide", "parse", str(path), sentence, "--format", "json", *flags]
    printed: list[bytes] = []
    seconds = best_seconds(
        lambda: printed.append(subprocess.run(command, capture_output=True).stdout), repeats
    )
    return seconds, json.loads(printed[-1])


def tabling(path: Path, sentence: str, folder: str) -> tuple[float, int]:
    text = path.read_text("utf-8")
    heads = open_grammar(str(path)).rules_by_head
    main = f"main :- aggregate_all(count, phrase(s(_), [{', '.join(sentence.split())}]), N), write(N)."
    peer = Path(folder, "peer.pl")
    peer.write_text("".join(f":- table {name}//{arity}.\n" for name, arity in heads) + text + main)
    command, printed = ["swipl", "-q", "-g", "main", "-t", "halt", str(peer)], list[bytes]()
    return best_seconds(lambda: printed.append(subprocess.check_output(command)), 2), int(printed[-1])


def slowest_test(name: str, engine: str) -> float:
    grammar, times = gapide.load(name), []
    for test in open_grammar(name).expectations:
        start = perf_counter()
        result = gapide.parse(grammar, test.sentence, engine=engine)
        times.append(perf_counter() - start)
        assert (result.count, result.complete) == (test.parses, True), test.sentence
    return max(times)


def main() -> int:
    rows, claims = [], []
    with tempfile.TemporaryDirectory() as folder:
        for job, path, sentence, most in (
            ("trees, 10 phrases", TREES, textbook.for_trees(10), 0.1),
            ("meanings, 9 phrases", MEANINGS, textbook.for_meanings(9), 15),
        ):
            (seconds, result), (theirs, count) = ours(path, sentence), tabling(path, sentence, folder)
            rows.append([job, result["engine"], f"{count:,}", f"{seconds:.2f}", f"{theirs:.2f}"])
            holds = result["count"] == count and seconds <= most * theirs
            claims.append((holds, f"{job}: {seconds / theirs:.2f} times the time of tabling, at most {most}"))
        Path(folder, "long.pl").write_text(LONG)
        jobs = [
            ("trees, 30 phrases", TREES, textbook.for_trees(30), each, 1) for each in ("chart", "sax", "pax")
        ]
        jobs += [
            ("meanings, 14 phrases", MEANINGS, textbook.for_meanings(14), each, 1)
            for each in ("chart", "sax")
        ]
        jobs.append(("a tree of 20,000 words", Path(folder, "long.pl"), "a " * 20_000, "chart", 30))
        for job, path, sentence, engine, most in jobs:
            seconds, result = ours(path, sentence, "--engine", engine, repeats=3 if most == 1 else 1)
            rows.append([job, engine, f"{result['count']:,}", f"{seconds:.2f}", ""])
            claims.append((result["complete"] and seconds < most, f"{job}, {engine}: under {most} s"))
    seconds, result = ours(BETA, textbook.for_meanings(14), "--timeout", "2", repeats=1)
    rows.append(
        [
            "beta reduction, 14 phrases, stopped at 2 s",
            result["engine"],
            result["count"],
            f"{seconds:.2f}",
            "",
        ]
    )
    claims.append((len(result["parses"]) == 10, "a search that is stopped keeps its first ten parses"))
    print_table(["job", "engine", "parses", "gapide, s", "SWI-Prolog's tabling, s"], rows)
    for engine, most in (("top-down", 2), ("sdcg", 30)):
        seconds = slowest_test("english", engine)
        claims.append(
            (seconds < most, f"the slowest test of english takes {seconds:.2f} s on {engine}, under {most}")
        )
    return report(claims)


if __name__ == "__main__":
    raise SystemExit(main())
