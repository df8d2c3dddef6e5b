"""What the tests share."""

import shutil
import subprocess

import pytest

import gapide
from engines.core.budget import Budget
from engines.core.logic.compiler import solve
from engines.core.logic.program import PrologState
from engines.core.logic.reader import read_term
from engines.core.logic.terms import copy, make_list, variables
from engines.core.logic.writer import Writer
from engines.core.results.checker import check
from engines.core.results.result import drawable
from engines.registry import ENGINE_NAMES

ALL = 1_000_000
every_engine = pytest.mark.parametrize("engine", ENGINE_NAMES)
gapping_engines = pytest.mark.parametrize("engine", [name for name in ENGINE_NAMES if name != "chart"])
# The others pack equal phrases, so they have no parse until they have all of them.
depth_first_engines = pytest.mark.parametrize("engine", ["top-down", "shift-reduce", "rewrite"])
needs_swipl = pytest.mark.skipif(not shutil.which("swipl"), reason="SWI-Prolog is not installed")


def parse(text, sentence, engine="top-down", **options):
    """Parse with a grammar's text, listing every parse."""
    return gapide.parse(gapide.loads(text), sentence, engine=engine, **{"max_parses": ALL, **options})


def terms(result):
    return [each.term for each in result.parses]


def notes(result):
    return "\n".join(result.notes)


def derivations(result):
    return [drawable(each)[0] for each in result.parses]


def graphs(result):
    """The parses in a form that engines share: each numbers its choices in its own way."""
    found = derivations(result)
    for derivation in found:
        for step in derivation.steps:
            step.choices = ()
    return {derivation.identity() for derivation in found}


def faults(grammar, result):
    """What the checker finds wrong with a result's parses."""
    model = grammar._loaded
    found = [check(model, model.starts, result.tokens, derivation) for derivation in derivations(result)]
    return [fault for fault in found if fault]


def answers(goal, program=""):
    """The values of a goal's named variables in each solution, written as SWI-Prolog writes them."""
    loaded = gapide.loads(f"start --> [].\n{program}")._loaded.program
    read = read_term(goal, loaded.operators)
    world = PrologState(loaded, Budget(10), print)
    found = make_list([copy(make_list(list(read.names))) for _ in solve(world, [(read.syntax.term, None)])])
    for number, variable in enumerate(variables(found)):
        variable.ref = ("$VAR", number)
    return Writer(loaded.operators).write(found)


def run_swipl(program, folder):
    """The lines that a program's main/0 prints."""
    path = folder / "peer.pl"
    path.write_text(
        ":- encoding(utf8).\n:- style_check(-singleton).\n:- style_check(-discontiguous).\n" + program,
        "utf-8",
    )
    command = ["swipl", "-q", "-g", "set_stream(user_output, encoding(utf8)), main", "-t", "halt", str(path)]
    return subprocess.run(
        command, capture_output=True, encoding="utf-8", timeout=120, check=True
    ).stdout.splitlines()
