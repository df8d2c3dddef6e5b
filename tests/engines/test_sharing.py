"""Shortcuts share work between parses, and change no count, term or order. Work stands in for time."""

import random
from math import comb

import pytest

import gapide
from engines.core.logic import machine
from engines.core.search.dotted import restrictor
from engines.core.search.dotted import search as packing
from engines.run import Options, Run
from engines.sdcg import network
from engines.top_down import search as top_down
from tests.helpers import ALL, faults, notes, terms
from tests.paths import DATA
from tests.random_meanings import grammar_with_meanings

packing_engines = pytest.mark.parametrize("engine", ["chart", "sax", "pax"])
every_kind = pytest.mark.parametrize("kind", ["tree", "accumulator", "lambda"])


def catalan(number):
    return comb(2 * number, number) // (number + 1)


def within(work, grammar, sentence, engine, most=10, **settings):
    run = Run(grammar._loaded, sentence, Options(engine, None, settings, 600, most), print)
    run.most_work = work
    return run.finish()


def speed(name):
    return gapide.load(DATA / "speed" / name)


def owls(phrases):
    return "every owl" + " in every wood" * phrases + " hoots"


def compare_with_shortcuts_off(kind, engines, extras, seeds, work):
    """Gives the number of ambiguous sentences among those compared."""
    ambiguous = 0
    for seed in range(seeds):
        rng = random.Random(seed)
        text = grammar_with_meanings(seed, kind, *[each for each, share in extras if rng.random() < share])
        grammar = gapide.loads(text)
        for _ in range(3):
            words, engine, most = (
                rng.choices("aab", k=rng.randint(2, 4)),
                rng.choice(engines),
                rng.choice([3, ALL]),
            )
            plain = within(work, grammar, words, engine, most, shortcuts=False)
            if plain.status in ("limit", "unsupported") or plain.count > 100:
                break
            quick = within(40 * work, grammar, words, engine, most)
            assert (quick.status, quick.count) == (plain.status, plain.count), (text, words, engine)
            assert quick.to_dict()["parses"] == plain.to_dict()["parses"], (text, words, engine)
            assert quick.complete >= plain.complete, (text, words, engine)
            ambiguous += plain.count > 1
    return ambiguous


@every_kind
@pytest.mark.parametrize("largest", [2, 24])
def test_restriction_changes_no_parse(kind, largest, monkeypatch):
    monkeypatch.setattr(restrictor, "_MOST_PARTS_KEPT", largest)
    monkeypatch.setattr(packing, "_FEW_TREES", 0)
    extras = [("tests", 0.4), ("empty", 0.2), ("delayed", 0.2), ("dots", 0.1), ("commas", 0.1)]
    assert compare_with_shortcuts_off(kind, ["chart", "chart", "sax", "sax", "pax"], extras, 30, 200) > 5


@every_kind
def test_tables_change_no_parse(kind, monkeypatch):
    for module in (top_down, network):
        monkeypatch.setattr(module, "_WORK_BEFORE_TABLES", 0)
        monkeypatch.setattr(module, "_WORK_FOR_A_WORD", 0)
    monkeypatch.setattr(top_down, "_CHECKS_OF_TABLES_IN_A_TURN", 300)
    monkeypatch.setattr(machine, "_OPS_BETWEEN_CHECKS", range(16))
    extras = [
        ("tests", 0.3),
        ("empty", 0.2),
        ("delayed", 0.2),
        ("dots", 0.2),
        ("commas", 0.2),
        ("control", 0.4),
    ]
    extras.append(("no left recursion", 0.5))
    assert compare_with_shortcuts_off(kind, ["top-down"] * 4 + ["sdcg"], extras, 80, 400) > 8


@pytest.mark.parametrize("engine", ["chart", "sax", "pax", "top-down"])
def test_trees_do_not_defeat_packing(engine):
    grammar = speed("trees.pl")
    result = within(30_000, grammar, "the dog sees the dog" + " in the park" * 30, engine)
    assert (result.count, result.complete) == (14_544_636_039_226_909, True)
    assert len(set(terms(result))) == 10 and all(each.count("pp(") == 30 for each in terms(result))
    assert not faults(grammar, result)


@pytest.mark.parametrize("engine", ["chart", "sax", "top-down"])
@pytest.mark.parametrize(
    "text",
    [
        "s(T) --> s(A), s(B), {T = s(A, B)}.\ns(a) --> [a].",
        "s(T) --> {T =.. [s, A, B]}, s(A), s(B).\ns(a) --> [a].",
        "s(T) --> [a], r(a, T).\nr(T, T) --> [].\nr(A, T) --> s(B), r(s(A, B), T).",
    ],
)
def test_trees_that_goals_or_accumulators_build_pack_too(text, engine):
    result = within(20_000, gapide.loads(text), "a " * 20, engine)
    assert (result.count, result.complete) == (catalan(19), True)
    assert len(set(terms(result))) == 10 and "_" not in "".join(terms(result))


def test_a_long_sentence_with_a_tree_parses_on_the_chart():
    result = gapide.parse(
        gapide.loads("s(s(a, T)) --> [a], s(T).\ns(a) --> [a]."), "a " * 3000, engine="chart"
    )
    assert result.count == 1 and result.parses[0].term.count("a") == 3000


@packing_engines
def test_meanings_that_no_rule_looks_into_are_counted_without_listing(engine):
    grammar = speed("meanings.pl")
    result = within(60_000, grammar, owls(14), engine)
    assert (result.count, result.complete, len(set(terms(result)))) == (catalan(14), True, 10)
    assert not faults(grammar, result)


