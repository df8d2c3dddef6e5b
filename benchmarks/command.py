"""The whole command: its start-up beside bare Python, a long sentence, and goals that never end."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path
from time import perf_counter

from common import best_seconds, print_table, report

GAPIDE = str(Path(sys.executable).with_name("gapide"))
RIGHT_RECURSIVE = "s --> [a], s.\ns --> [a]."
RUNS = (
    ("20,000 words, top-down", RIGHT_RECURSIVE, "top-down", 20_000, "accepted"),
    ("20,000 words, shift-reduce", RIGHT_RECURSIVE, "shift-reduce", 20_000, "accepted"),
    ("20,000 words, rewrite", RIGHT_RECURSIVE, "rewrite", 20_000, "accepted"),
    ("an endless goal", "s --> [a], {loop}.\nloop :- loop.", "top-down", 1, "limit"),
    ("a growing term", "s --> [a], {grow([])}.\ngrow(L) :- grow([x|L]).", "top-down", 1, "limit"),
    ("a growing stack", "s --> [a], {deep}.\ndeep :- deep, deep.\ndeep.", "top-down", 1, "limit"),
    ("a growing database", "s --> [a], {between(1, inf, N), assertz(p(N)), fail}.", "top-down", 1, "limit"),
)


def measured(text: str, engine: str, length: int) -> tuple[str, float, float]:
    """The status, the seconds and the peak megabytes of one `gapide parse`, with the default budgets."""
    with tempfile.TemporaryDirectory() as folder:
        grammar, sentence = Path(folder, "grammar.gg"), Path(folder, "sentence.txt")
        grammar.write_text(text)
        sentence.write_text("a " * length)
        command = [
            GAPIDE,
            "parse",
            str(grammar),
            "--file",
            str(sentence),
            "--engine",
            engine,
            "--format",
            "json",
        ]
        start = perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.PIPE)
        assert process.stdout
        status = json.loads(process.stdout.read())["status"]
        usage = os.wait4(process.pid, 0)[2]
    return status, perf_counter() - start, usage.ru_maxrss / 1024


def main() -> int:
    # An installed package has compiled bytecode, so let a checkout keep its own.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    run = partial(subprocess.run, check=True, stdout=subprocess.DEVNULL, env=environment)
    commands = ([sys.executable, "-c", "pass"], [GAPIDE, "parse", "agreement", "every dog chases a cat"])
    rounds = [[best_seconds(partial(run, command), 1) for command in commands] for _ in range(40)]  # in turns
    bare, ours = map(min, zip(*rounds, strict=True))
    print_table(
        ["gapide parse, ms", "bare Python, ms", "ratio"],
        [[f"{ours * 1000:.0f}", f"{bare * 1000:.0f}", f"{ours / bare:.1f}"]],
    )
    table, claims = [], [(ours <= 8 * bare, "start-up is within 8 times bare Python")]
    for name, text, engine, length, expected in RUNS:
        status, seconds, megabytes = measured(text, engine, length)
        table.append([name, status, f"{seconds:.1f}", f"{megabytes:,.0f}"])
        claims.append(
            (
                status == expected and seconds < 30.5 and megabytes < 2048,
                f"{name}: {expected}, in time, under 2 GB",
            )
        )
    print_table(["run", "status", "seconds", "peak MB"], table)
    return report(claims)


if __name__ == "__main__":
    raise SystemExit(main())
