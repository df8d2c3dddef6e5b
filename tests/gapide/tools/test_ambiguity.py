"""Readings are told apart in the grammar's terms."""

import pytest

import gapide
from engines.run import Options
from gapide.tools.runner import Runner
from gapide.tools.why.why import why

SPACES = 'pair --> "k", ws, ws, "=".\nws --> [].\nws --> " ", ws.'
ADVERBS = "s --> adv, [go], adv.\ns --> [go].\nadv --> [].\nadv --> [now]."
SENSES = """s(s(A, B)) --> np(A), vp(A, B).
np(X) --> [W], {n(W, X)}.
vp(X, f(V)) --> v(X, Y, V), np(Y).
v(X, Y, hit(X, Y)) --> [W], {W = hits}.
n(bat, animal). n(bat, club). n(ball, toy). n(ball, dance)."""
MEANINGS = """s(M) --> np(X), vp(X, M).
vp(X, M) --> v(X, Y, M), np(Y).
vp(X, w(M, Z)) --> vp(X, M), [with], np(Z).
v(X, Y, saw(X, Y)) --> [saw].
np(w(A, B)) --> np(A), [with], np(B).
np(W) --> [W], {member(W, [i, stars, lenses])}."""
OPTIONAL = """vp --> [see], object, adjuncts.
object --> [] ; np.
adjuncts --> [] ; pp, adjuncts.
np --> [it] ; [it], pp.
pp --> [at], [home]."""
SCOPES = """s(M) --> np(X, V, M), v(X, V).
np(X, V, Q) --> [a, man], {member(Q, [some(X, V), one(X, V)])}.
v(X, runs(X)) --> [runs]."""

CASES = [
    (SPACES, "k  =", ['ws, ws on line 1 can share "  " in 3 ways.']),
    (
        "s --> as, [a], as.\nas --> [] ; [a], as.",
        "a a a",
        ['as, [a], as on line 1 can share "a a a" in 3 ways.'],
    ),
    ("s --> p, q.\np --> [] ; [x].\nq --> [] ; [x].", "x", ['p, q on line 1 can share "x" in 2 ways.']),
    ("s --> w, w.\nw --> [x] ; [x], w.", "x x x", ['w, w on line 1 can share "x x x" in 2 ways.']),
    (OPTIONAL, "see it at home", ['Where does the phrase at word 3, "at", attach?']),
    (ADVERBS, "go", ['What is the s "go" made of?']),
    (
        "s --> n.\nn --> [cat].\nn --> [cat].",
        "cat",
        ['The rule on line 3 repeats line 2, so "cat" is found again.'],
    ),
    (
        "s --> a(X), a(X).\ns --> a(Y), a(Y).\na(1) --> [a].",
        "a a",
        ['The rule on line 2 repeats line 1, so the s "a a" is found again.'],
    ),
    (SENSES, "bat hits ball", ['What is word 1, "bat"?', 'What is word 3, "ball"?']),
    (MEANINGS, "i saw stars with lenses", ['Where does the phrase at word 4, "with", attach?']),
    (SCOPES, "a man runs", ['Which arguments has the np "a man"?']),
    ("s --> [a], e.\ne --> [].\ne --> f.\nf --> [].", "a", ["What is the empty e after word 1 made of?"]),
]


def report(text, sentence, wanted=()):
    return why(gapide.loads(text)._loaded, sentence, Options(chars=text is SPACES), Runner(10), wanted)


@pytest.mark.parametrize(("text", "sentence", "messages"), CASES)
def test_each_choice_is_asked_once_and_its_answers_narrow_the_readings(text, sentence, messages):
    findings = report(text, sentence).findings
    assert [each.message for each in findings] == messages
    for finding in findings:
        counts = [report(text, sentence, [answer]).data["count"] for answer in finding.answers]
        assert counts == [int(each.split()[0]) for each in finding.details]


def test_empty_parts_are_named():
    assert report(ADVERBS, "go").findings[0].details == [
        "1 of 2: [go], with both adv empty (line 1)",
        "1 of 2: [go] (line 2)",
    ]


def test_a_repeated_fact_is_named():
    (finding,) = report("s --> [W], {noun(W)}.\nnoun(dog).\nnoun(dog).", "dog").findings
    assert "line 3 repeats line 2" in finding.details[0]
