"""compare, profile, its adviser, and generate."""

import json
from itertools import product

import pytest

import gapide
from gapide.bundled import bundled_grammars
from gapide.tools.profile.profile import member


def report(run, *arguments, **more):
    return json.loads(run(*arguments, "--format", "json", **more)[1])


def test_compare_gives_each_engine_a_row_and_each_disagreement_a_cause(run):
    found = report(run, "compare", "cross_serial", "a b c d")
    rows = {each["engine"]: each for each in found["engines"]}
    assert [rows[each]["status"] for each in ("top-down", "chart", "sax")] == [
        "accepted",
        "unsupported",
        "rejected",
    ]
    assert len(rows) == 7 and rows["top-down"]["steps"] > 0 and rows["top-down"]["seconds"] > 0
    gaps = next(each for each in found["findings"] if each["code"] == "gaps")
    assert "gaps=any it finds 1" in gaps["message"] and gaps["details"][-1].strip() == "[a] [b] [c] [d]"


@pytest.mark.parametrize("name", ["relatives", "islands"])
def test_compare_without_a_sentence_takes_a_test(run, name):
    assert [each["status"] for each in report(run, "compare", name)["engines"]] == ["accepted"] * 7
    assert run("compare", "g.gg", grammar="s --> [a].")[0] == 2


def test_compare_blames_a_cut(run):
    found = report(run, "compare", "g.gg", "a", grammar="s(1) --> [a], !.\ns(2) --> [a].")["findings"][0]
    assert (found["code"], found["line"]) == ("cut", 1) and "It lacks s(2)" in found["details"][0]


def test_compare_says_when_they_agree(run):
    code, out, _ = run("compare", "attachment", "i saw stars with lenses")
    assert code == 0 and "agree." in out and out.count("accepted") == 7


def test_compare_says_why_an_engine_that_agrees_is_not_complete(run):
    found = report(run, "compare", "g.gg", "a", grammar="s --> [a], !.")
    unsure = [each["engine"] for each in found["engines"] if not each["complete"]]
    reasons = " ".join(each["message"] for each in found["findings"] if each["code"] == "partial")
    assert "agree." in found["summary"] and "chart" in unsure and "cut" in reasons
    assert all(engine in reasons for engine in unsure)


def test_profile_counts_by_rule(run):
    text = "s --> a, a.\na --> [x].\na --> [y]."
    rules = report(run, "profile", "g.gg", "y y", "--engine", "top-down", grammar=text)["rules"]
    counts = {each["line"]: (each["tries"], each["successes"], each["failures"]) for each in rules}
    assert counts == {1: (1, 1, 0), 2: (2, 0, 2), 3: (2, 2, 0)}


def test_a_family_is_spelled_out():
    assert member("a^n (b c)^2n d^2 e", 2) == "a a b c b c b c b c d d e"


def test_growth_is_plotted_and_named(run):
    _, out, _ = run("profile", "g.gg", "a^n", "--engine", "top-down", grammar="s --> [a], s ; [a], s ; [].")
    assert "█" in out and "times with each n" in out


def crossed(m, n):
    return ["a"] * m + ["b"] * n + ["c"] * m + ["d"] * n


def test_the_adviser_does_about_as_well_as_popowich(run):
    advice = report(run, "profile", "cross_serial", "a a a b b c c c d d", "--timeout", "600")
    assert "evidence, not proof" in "".join(advice["findings"][0]["details"])
    assert advice["advice"]["steps_after"] < advice["advice"]["steps_before"] / 3
    advised = gapide.loads(advice["advice"]["grammar"])
    assert all(gapide.parse(advised, crossed(m, n)).count == 1 for m, n in product(range(1, 8), repeat=2))
    steps = [
        len(list(gapide.step(each, crossed(10, 10)))) for each in (advised, gapide.load("cross_serial_cut"))
    ]
    assert steps[0] < 1.5 * steps[1]


