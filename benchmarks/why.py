"""How long `gapide why` takes on the two large bundled grammars and on ATIS, beside `gapide parse`."""

from __future__ import annotations

import subprocess
import sys
from functools import partial
from pathlib import Path
from statistics import median

from common import best_seconds, print_table, report

from engines.core.files import read_file
from gapide.workbench.loading import open_grammar
from gapide.workbench.testing import counted_cases, own_cases

GAPIDE = str(Path(sys.executable).with_name("gapide"))


def seconds(command: str, grammar: str, sentence: str) -> float:
    return best_seconds(partial(subprocess.run, [GAPIDE, command, grammar, sentence], capture_output=True), 2)


def main(folder: str) -> int:
    atis, counts = str(Path(folder, "atis.cfg")), str(Path(folder, "atis_sentences.txt"))
    suites = {
        "english": own_cases(open_grammar("english")),
        "questions": own_cases(open_grammar("questions")),
        "ATIS": counted_cases(atis, read_file(counts), counts),
    }
    table, claims = [], []
    for name, cases in suites.items():
        parsing = median(
            seconds("parse", each.grammar, each.sentence) for each in cases[:20] if each.parses != 0
        )
        for verdict in ("rejected", "accepted"):
            chosen = [each for each in cases if (each.parses == 0) == (verdict == "rejected")]
            times = [seconds("why", each.grammar, each.sentence) for each in chosen]
            figures = [f"{median(times):.2f}", f"{max(times):.2f}", f"{median(times) / parsing:.1f}"]
            table.append([name, f"{len(times)} {verdict}", *figures])
            claims.append((max(times) < 1, f"{name}, {verdict}: every answer in under 1 s"))
    print_table(["grammar", "sentences", "median, s", "slowest, s", "median over parse"], table)
    return report(claims)


if __name__ == "__main__":
    raise SystemExit(main(sys.argv[1]) if sys.argv[1:] else "give the folder that holds atis.cfg")
