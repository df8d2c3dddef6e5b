"""Tables 4-1 and 4-2 of Popowich (1985): the time for all parses as sentences grow."""

from __future__ import annotations

import math

from common import best_seconds, print_table, report

import gapide

SIZES = (1, 5, 10, 15, 20, 25, 30)
# The paper's seconds for all parses, on a Sun workstation running C-Prolog, at n = 5 and n = 15.
ROWS = (
    ("cross_serial", "top-down", "abcd", (6.3, 420)),
    ("cross_serial_cut", "top-down", "abcd", (0.7, 3.6)),
    ("cross_serial_commit", "shift-reduce", "abcd", (1.5, 8.7)),
    ("anbncn_cut", "top-down", "abc", (0.3, 1.7)),
    ("anbncn_unrestricted", "shift-reduce", "abc", (0.7, 4.5)),
)


def seconds(name: str, engine: str, letters: str, size: int, repeats: int) -> float:
    grammar, words = gapide.load(name), [letter for letter in letters for _ in range(size)]

    def parse() -> None:
        result = gapide.parse(grammar, words, engine=engine, timeout=120)
        assert (result.status, result.count) == ("accepted", 1), result.notes

    return best_seconds(parse, repeats)


def main() -> int:
    table, claims = [], []
    for name, engine, letters, paper in ROWS:
        has_cuts = name != "cross_serial"
        times = {size: seconds(name, engine, letters, size, 7 if has_cuts else 2) for size in SIZES}
        if has_cuts:
            times[300] = seconds(name, engine, letters, 300, 3)
            exponent = math.log10(times[300] / times[30])
            claims.append((times[30] < 0.05, f"{name} at n=30 is under 50 ms"))
            claims.append((exponent <= 2, f"{name} grows as n^{exponent:.2f} from n=30 to n=300"))
        else:
            claims.append((times[30] < 10, f"{name} at n=30 is under 10 s"))
        shown = [f"{times[size] * 1000:,.1f}" if size in times else "" for size in (*SIZES, 300)]
        table.append([name, engine, *shown, f"{times[15] / times[5]:.1f}", f"{paper[1] / paper[0]:.1f}"])
    print("Milliseconds for all parses, and their ratio between n=15 and n=5 here and in the paper.\n")
    print_table(["grammar", "engine", *(f"n={size}" for size in (*SIZES, 300)), "15/5", "paper"], table)
    return report(claims)


if __name__ == "__main__":
    raise SystemExit(main())
