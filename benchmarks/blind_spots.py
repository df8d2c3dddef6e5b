"""How often top-down and sax doubt their gaps on random grammars, and how long crossing gaps take."""

from __future__ import annotations

import sys
from collections import Counter
from pathlib import Path
from time import process_time

from common import print_table, report

import gapide
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.termination import applications
from engines.core.results.result import Result
from engines.run import Options, Run

sys.path.insert(0, str(Path(__file__).parent.parent))
from tests import random_grammars as made

SEEDS, WORK = 60, 1500
NOTES = {"top-down": "inside a gap", "sax": "skip only words"}
COLUMNS = ["results", "coarse test", "flagged", "lost a parse", "lost, but complete"]


def bounded(grammar: Grammar, words: list[str], engine: str) -> Result:
    run = Run(grammar, words, Options(engine, None, {}, 600, 0), print)
    with run._budget.capped(WORK):
        return run.finish()


def is_coarsely_flagged(grammar: Grammar, words: list[str], engine: str) -> bool:
    """For top-down any gap counts. For sax, one that is read or may meet a second long left side."""
    bounds = applications(grammar, words, most=2)
    rules = [rule for rule in grammar.analysis.gap_rules if bounds[rule]]
    is_alone = sum(bound for rule, bound in bounds.items() if not rule.is_context_free) < 2
    return engine == "top-down" or any(rule.read_gaps or not is_alone for rule in rules)


def tally(grammar: Grammar, counts: Counter[tuple[str, str, str]]) -> None:
    for words in made.sentences(4):
        reference = bounded(grammar, words, "rewrite")
        for engine, note in NOTES.items():
            result = bounded(grammar, words, engine)
            if "limit" in (reference.status, result.status):
                return
            is_lost, is_flagged = result.count < reference.count, note in " ".join(result.notes)
            coarse = is_coarsely_flagged(grammar, words, engine)
            facts = (True, coarse, is_flagged, is_lost, is_lost and result.complete)
            for kind in ("all", "with a parse")[: 1 + bool(reference.count)]:
                for column, holds in zip(COLUMNS, facts, strict=True):
                    counts[engine, kind, column] += holds and result.status != "unsupported"


def crossing_seconds() -> float:
    grammar, start = gapide.load("cross_serial"), process_time()
    result = gapide.parse(
        grammar, "a " * 5 + "b " * 5 + "c " * 5 + "d " * 5, engine="sax", settings={"gaps": "any"}
    )
    assert (result.count, result.complete) == (1, True)
    return process_time() - start


def main() -> int:
    seconds, counts = crossing_seconds(), Counter[tuple[str, str, str]]()
    for seed in range(SEEDS):
        for rules in (made.gapping_rules(seed), made.gapping_rules(seed, True), made.matsumoto_rules(seed)):
            grammar = gapide.loads(made.text_of(rules))._loaded
            if grammar.analysis.gap_rules:
                tally(grammar, counts)
    kinds = [(engine, kind) for engine in NOTES for kind in ("all", "with a parse")]
    rows = [[*each, *(counts[(*each, column)] for column in COLUMNS)] for each in kinds]
    print_table(["engine", "sentences", *COLUMNS], rows)
    claims = [(seconds <= 3, f"gaps=any parses 20 words of cross_serial within 3 s ({seconds:.1f} s)")]
    for engine in NOTES:
        _, coarse, flagged, _, missed = (counts[engine, "all", column] for column in COLUMNS)
        claims.append((2 * flagged <= coarse, f"{engine} flags at most half as many as the coarse test"))
        claims.append((not missed, f"{engine} calls no result complete that lost a parse"))
    return report(claims)


if __name__ == "__main__":
    sys.exit(main())
