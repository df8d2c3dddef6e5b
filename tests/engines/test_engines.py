"""Behaviour that every engine shares, then what is special to each."""

import threading
from itertools import islice

import pytest

import gapide
from engines.registry import ENGINE_NAMES
from tests.helpers import ALL, depth_first_engines, every_engine, faults, notes, parse, terms


@every_engine
@pytest.mark.parametrize(
    ("text", "sentence", "expected"),
    [
        ("e(X-Y) --> e(X), [-], e(Y).\ne(N) --> [N], {integer(N)}.", "1 - 2 - 3", ["e(1-(2-3))", "e(1-2-3)"]),
        ("a(a(X)) --> b(X), [x].\na(y) --> [y].\nb(b(X)) --> a(X), [z].", "y z x z x", ["a(a(b(a(b(y)))))"]),
        (":- start(v([])).\nv(L) --> v([n|L]), [n].\nv([n, n]) --> [v].", "v n n", ["v([])"]),
        ("s(1) --> s(1), [a].\ns(1) --> [a].", "a a a a", ["s(1)"]),
        ("s --> n(pl).\nn(pl) --> n(_), [and], n(_).\nn(sg) --> [x].", "x and x and x", ["s", "s"]),
        ("s(N) --> a(N).\na(M) --> a(N), {N < 3, M is N + 1}, [x].\na(0) --> [y].", "y x x", ["s(2)"]),
    ],
)
def test_left_recursion_loses_no_parse(engine, text, sentence, expected):
    result = parse(text, sentence, engine)
    assert (sorted(terms(result)), result.complete) == (expected, True)


@pytest.mark.parametrize("engine", [name for name in ENGINE_NAMES if name != "shift-reduce"])
@pytest.mark.parametrize(
    ("text", "sentence", "count"),
    [
        ("a --> e, a, [x].\na --> [y].\ne --> [] ; [e].", "e y x x", 2),
        ("a --> a, a, [x].\na --> [].", "x x x", 5),
    ],
)
def test_left_recursion_may_hide_behind_empty_rules(engine, text, sentence, count):
    result = parse(text, sentence, engine)
    assert (result.count, result.complete) == (count, True)


@pytest.mark.parametrize(
    ("text", "sentence", "count"),
    [
        ("a --> [y], !.\na --> a, [x].", "y x", 0),
        ("a --> \\+ [z], a, [x].\na --> [y] ; [z].", "y x x", 1),
        ("a --> \\+ [z], a, [x].\na --> [y] ; [z].", "z x x", 0),
        ("a --> peek, a, [x].\na --> [y].\npeek, [W] --> [W].", "y x x", 1),
        ("s, [b] --> s, [a].\ns --> s, [b].\ns --> [x].", "x a", 1),
        ("q(1). q(2).\ns --> {retract(q(_))}, !, s.\ns --> [a].", "a", 1),
        ("s(1) --> [a].\ns(2, [a|R], R).", "a", 2),
        (":- dynamic t/2.\ns --> [def], {assertz(t([z|R], R))}, t.", "def z", 1),
        ("s --> np, np.\nnp, np --> [both].", "both", 1),
        ("a --> then(a), [x].\na --> [y].\nthen(B) --> B.", "y x x", 1),
        ("s --> m, np.\nm ... np --> [t].\nnp --> np, [p].", "t p p", 1),
    ],
)
@pytest.mark.parametrize("engine", ["top-down", "sdcg"])
def test_top_down_works_with_prolog_control(engine, text, sentence, count):
    result = parse(text, sentence, engine)
    assert (result.count, result.status == "limit") == (count, False)


@every_engine
def test_a_repeating_cycle_is_cut_off_and_named(engine):
    result = parse("s --> t.\nt --> s.\nt --> [a].", "a", engine)
    assert (result.status, result.count, result.complete) == ("accepted", 1, False)
    assert "cycle through lines 1 and 2" in notes(result) and "infinitely many" in notes(result)