@pytest.mark.parametrize("engine", ["chart", "sax"])
def test_a_search_that_needs_whole_meanings_lists_first_and_keeps_that_at_a_limit(engine):
    result = within(20_000, speed("beta.pl"), owls(8), engine, most=3)
    assert (result.status, result.count, len(set(terms(result)))) == ("limit", 3, 3)
    assert all(each.count("wood") == 8 and "lam" not in each for each in terms(result))


@packing_engines
def test_a_rule_that_looks_deep_into_a_tree_still_rejects_readings(engine):
    text = """
        s(T) --> e(T), {flat(T)}.
        e(n(a, b, c, d, e, f, g, h, i, j, k)) --> [a].
        e(A+B) --> e(A), e(B).
        flat(A+n(_, _, _, _, _, _, _, _, _, _, _)) :- flat(A).
        flat(n(_, _, _, _, _, _, _, _, _, _, _)).
    """
    result = within(60_000, gapide.loads(text), "a " * 7, engine)
    assert (result.count, result.complete) == (1, True)


@pytest.mark.parametrize("cut", ["", ", !"])
def test_top_down_does_not_find_a_phrase_again_for_each_alternative(cut):
    text = f"""
        s(V) --> t(A), [+]{cut}, s(B), {{V is A + B}}.
        s(V) --> t(V).
        t(N) --> [N], {{integer(N)}}.
        t(V) --> [open], s(V), [close].
    """
    assert terms(within(3000, gapide.loads(text), "open " * 40 + "1 + 2" + " close" * 40, "top-down")) == [
        "s(3)"
    ]


def test_top_down_rejects_a_very_ambiguous_sentence_that_fails_at_its_end():
    sentence = "the dog" + " in the park" * 25 + " sees"
    assert within(40_000, speed("trees.pl"), sentence, "top-down").status == "rejected"


def test_top_down_keeps_the_effects_and_errors_of_goals_in_a_long_search():
    text = "s --> a, [x].\ns --> a, {%s}.\na --> [].\na --> [a], a, a."
    printed = []
    Run(gapide.loads(text % "write(x)")._loaded, "a " * 9, Options("top-down"), printed.append).finish()
    assert len(printed) == sum(catalan(each) for each in range(10))
    with pytest.raises(gapide.GapideError, match="missing"):
        gapide.parse(gapide.loads(text % "missing"), "a " * 10, engine="top-down")


@pytest.mark.parametrize(("engine", "step"), [("top-down", 1), ("sdcg", 7)])
def test_the_left_recursion_of_english_is_within_reach(engine, step):
    grammar = gapide.load("english")
    for test in grammar._loaded.expectations[::step]:
        result = within(100_000, grammar, test.sentence, engine)
        assert (result.count, result.complete) == (test.parses, True), (test.sentence, notes(result))


ATTACHED = """
    s(s(A, B)) --> np(A), vp(B).
    vp(vp(A, B)) --> [saw], np(A), pps(B).
    np(np(A)) --> [n], pps(A).
    pps([]) --> [].
    pps([A|B]) --> [in], np(A), pps(B).
"""


@pytest.mark.parametrize(
    "body",
    [
        "(s(T), [please] ; s(T), [stop])",
        "(s(_), [please] -> {fail} ; s(T), [stop])",
        "\\+ (s(_), [n]), s(T), [stop]",
    ],
)
def test_top_down_enters_no_branch_or_condition_that_fails(body):
    result = within(
        10_000, gapide.loads(f"top(T) --> {body}.{ATTACHED}"), "n saw n" + " in n" * 16 + " stop", "top-down"
    )
    assert (result.count, len(result.parses)) == (catalan(17), 10)


def test_top_down_shares_nothing_that_depends_on_the_order_of_variables():
    text = (
        "top --> s(_), {A @< B}, (before(B, A) ; before(A, B)).\nbefore(X, Y) --> [stop], {X @< Y}."
        + ATTACHED
    )
    assert within(
        100_000, gapide.loads(text), "n saw n" + " in n" * 7 + " stop", "top-down"
    ).count == catalan(8)


def test_a_word_or_a_meaning_that_is_named_like_a_printing_goal_has_no_effect():
    text = (DATA / "speed" / "meanings.pl").read_text() + "vp(X^write(X)) --> [W], {member(W, [write, nl])}."
    assert within(60_000, gapide.loads(text), owls(12), "auto").count == catalan(12)


@pytest.mark.parametrize(("verb", "count"), [("hoots", catalan(12)), ("hoot", 0)])
def test_features_that_lie_deep_beside_a_meaning_still_prune(verb, count):
    text = """
        s(S) --> np(sign(local(cat(agr(N)), VP^S))), vp(sign(local(cat(agr(N)), VP))).
        np(sign(local(Cat, (X^P)^all(X, R, P)))) --> [every], n(sign(local(Cat, X^R))).
        n(sign(local(cat(agr(sg)), X^noun(X)))) --> [owl] ; [wood].
        n(sign(local(Cat, X^(A, B)))) --> n(sign(local(Cat, X^A))), [in], np(sign(local(_, (Y^in(X, Y))^B))).
        vp(sign(local(cat(agr(sg)), X^hoots(X)))) --> [hoots].
        vp(sign(local(cat(agr(pl)), X^hoots(X)))) --> [hoot].
    """
    result = within(5000, gapide.loads(text), owls(12).replace("hoots", verb), "chart")
    assert (result.count, result.complete) == (count, True)
