"""Each bundled grammar is broken in one way or in two, and why must point at a break.

GAPIDE_MUTANTS sets how many breaks of each kind a grammar gets. A real grammar gets twice as many.
"""

import os
from collections import Counter
from itertools import islice

import pytest

from engines.run import Options
from gapide.bundled import bundled_grammars
from gapide.tools.runner import Runner
from gapide.tools.why.why import why
from tests.mutations import KINDS, Victim

MUTANTS, MOST_TRIES = int(os.environ.get("GAPIDE_MUTANTS", "1")), 6
REAL = ["questions", "english"]


@pytest.mark.parametrize(
    "names", [REAL, [each for each in bundled_grammars() if each not in REAL]], ids=["real", "small"]
)
def test_the_first_two_findings_point_at_a_break(names):
    tried, named, missed, most = Counter(), Counter(), [], MUTANTS * (2 if names == REAL else 1)
    for victim in map(Victim, names):
        singles = [each for kind in KINDS for each in islice(victim.singly(kind, MOST_TRIES * most), most)]
        for grammar, sentence, breaks in [*singles, *islice(victim.in_pairs(singles), 3 * most)]:
            findings = why(grammar, sentence, Options(), Runner(60)).findings[:2]
            hits = [any(map(each.is_named_by, findings)) for each in breaks]
            tried[len(breaks)] += 1
            named.update({len(breaks): any(hits), "both": hits == [True, True]})
            if not any(hits):
                missed.append(
                    "\n    ".join([sentence, *map(str, breaks), *(each.message[:250] for each in findings)])
                )
    print(
        f"one break: {named[1]} of {tried[1]}; two: {named[2]} of {tried[2]}, and both in {named['both']}",
        *missed,
        sep="\n",
    )
    assert tried[1] >= 15 and named[1] >= 0.9 * tried[1], missed
    assert tried[2] >= 5 and named[2] >= 0.7 * tried[2], missed