@every_engine
def test_a_cycle_that_grows_its_arguments_is_cut_off_and_named(engine):
    result = parse("s(f(X)) --> s(X).\ns(a) --> [a].", "a", engine)
    assert "s(a)" in terms(result)
    assert (result.status, result.complete) == ("accepted", False)
    assert "line 1 keeps growing" in notes(result)


def test_a_growing_form_is_cut_off_but_a_long_chain_of_the_same_rule_is_not():
    text = "s --> c.\ns --> c, [and], s.\nc --> [v], o.\no --> [it].\no, [and], [v], o --> [and], [v], o."
    result = parse(text, "v and " * 7 + "v it", "shift-reduce", settings={"laps": 1})
    assert (result.status, result.count) == ("accepted", 1)
    assert "line 5 keeps growing" in notes(result)


@depth_first_engines
def test_a_20000_word_sentence_parses(engine):
    result = parse("s(s(X)) --> [a], s(X).\ns(z) --> [a].", "a " * 20_000, engine, timeout=300)
    assert (result.status, result.count) == ("accepted", 1)
    assert result.parses[0].term.count("s(") == 20_000


def test_a_long_left_recursive_sentence_parses():
    assert parse("s(s(X)) --> s(X), [a].\ns(z) --> [a].", "a " * 20_000, timeout=300).count == 1


@every_engine
def test_deeply_nested_control_loads_and_runs(engine):
    assert parse("s --> " + "([b] ; {true}, " * 1500 + "[a]" + ")" * 1500 + ".", "a", engine).count == 1


@every_engine
def test_the_count_is_of_all_parses_however_few_are_listed(engine):
    result = parse("s --> s, s ; [a].", "a a a a a", engine, max_parses=2)
    assert (result.count, len(result.parses)) == (14, 2)


@every_engine
def test_a_search_can_be_interrupted_from_another_thread(engine):
    steps = gapide.step(gapide.loads("s --> [a], {repeat, fail}."), "a", engine=engine, timeout=600)
    assert next(steps).number == 1
    threading.Timer(0.05, steps.interrupt).start()
    list(steps)
    assert steps.result.status == "limit"
    assert "interrupted" in notes(steps.result)


@depth_first_engines
def test_a_limit_keeps_the_parses_found(engine):
    result = parse("s(X) --> [a], {member(X, [1, 2]) ; repeat, fail}.", "a", engine, timeout=0.3)
    assert (result.status, terms(result)) == ("limit", ["s(1)", "s(2)"])


@pytest.mark.parametrize(
    ("engine", "text", "reason"),
    [
        ("top-down", "s --> [a].\n[a] --> [b].", "line 2, which does not start with a nonterminal"),
        ("shift-reduce", "s --> [a], \\+ [b].", "line 1, which tests the input"),
        ("rewrite", "s --> [a], \\+ [b].", "Engines that can: top-down, sdcg."),
    ],
)
def test_an_engine_says_what_it_cannot_run(engine, text, reason):
    result = parse(text, "a", engine)
    assert (result.status, result.complete) == ("unsupported", False)
    assert reason in notes(result)


BLIND_SPOT = "s --> a, x, b.\na, gap(G), b --> [p], gap(G), y.\nx, y --> [q]."


def test_top_down_owns_up_to_its_blind_spot():
    result = parse(BLIND_SPOT, "p q")
    assert (result.count, result.complete) == (0, False)
    assert "cannot reduce inside a gap" in notes(result)


@pytest.mark.parametrize("engine", ["top-down", "shift-reduce"])
def test_gaps_are_tried_shortest_or_longest_first(engine):
    text = "s(G) --> [x], gap({}G), [y], {}gap(_)."
    assert terms(parse(text.format("", ""), "x y y", engine))[:2] == ["s([])", "s([y])"]
    assert terms(parse(text.format("-", "!, "), "x y y", engine)) == ["s([y])"]


