"""Shift-reduce on rules that match nothing."""

import pytest

import gapide
from engines.run import Options, Run
from gapide.debugger.games import YES, new_game
from tests.helpers import faults, graphs, notes, parse, terms

OPTIONAL = """s --> np, adverb, verb, adverb.  np --> det, adjectives, [owls].  det --> [] | [the].
adjectives --> [] | adjectives, [old].  adverb --> [] | [often].  verb --> [hoot] | [often], [hoot]."""
THREADED = """top --> s([], []).
s(A, C) --> np(A, B), vp(B, C).
np(A, B) --> [the], [N], {member(N, [fox, owl, hare])}, relative(A, B).
np([trace|G], G) --> [].
vp(A, B) --> verb, np(A, B).
vp(G, G) --> verb.
verb --> [saw] | [feared] | [ran].
relative(G, G) --> [].
relative(A, E) --> open(A, B), marker(B, C), s(C, D), close(D, E).
marker(G, [trace|G]) --> [that].
open(G, [close|G]) --> [].
close([close|G], G) --> []."""
TARGETS = """s --> target, [b], target, a, s, [c].  s --> target, [b], target, a, [c].
target, gap(G), a --> [a], target, gap(G).  target --> []."""


@pytest.mark.parametrize("shortcuts", [True, False])
@pytest.mark.parametrize(
    ("text", "sentence", "count"),
    [
        (OPTIONAL, "the old old owls often hoot often", 2),
        (OPTIONAL, "old the owls hoot", 0),
        (THREADED, "the fox that the owl saw ran", 1),
        (THREADED, "the fox that the owl saw the hare ran", 0),
        (TARGETS, "b a c", 1),
        (TARGETS, "b b a a c c", 0),
        ("s --> e, s, [a] | [b].  e --> [] | [].", "b a a", 4),
        ("s --> e, e.  e --> [] | {member(_, [1, 2])}.", "", 9),
        ("s --> [a], n(s(s(0))).  n(0) --> [].  n(s(N)) --> n(N).", "a", 1),
        ("s --> [a], e(X) & {X > 1}.  e(1) --> [].  e(2) --> [].", "a", 1),
        ("s --> a, [x], b, [y].  a, gap(G), b --> gap(G).", "x y", 1),
        ("s --> a, [x], [y].  a, [x] --> e.  e --> [].", "y", 1),
        ("s --> [].  [] --> [um].", "um um", 1),
    ],
)
def test_counts_are_complete_and_parses_pass_the_checker(text, sentence, count, shortcuts):
    grammar = gapide.loads(text)
    result = gapide.parse(grammar, sentence, engine="shift-reduce", settings={"shortcuts": shortcuts})
    assert (result.count, result.complete) == (count, True), notes(result)
    assert not faults(grammar, result)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("s --> e, [x].  e --> [] | e, e.", "repeats"),
        ("s --> e(_), [x].  e(0) --> [].  e(s(N)) --> e(N).", "keeps growing"),
        ("s --> [x] | s, e.  e --> [].", "repeats"),
        ("s --> [x] | a, s, b.  a, gap(G), b --> gap(G).", "cut off"),
        ("s --> [x], gap(_).  e --> [].", "no empty phrase in a gap"),
    ],
)
def test_it_ends_and_says_when_there_may_be_more(text, note):
    result = parse(text, "x", "shift-reduce", settings={"laps": 2})
    assert result.status == "accepted" and not result.complete and note in notes(result)


def test_a_test_in_an_empty_rule_is_watched():
    text = "s --> t(pl).  t(N) --> e(N), [x].  e(N) --> {N \\= sg}."
    assert "before its arguments were bound" in notes(parse(text, "x", "shift-reduce"))
    text = "s(N) --> t(N), e(N).  t(pl) --> [x].  e(N) --> {N \\= sg}."
    result = parse(text, "x", "shift-reduce", settings={"laps": 2})
    assert (terms(result), result.complete) == (["s(pl)"], True)


def test_its_parses_are_those_of_top_down():
    sentence = "the fox that the owl that feared the hare saw ran"
    assert graphs(parse(THREADED, sentence, "shift-reduce")) == graphs(parse(THREADED, sentence)) != set()


def test_an_empty_rule_with_dots_is_not_tried_at_every_place():
    sentence = "the fox that the owl that feared the hare saw ran"
    result = gapide.parse(gapide.load("relatives"), sentence, engine="shift-reduce")
    assert (result.count, result.complete) == (1, True)


def test_the_game_is_won_by_reductions_that_name_their_empty_phrases():
    model = gapide.loads(OPTIONAL)._loaded
    game = new_game("shift-reduce", lambda: Run(model, ["owls", "hoot"], Options("shift-reduce"), print))
    said = []
    while not game.is_won:
        assert game.reach() == YES
        game.play(1)
        said.append(game.scene.text)
    assert "Reduce det adjectives [owls] to np. Empty here: det adjectives." in said