def test_the_adviser_reports_lost_parses(run):
    text = "s --> [a], gap(_), [b], gap(_).\n"
    advice = report(run, "profile", "g.gg", "a b b b b", "--max-length", "4", grammar=text)["advice"]
    assert {"sentence": "a b b b b", "before": 4, "after": 1} in advice["fewer_parses"]


def generated(run, name, *flags, **more):
    return run("generate", name, "--timeout", "600", *flags, **more)[1].splitlines()


@pytest.mark.parametrize("name", bundled_grammars())
def test_generated_sentences_parse_and_come_shortest_first(run, name):
    shortest, drawn = generated(run, name, "-n", 3), generated(run, name, "-n", 2, "--seed", 1)
    assert (len(shortest), len(drawn)) == (3, 2) and shortest == sorted(
        shortest, key=lambda each: len(each.split())
    )
    assert all(gapide.parse(gapide.load(name), each).count for each in shortest + drawn)


@pytest.mark.parametrize(
    ("name", "words", "length"),
    [("dislocation", "abc", 6), ("cross_serial_cut", "abcd", 4), ("slash", None, 4)],
)
def test_generation_misses_no_sentence(run, name, words, length):
    grammar = gapide.load(name)
    words = words or sorted(grammar._loaded.vocabulary.terminals)
    every = (each for size in range(1, length + 1) for each in product(words, repeat=size))
    accepted = {" ".join(each) for each in every if gapide.parse(grammar, each).count}
    assert set(generated(run, name, "-n", 9999, "--max-length", length)) == accepted


def test_generation_respects_arguments_and_goals(run):
    text = "s --> n(N), [V], {verb(V, N)}.\nn(sg) --> [he].\nn(pl) --> [we].\nverb(is, sg).\nverb(are, pl)."
    assert generated(run, "g.gg", grammar=text) == ["he is", "we are"]


def test_one_seed_gives_one_list(run):
    lists = [generated(run, "english", "-n", 4, "--seed", seed) for seed in (1, 1, 2)]
    assert lists[0] == lists[1] != lists[2]


def test_two_grammars_differ_on_a_shortest_sentence(run):
    student = "s --> as, bs, cs.\nas --> [a] ; [a], as.\nbs --> [b] ; [b], bs.\ncs --> [c] ; [c], cs."
    found = report(run, "generate", "anbncn", "g.gg", grammar=student)
    assert (found["length"], found["accepted_by"]) == (4, "g.gg")
    assert run("generate", "anbncn", "anbncn_unrestricted")[:2] == (
        0, "They agree on every sentence of up to 8 words.\n",
    )  # fmt: skip


def test_brackets_make_a_family():
    assert member("(^n 1 ')'^n", 2) == "( ( 1 ) )"


def test_two_grammars_differ_on_a_number(run, tmp_path):
    (tmp_path / "other.gg").write_text("d --> [D], {integer(D), D < 9}.")
    assert (
        report(run, "generate", "g.gg", "other.gg", grammar="d --> [D], {integer(D), D =< 9}.")["sentence"]
        == "9"
    )


def test_generation_does_not_hide_an_error(run):
    _, out, err = run("generate", "g.gg", grammar="s --> [a], {foo}.\ns --> [b].")
    assert out == "b\n" and "unknown procedure foo/0" in err


def test_advice_is_tried_on_every_shape_of_sentence(run):
    text = """s --> np, vp.
        np --> det, n, rel ; trace.
        rel --> [].
        rel --> marker, s.
        marker ... trace --> [that].
        vp --> [sleeps].
        vp --> [sees], np.
        vp --> [gives], np, det, n.
        det --> [the] ; [a] ; [every].
        n --> [cat] ; [dog] ; [bone] ; [man].""".replace(" ; trace.", ".\nnp --> trace.")
    flags = ["--timeout", "600", "--max-length", "10"]
    advice = report(run, "profile", "g.gg", "the cat that sleeps sleeps", *flags, grammar=text)["advice"]
    advised = gapide.loads(advice["grammar"] if advice else text)
    assert gapide.parse(advised, "the cat that the dog gives the bone sleeps").count == 1


