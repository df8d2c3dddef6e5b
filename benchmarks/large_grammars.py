"""chart and sax on ATIS and Alvey, beside NLTK and SWI-Prolog's tabling, and a large generated file.

usage: large_grammars.py FOLDER    (with atis.cfg, alvey.fcfg and their *_sentences.txt, from NLTK's data)
"""

from __future__ import annotations

import gc
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from statistics import median
from time import perf_counter

import nltk
import textbook
from common import best_seconds, print_table, report

import gapide
from engines.core.files import read_file
from engines.core.logic.writer import quote
from gapide.workbench.testing import counted_cases

ALVEY_SENTENCES = 59
TURNS = 14
Counted = Sequence[tuple[int | None, list[str]]]


def sentences(path: Path) -> Counted:
    return [
        (case.parses, case.sentence.split()) for case in counted_cases("", read_file(str(path)), path.name)
    ]


def ours(path: Path, rows: Counted, engine: str = "chart") -> tuple[float, list[int]]:
    """It loads the grammar anew, untimed, so that nothing is remembered."""
    grammar = gapide.load(path)
    gc.collect()
    start = perf_counter()
    counts = [gapide.parse(grammar, words, engine=engine, max_parses=0).count for _, words in rows]
    return perf_counter() - start, counts


def in_turns(path: Path, rows: Counted, peer: nltk.ChartParser, engine: str = "chart") -> tuple[float, float]:
    """Our median, and NLTK's time. Its one run is spread between ours, so both meet the same machine."""
    turns = [(ours(path, rows, engine)[0], nltk_seconds(peer, rows[at::TURNS])) for at in range(TURNS)]
    return median(mine for mine, _ in turns), sum(theirs for _, theirs in turns)


def nltk_seconds(parser: nltk.ChartParser, rows: Counted) -> float:
    """The time to fill the chart only. To count, NLTK would have to list the trees as well."""
    start = perf_counter()
    for _, words in rows:
        try:
            parser.chart_parse(words)
        except ValueError:  # a word that the grammar lacks
            continue
    return perf_counter() - start


def swipl_seconds(grammar: nltk.CFG, rows: Counted) -> float:
    """Recognition only, with every nonterminal tabled. Positions stand for word lists, which is faster."""

    def text(symbol: object) -> str:
        return "word({})".format(quote(symbol, "'")) if isinstance(symbol, str) else quote(f"n_{symbol}", "'")

    rules = sorted(grammar.productions(), key=lambda rule: str(rule.lhs()))
    lines = [f":- table {text(head)}//0." for head in dict.fromkeys(rule.lhs() for rule in rules)]
    lines += [f"{text(rule.lhs())} --> {', '.join(map(text, rule.rhs()))}." for rule in rules]
    lines += [f"sentence([{', '.join(quote(word, chr(39)) for word in words)}])." for _, words in rows]
    lines.append(f"""
        :- dynamic word/3.
        parses(Ws) :-
            abolish_all_tables, retractall(word(_, _, _)),
            forall(nth1(J, Ws, W), (I is J - 1, assertz(word(W, I, J)))),
            length(Ws, N), {text(grammar.start())}(0, N), !.
        main :- get_time(A), findall(x, (sentence(Ws), parses(Ws)), Xs), get_time(B),
            length(Xs, N), T is B - A, format("~w ~w", [N, T]).""")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "peer.pl")
        path.write_text("\n".join(lines))
        command = ["swipl", "-q", "-g", "main", "-t", "halt", str(path)]
        accepted, seconds = subprocess.check_output(command, stderr=subprocess.DEVNULL).split()
    assert int(accepted) == sum(bool(count) for count, _ in rows)
    return float(seconds)


def peak_megabytes(folder: Path) -> float:
    """Of a whole `gapide test`, measured by itself: a child's peak can start from this process's size."""
    script = (
        "import sys; from gapide.cli.main import main; main(sys.argv[1:]);"
        "print([line.split()[1] for line in open('/proc/self/status') if 'VmHWM' in line][0])"
    )
    arguments = ["test", str(folder / "atis.cfg"), "--file", str(folder / "atis_sentences.txt")]
    return int(subprocess.check_output([sys.executable, "-c", script, *arguments]).split()[-1]) / 1024


