"""What a change to a grammar does to its sentences."""

import json

import pytest

OLD = """\
s(run(X, _)) --> np(X), [runs].
np(a) --> [a].
np(b) --> [b].
np(c) --> [c].
:- accept("a runs").
:- accept("b runs").
:- accept("c runs").
"""
NEW = OLD.replace("np(b)", "np(bee)").replace("[c]", "[d]") + ':- accept("d runs").\n'
CATALAN = "S -> S S | A\nA -> 'a'\n"


@pytest.fixture
def diff(run, tmp_path):
    def diff(old, new, *flags, corpus=None, suffix="gg"):
        (tmp_path / f"old.{suffix}").write_text(old)
        (tmp_path / f"new.{suffix}").write_text(new)
        flags += ("--file", "-") * (corpus is not None)
        return run("diff", f"old.{suffix}", f"new.{suffix}", *flags, stdin=(corpus or "").encode())

    return diff


def changes(answer):
    return answer[0], [(row["sentence"], row["change"]) for row in map(json.loads, answer[1].splitlines())]


def test_the_tests_of_both_are_run_and_the_readings_shown(diff):
    assert diff(OLD, NEW) == (
        1,
        'changed: "b runs": 1 parse in both\n    - s(run(b,_A))\n    + s(run(bee,_A))\n'
        'lost: "c runs": 1 parse, now no parse\n    - s(run(c,_A))\n'
        'gained: "d runs": no parse, now 1 parse\n    + s(run(c,_A))\n'
        "4 sentences: 1 gained, 1 lost, 1 changed, 1 the same\n",
        "",
    )


@pytest.mark.parametrize("corpus", ["% c\nc runs\n\na runs\nc runs\nzzz", "1 : c runs\n0: zzz\n"])
def test_a_corpus_may_have_counts(diff, corpus):
    assert changes(diff(OLD, NEW, "--format", "json", corpus=corpus)) == (1, [("c runs", "lost")])


def test_rearranged_rules_change_only_the_trees(diff):
    old, new = "s(X) --> [a], {member(X, [1, f(_)])}.", "s(Y) --> x(Y).\nx(f(_)) --> [a].\nx(1) --> [a]."
    assert changes(diff(old, new, "--format", "json", corpus="a")) == (0, [])
    assert changes(diff(old, new, "--format", "json", "--trees", corpus="a")) == (1, [("a", "changed")])


@pytest.mark.parametrize("length", [3, 14])
def test_nltk_trees_are_compared_however_many_there_are(diff, length):
    corpus, flags = " ".join("a" * length), ("--format", "json")
    renamed = CATALAN.replace("A", "B")
    assert changes(diff(CATALAN, renamed, *flags, corpus=corpus, suffix="cfg")) == (1, [(corpus, "changed")])
    assert changes(diff(CATALAN, CATALAN + "A -> 'b'", *flags, corpus=corpus, suffix="cfg")) == (0, [])


def test_an_inner_feature_counts_but_an_unused_one_does_not(diff):
    old = "S -> V\nV[T=past] -> 'ran'\n"
    assert diff(old, old + "V[N=sg] -> 'runs'", corpus="ran", suffix="fcfg")[0] == 0
    assert "+ S(V[T=pres](ran))" in diff(old, old.replace("past", "pres"), corpus="ran", suffix="fcfg")[1]


def test_a_change_beyond_the_first_readings_is_found(diff):
    old = "s(X) --> [a], {between(1, 99, X)}."
    new = "s(X) --> [a], {between(1, 98, X) ; X = 0}."
    assert "- s(99)\n    + s(0)\n" in diff(old, new, corpus="a")[1]


@pytest.mark.parametrize(
    ("old", "new", "code", "change"),
    [
        ("s --> [a].", "s --> [a], {repeat, fail}.", 3, "undecided"),
        ("s(X) --> [a], {between(1, 6000, X)}.", "s(X) --> [a], {between(2, 6001, X)}.", 3, "undecided"),
        ("s --> [a], {oops}.", "s --> [a], {oops}.", 2, "undecided"),
        ("s --> [a].", "s --> [a], {oops}.", 1, "lost"),
    ],
)
def test_what_is_not_known_is_not_called_the_same(diff, old, new, code, change):
    assert changes(diff(old, new, "--format", "json", "--timeout", "0.3", corpus="a")) == (
        code,
        [("a", change)],
    )


def test_a_partial_search_is_owned_up_to(run):
    assert run("diff", "anbncn", "anbncn")[1].endswith(
        "2 the same, 3 alike as far as a partial search went\n"
    )


@pytest.mark.parametrize(
    ("new", "corpus", "said"),
    [
        ("s --> [b].", None, "neither grammar has tests"),
        ("s --> [", "a", "new.gg:1:"),
        ("s --> [b].", "", "has no sentence"),
    ],
)
def test_bad_input_is_an_error(diff, new, corpus, said):
    code, out, err = diff("s --> [a].", new, corpus=corpus)
    assert (code, out) == (2, "") and said in err


def test_the_repl_compares_the_text_with_the_saved_one(run):
    script = b":diff\nnp(z) --> [a].\n:diff\n"
    out = run("repl", "g.gg", grammar=OLD, stdin=script)[1]
    assert "Nothing has been edited" in out
    assert '1. changed: "a runs": 1 parse, now 2 parses\n   + s(run(z,_A))\n' in out