def test_generate_tries_every_printable_character(run):
    grammar = "digit(D) --> [C], {C >= 48, C =< 57, D is C - 48}."
    assert run("generate", "g.gg", "--chars", grammar=grammar) == (
        0,
        "".join(f"{n}\n" for n in range(10)),
        "",
    )


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        (
            "s --> [W], {plural(W)}.\nplural(W) :- member(N, [dog, owl]), atom_concat(N, s, W).",
            ["dogs", "owls"],
        ),
        ("s --> [N], {between(5, 9, N)}.", list("56789")),
        ("s --> [W], {atom(W), memberchk(W, [a, b])}.", ["a", "b"]),
    ],
)
def test_generate_asks_a_goal_for_its_words(run, rules, words):
    code, out, err = run("generate", "g.gg", grammar=rules)
    assert (code, sorted(out.split()), err) == (0, words, "")


@pytest.mark.parametrize(
    "rules",
    [
        "s --> [N], {integer(N), N > 0}.",
        "s --> w(W), {atom_length(W, 1)}.\nw(W) --> [W].\nknown(a).",
        "s --> w(W), {W \\= b}.\nw(W) --> [W].",
        "s --> [N] & {integer(N)}.",
        "s --> p, q.\np, q --> w(N), {integer(N)}.\nw(W) --> [W].",
        ":- use_module(library(dcg/basics)).\ns --> integer(_).",
    ],
)
def test_generate_says_when_a_goal_allows_untried_words(run, rules):
    assert "may be partial" in run("generate", "g.gg", "--max-length", 1, grammar=rules)[2]
    code, out, _ = run("generate", "g.gg", "g.gg", "--max-length", 1)
    assert code != 0 and "agree" not in out and "not everything was tried" in out


@pytest.mark.parametrize(
    "grammar",
    [
        "s --> np(pl), [who], s1/np(pl).\ns1 --> [we, see], np(N), {N \\= sg}.\nnp(_) --> [sheep].",
        "s --> [a], {nb_setval(k, 1)}, u.\nu --> [X], {nb_getval(k, X)}.\n:- nb_setval(k, 0).",
        "s --> [X], {w(X), X \\= a}.\nw(a).\nw(b c).",
    ],
)
def test_a_doubtful_rejection_is_no_proof_that_grammars_agree(run, tmp_path, grammar):
    (tmp_path / "none.gg").write_text("s --> [x], {fail}.")
    code, out, _ = run("generate", "g.gg", "none.gg", grammar=grammar)
    assert code != 0 and "agree" not in out


def test_generate_tries_all_of_a_range_of_characters_or_says_so(run):
    def generated(goal):
        return run("generate", "g.gg", "--chars", "-n", "200", grammar=f"s --> [C], {{{goal}}}.")[1:]

    out, err = generated("C >= 0'ァ, C =< 0'ン")
    assert out.split() == [chr(code) for code in range(0x30A1, 0x30F4)] and not err
    assert "partial" in generated("char_type(C, upper(_))")[1]
    assert "partial" in generated("C >= 0'花, C =< 0'힣, C mod 5000 =:= 3457")[1]


def test_generate_gives_each_conjunct_the_gap(run):
    text = (
        "s(S) --> [who], c(S)/np(t).\nnp(ann) --> [ann].\nc(V-O) --> [V], {name(V)}, np(O).\n"
        "c(A+B) --> conjunct(c(A)), [and], conjunct(c(B)).\nname(saw).\n"
    )
    assert run("generate", "g.gg", "-n", "2", grammar=text)[1] == "who saw\nwho saw and saw\n"
    assert run("generate", "g.gg", "--start", "s((saw-t)+(saw-t))")[1:] == ("who saw and saw\n", "")