def whole_runs() -> tuple[float, float]:
    """Each command loads a large file, and counts the parses of 160 sentences."""
    text, sentences = textbook.large_cfg()
    script = """if True:
        import nltk
        parser = nltk.LeftCornerChartParser(nltk.CFG.fromstring(open("large.cfg").read()), max_time=None)
        for line in open("sentences.txt"):
            print(sum(1 for _ in parser.parse(line.split())))
    """
    ours = [
        "-m",
        "gapide",
        "parse",
        "large.cfg",
        "--file",
        "sentences.txt",
        "--max-parses",
        "0",
        "--format",
        "json",
    ]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "large.cfg").write_text(text)
        Path(folder, "sentences.txt").write_text("\n".join(sentences))
        printed: list[list[str]] = []

        def run(*arguments: str) -> None:
            done = subprocess.run([sys.executable, *arguments], cwd=folder, capture_output=True, text=True)
            printed.append(done.stdout.splitlines())

        turns = [[best_seconds(partial(run, *each), 1) for each in (ours, ["-c", script])] for _ in range(7)]
    assert [json.loads(line)["count"] for line in printed[0]] == list(map(int, printed[-1]))
    return median(each[0] for each in turns), median(each[1] for each in turns)


def main() -> int:
    folder = Path(sys.argv[1] if sys.argv[1:] else os.environ.get("GAPIDE_NLTK_GRAMMARS", "missing"))
    if not folder.is_dir():
        print(f"Skipped. {__doc__}")
        return 0
    atis, alvey = sentences(folder / "atis_sentences.txt"), sentences(folder / "alvey_sentences.txt")
    plain = nltk.CFG.fromstring(read_file(str(folder / "atis.cfg")).text)
    features = nltk.grammar.FeatureGrammar.fromstring(read_file(str(folder / "alvey.fcfg")).text)
    atis_counts, sax_counts = (ours(folder / "atis.cfg", atis, engine)[1] for engine in ("chart", "sax"))
    on_atis = partial(in_turns, folder / "atis.cfg", atis, nltk.LeftCornerChartParser(plain, max_time=None))
    by_chart = on_atis()
    feature_parser = nltk.FeatureChartParser(features, max_time=None)
    on_alvey = in_turns(folder / "alvey.fcfg", alvey[:ALVEY_SENTENCES], feature_parser)
    comparisons = [
        ("ATIS", "NLTK LeftCornerChartParser", *by_chart, 70),
        ("ATIS, by sax", "NLTK LeftCornerChartParser", *on_atis("sax"), 10),
        ("ATIS", "SWI-Prolog tabling", by_chart[0], swipl_seconds(plain, atis), 10),
        ("Alvey, first 59", "NLTK FeatureChartParser", *on_alvey, 10),
        ("29,000 rules, whole command", "NLTK's whole run", *whole_runs(), 8),
    ]
    rows = [
        [job, peer, f"{mine:.2f}", f"{theirs:.1f}", f"{theirs / mine:.1f}"]
        for job, peer, mine, theirs, _ in comparisons
    ]
    print_table(["job", "peer", "gapide, s", "peer, s", "times faster"], rows)
    seconds, counts = ours(folder / "alvey.fcfg", alvey)
    differing = [
        (at, row[0], count)
        for at, (row, count) in enumerate(zip(alvey, counts, strict=True), 1)
        if row[0] != count
    ]
    print(f"All {len(alvey)} Alvey sentences take {seconds:.0f} s.")
    print(f"Those that differ, as (number, published, found): {differing}")
    megabytes = peak_megabytes(folder)
    claims = [
        (theirs >= target * mine, f"{job}: at least {target} times {peer}")
        for job, peer, mine, theirs, target in comparisons
    ]
    claims.append(
        (atis_counts == sax_counts == [count for count, _ in atis], "every ATIS count is the published one")
    )
    claims.append((megabytes < 150, f"ATIS takes {megabytes:.0f} MB, which is under 150"))
    return report(claims)


if __name__ == "__main__":
    raise SystemExit(main())