def test_a_cut_counts_as_pruning_only_if_it_removed_something():
    text = "s --> [a], !.\ns --> [b].\ns --> [b], !.\ns --> [b]."
    assert parse(text, "a").complete
    assert (parse(text, "b").count, parse(text, "b").complete) == (2, False)


def test_the_three_cuts_of_shift_reduce():
    def count(text, sentence):
        return parse(text, sentence, "shift-reduce").count

    assert count("s --> [a], ! ; [a].\ns --> [a].", "a") == 2
    assert count("(s --> [a])!.\ns --> [a].", "a") == 1
    assert count("s --> [a], [b].\n(t --> [b])!.", "a b") == 0
    assert count("s --> x, z.\nx, y --> [a].\nz --> y.", "a") == 1
    assert count("s --> x, z.\nx, !, y --> [a].\nz --> y.", "a") == 0


@pytest.mark.parametrize("engine", ["shift-reduce", "chart", "sax", "pax"])
@pytest.mark.parametrize("goal", ["N == sg", "memberchk(N, [pl, sg])", "ok(N)", "sort([N], _)"])
def test_a_bottom_up_engine_owns_up_to_a_test_that_it_runs_too_early(engine, goal):
    result = parse(f"s --> v(sg).\nv(N) --> [runs], {{{goal}}}.\nok(pl) :- !.\nok(sg).", "runs", engine)
    assert not result.complete and "the test on line 2" in notes(result)
    assert parse("s --> v(sg).\nv(N) --> [runs] & {N == sg}.", "runs", engine).count == 1


@pytest.mark.parametrize("engine", ["shift-reduce", "chart", "sax", "pax"])
def test_a_bottom_up_engine_owns_up_to_goals_that_expect_prologs_order(engine):
    result = parse("s --> n(X), n(Y), {X \\== Y}.\nn(X) --> [a], {gensym(x, X)}.", "a a", engine)
    assert not result.complete and "change the database" in notes(result)
    with pytest.raises(gapide.GapideError, match="works bottom-up, so delay the goal"):
        parse("s --> n(1).\nn(N) --> [a], {N > 0}.", "a", engine)


def test_nested_left_recursion_is_not_exponential_beside_an_unrelated_cut():
    text = "e --> t ; e, [+], t.\nt --> f ; t, [*], f.\nf --> [x], ! ; [<], e, [>]."
    steps = gapide.step(gapide.loads(text), "< " * 12 + "x" + " >" * 12, engine="top-down")
    assert sum(1 for _ in islice(steps, 5000)) < 5000


def test_rewrite_says_what_it_leaves_out():
    assert "ignores cuts (line 1)" in notes(parse("s --> [a], !.", "a", "rewrite"))
    text = "s --> e, e, e, e, [a].\ne --> []."
    bounded = parse(text, "a", "rewrite", settings={"bound": 3})
    assert (bounded.count, bounded.complete, parse(text, "a", "rewrite").count) == (0, False, 1)


def test_the_checker_rejects_what_the_rules_do_not_license():
    grammar = gapide.loads("s --> n(X), n(X), {X > 0}.\nn(1) --> [a].\nn(2) --> [b].\nn(0) --> [a].")

    def tampered(change):
        result = gapide.parse(grammar, "a a", max_parses=ALL)
        derivation = result.parses[0]._derivation
        change(derivation.steps, result)
        return faults(grammar, result)

    def swap_rule(steps, result):
        steps[1].rule = grammar._loaded.rules[2]

    def disagree(steps, result):
        steps[0].after[0].term = ("n", 0)

    def break_goal(steps, result):
        for symbol in steps[0].after:
            symbol.term = ("n", 0)

    assert tampered(lambda steps, result: None) == []
    assert tampered(swap_rule) == ["step 2 does not follow from the rule on line 3"]
    assert tampered(disagree) == tampered(break_goal) == ["step 1 does not follow from the rule on line 1"]
    assert tampered(lambda steps, result: steps.pop()) == ["the last form is not the sentence"]
