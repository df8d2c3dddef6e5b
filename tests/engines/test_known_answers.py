"""Small grammars with answers from a separate implementation, and the bundled grammars' own tests."""

import pytest

import gapide
from engines.registry import ENGINE_NAMES
from gapide.bundled import bundled_grammars
from tests.helpers import faults
from tests.paths import DATA

CASES = DATA / "cases"
ROWS = [line.split("\t") for line in (CASES / "expected.tsv").read_text().splitlines() if line[0] != "#"]


@pytest.mark.parametrize(
    ("file", "engine", "expected", "sentence"),
    [
        (file, engine, expected, sentence)
        for file, engines, expected, sentence in ROWS
        for engine in engines.split()
        if engine.split("+")[0] in ("auto", *ENGINE_NAMES)
    ],
)
def test_known_answers(file, engine, expected, sentence):
    grammar = gapide.load(CASES / file)
    name, *settings = engine.split("+")
    result = gapide.parse(grammar, sentence, engine=name, settings=dict(each.split("=") for each in settings))
    outcome = str(result.count) if result.status in ("accepted", "rejected") else result.status
    assert outcome in expected.split("|") or (expected == "some" and result.count)
    if len(result.tokens) < 20:
        assert not faults(grammar, result)


@pytest.mark.parametrize("name", bundled_grammars())
def test_a_bundled_grammar_passes_its_own_tests(name):
    grammar = gapide.load(name)
    expectations = grammar._loaded.expectations
    assert not grammar.warnings
    assert {each.parses == 0 for each in expectations} == {True, False}
    for sentence, parses, _ in expectations:
        result = gapide.parse(grammar, sentence)
        assert result.status == ("rejected" if parses == 0 else "accepted"), sentence
        assert parses in (None, result.count), sentence
        assert not faults(grammar, result)
