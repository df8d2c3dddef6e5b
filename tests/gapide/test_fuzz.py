"""Damaged files load or give a located error, and no word upsets a tool.

GAPIDE_FUZZ_ROUNDS sets how many are made of each sample.
"""

import os
import re
from contextlib import suppress
from pathlib import Path
from random import Random

import pytest

from engines.core.source import GapideError
from engines.registry import ENGINE_NAMES
from engines.run import Options
from gapide.bundled import bundled_grammars
from gapide.tools.check.check import check
from gapide.tools.runner import Runner
from gapide.workbench.loading import grammar_from_text
from tests import random_grammars as made
from tests.paths import DATA

ROUNDS = int(os.environ.get("GAPIDE_FUZZ_ROUNDS", "60"))
SAMPLES = {
    **{str(path): path.read_text("utf-8") for path in sorted(DATA.glob("courses/**/*.*"))},
    **{
        name: Path(bundled_grammars()[name]).read_text("utf-8")
        for name in ("relatives", "islands", "cross_serial_commit")
    },
    "a.cfg": "%start S\nS -> NP 'runs' | S \"and\" S\nNP -> 'he' |\n",
    "a.fcfg": "% start S\nS -> NP[A=[N=?n], +W] VP[A=(1)[N=?n], B->(1)]/NP\n"
    "NP[A=[N=sg]] -> 'he'\nVP/NP -> 'runs'\n",
}
PIECES = [*"()[]{}|,.;:'\"`\\%!_X0 \n\u2192\u2019\u201c\ufeff\x07"]
PIECES += [":-", "-->", "->", "...", "//", "/*", "*/", "0'", "gap(G)", "m:", "a:b:c"]


def damaged(text, chance):
    parts = re.findall(r"\w+|\W", text)
    for _ in range(chance.randint(1, 4)):
        at = chance.randrange(len(parts) + 1)
        parts[at : at + chance.choice([0, 1, 1, 3])] = chance.choice(
            [[], [chance.choice(PIECES)], [chance.choice(parts or "a")]]
        )
    return "".join(parts)


@pytest.mark.parametrize("name", SAMPLES, ids=os.path.basename)
def test_a_damaged_file_loads_or_gives_a_located_error(name):
    chance = Random(os.path.basename(name))
    for _ in range(ROUNDS):
        text = damaged(SAMPLES[name], chance)
        try:
            grammar = grammar_from_text(text, name)
        except GapideError as error:
            assert all(each.span or "has no grammar rule" in each.message for each in error.diagnostics), text
            continue
        assert all(each.span for each in check(grammar).findings), text
        with suppress(GapideError):
            Runner(60).run(grammar, "he runs", Options(), most_work=200).finish()


@pytest.mark.parametrize("seed", range(ROUNDS // 2))
def test_no_tool_or_export_meets_a_bug_whatever_the_words(run, seed):
    """A fixture fails the test if the guard logs anything."""
    text, words = made.grammar_with_odd_words(seed)
    chance = Random(seed)
    listed = f"[{', '.join(chance.choices(words, k=chance.randint(1, 3)))}]"
    generated = run("generate", "g.gg", "--count", 2, "--max-length", 4, "--timeout", 0.2, grammar=text)[1]
    commands = [["check", "g.gg"], ["generate", "g.gg", "anbncn", "--max-length", 2]]
    commands.append(["generate", "g.gg", "--random", "--count", 2, *["--chars"] * (seed % 2)])
    for sentence in (
        listed,
        chance.choice(["102 a", "texts 1.6", "f(x) B", "-3"]),
        *generated.splitlines()[-1:],
    ):
        tool = chance.choice(["why", "why", "compare", "profile"])
        commands += [[tool, "g.gg", "--format", chance.choice(["text", "json"]), "--", sentence]]
        export = chance.choice(["text", "forms", "svg", "dot", "latex", "brackets"])
        commands += [["parse", "g.gg", "--format", export, "--", sentence]]
    commands.append(["trace", "g.gg", "--format", "html", "--engine", chance.choice(ENGINE_NAMES), listed])
    for name, *arguments in commands:
        code, _, err = run(name, "--timeout", 0.2, *arguments)
        assert code in (0, 1, 2, 3) and "a bug in gapide" not in err, (text, name, arguments)
