import pytest

import gapide
from engines.core.grammar.rules import Nonterminal
from tests.helpers import every_engine, gapping_engines, notes, parse, terms


@every_engine
@pytest.mark.parametrize(
    ("text", "sentence", "expected"),
    [
        ("s(X) --> [a], ({X = 1} ; {X = 2} | {X = 2}).", "a", ["s(1)", "s(2)", "s(2)"]),
        ("s --> ([a] ; [a]), ([b] ; [b]).", "a b", ["s"] * 4),
        ("s(X) --> [a], {member(X, [1, 1, 2])}.", "a", ["s(1)", "s(1)", "s(2)"]),
        ("s(Y) --> [X], ({X = a} -> {Y = yes} ; {Y = no}), \\+ {X = c}.", "b", ["s(no)"]),
        ("s(X) --> call(n, X).\nn(1) --> [a].", "a", ["s(1)"]),
        ("s(X) --> a(X), [c].\na(1), [c] --> [a], [b].", "a b", ["s(1)"]),
        ("s(X) --> a, b(X).\na, {X = 1}, b(X) --> [a].", "a", ["s(1)"]),
        ("s(G) --> a(G), b.\na(G), b --> [x], gap(G), [y].", "x 1 2 y", ["s([1,2])"]),
        ("s --> [x], gap(G), [y], gap(G).", "x p q y p q", ["s"]),
        ("s --> [x], gap(G), [y], gap(G).", "x p q y q p", []),
        ("s --> a, [p], b, [p].\na, gap(G), b, gap(G) --> [x], gap(G), [y].", "x p y", ["s"]),
        ("s --> a, gap(_).\na, gap(G) --> [x], gap(G).", "x y z", ["s"]),
        ("s --> a, [m], b, [n], c.\na ... b, [n] ... c --> [x].", "x m", ["s"]),
        (":- start(a(_)).\n:- start(b).\na(1) --> [x].\nb --> [x].", "x", ["a(1)", "b"]),
        ("rule([a, np, '=>', s]).\nrule([b, '=>', np]).", "a np", ["s"]),
        ("s ==> <a>, [b].\na --> [a].", "a b", ["s"]),
        ("s --> [f(X)], [X].", "[f(1), 1]", ["s"]),
        ("s(X) --> [X], {dif(X, a)}.", "a", []),
        ("s --> [1].", "[1.0]", []),
    ],
)
def test_forms_mean_the_same_to_every_engine(engine, text, sentence, expected):
    result = parse(text, sentence, engine)
    if engine == "chart" and result.status == "unsupported":
        assert "gap(" in text or "on its left" in notes(result)
    else:
        assert sorted(terms(result)) == expected


@every_engine
@pytest.mark.parametrize(("order", "printed"), [("bottom_up", "now a b s "), ("top_down", "now s b a ")])
def test_delayed_goals_run_after_the_parse_in_the_order_set(engine, order, printed, capsys):
    text = """s --> a, b, {write('now ')} & {write('s ')}.
              a --> [a] & {write('a ')}.
              b --> [b] & {write('b ')}."""
    assert parse(text, "a b", engine, settings={"delayed": order}).count == 1
    assert capsys.readouterr().err == printed


@every_engine
def test_a_delayed_goal_may_belong_to_one_branch(engine):
    assert terms(parse("s(X) --> ([a] & {X = 1}) ; ([a] & {fail}).", "a", engine)) == ["s(1)"]


@gapping_engines
def test_gaps_of_dots_may_nest_but_not_cross(engine):
    rules = "a ... c --> [a].\nb ... d --> [b]."
    assert parse(f"s --> a, b, d, c.\n{rules}", "a b", engine).count == 1
    assert parse(f"s --> a, b, c, d.\n{rules}", "a b", engine).count == 0
    plain = "s --> a, b, c, d.\na, gap(G), c --> [a], gap(G).\nb ... d --> [b]."
    assert parse(plain, "a b", engine, settings={"gaps": "any"}).count == 1


@pytest.mark.parametrize(
    ("text", "sentence", "expected"),
    [
        (":- op(500, xfy, &).\ns(a & b, c) --> [x].", "x", ["s(a&b,c)"]),
        (":- op(700, xfx, ==>).\ns(R) --> [x], {np ==> R}.\nnp ==> [n].", "x", ["s([n])"]),
        ("s(N) --> gap(N), [x].\ngap(0) --> [].\ngap(1) --> [y].", "y x", ["s(1)"]),
        ("s --> ..., [x], ... .\n... --> [] | [_], ... .", "a x b", ["s"]),
        (
            "s --> open, name, trace, close.\nopen --> [a].\nname --> [].\ntrace --> [].\nclose --> [].",
            "a",
            ["s"],
        ),
        ("s --> s/np.\ns/np --> [b].", "b", ["s"]),
        ("s(X) --> [a], {rule(X)}.\nrule([no, arrow]).", "a", ["s([no,arrow])"]),
    ],
)
def test_a_users_file_wins_over_the_extensions(text, sentence, expected):
    assert terms(parse(text, sentence)) == expected


def test_gap_is_built_in_once_a_left_side_has_it_beside_other_symbols():
    text = "s --> a, [m], b.\na, gap(G), b --> [x], gap(G).\ngap([]) --> [].\ngap([W|G]) --> [W], gap(G)."
    grammar = gapide.loads(text)
    assert gapide.parse(grammar, "x m").count == 1
    assert [warning.split(":")[1] for warning in grammar.warnings] == ["3", "4"]


def test_slashes_and_islands_are_kept_for_the_engines_that_run_them():
    grammar = gapide.loads("np(N) ==> <np(N)>, s/np(N).\ns --> [a].")
    rule = grammar._loaded.rules[0]
    first, second = rule.right
    assert rule.island and first.never_gap and isinstance(second, Nonterminal)
    assert second.slash[1] is rule.head.term[1]
    untold = gapide.loads("s --> [a], s/s ; [B], B.")
    assert "line 1, which has a slash category" in notes(gapide.parse(untold, "a", engine="top-down"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("s, gap(G) --> [a].", "1:4: error: gap(G) is only on the left"),
        ("s, gap(G) --> [a] ; gap(G).", "missing from a branch"),
        ("s --> gap(a).", "1:7: error: a gap needs a variable"),
        ("s ... gap(G) --> gap(G).", "needs a word or a nonterminal on each side"),
        ("s --> a ... b.", "belongs on the left"),
        ("s ; t --> [a].", "the left of a rule holds only"),
        ("s --> 1.", "a number cannot be a nonterminal"),
        ("s --> [a|b].", "1:10: error: only a list or a variable can follow |"),
        ("s, [a|T] --> [T].", "the left of a rule holds only"),
        ("s --> [a] & b.", "only {goals} may follow &"),
        ("(a :- b)!.", "only a grammar rule"),
        (":- start(t).\ns --> [].", "1:4: error: no rule defines t"),
        (":- start(s).\ns(_) --> [].", "s is used with 0 arguments, but its rules have 1"),
        (":- set(laps, many).\ns --> [].", "1:4: error: laps must be a whole number"),
        (':- accept("a", x).\ns --> [].', "a number of parses"),
        ("p(a).", "has no grammar rule"),
    ],
)
def test_mistakes_are_located(text, message):
    with pytest.raises(gapide.GapideError) as raised:
        gapide.loads(text)
    assert message in str(raised.value)


def test_doubtful_lines_are_warnings():
    grammar = gapide.loads(
        ":- strat(s).\n:- engine(topdown).\n:- set(lap, 2).\ns --> nuon.\nnoun --> [a].", "g"
    )
    assert sorted(grammar.warnings) == [
        "g:1:4: warning: skipped the directive strat(s); did you mean start?",
        "g:2:4: warning: unknown engine topdown; did you mean top-down?",
        "g:3:4: warning: unknown setting lap; did you mean laps?",
        "g:4:7: warning: no rule defines nuon; did you mean noun?",
    ]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("s --> [John], [_], [_Any].", "John is a variable, so it matches any word"),
        ("s --> NP.", "NP is a variable, and nothing binds it"),
        ("s :- np, vp.\nnp --> [a].", "is this :- meant to be -->?"),
        ("s --> [X], member(X, [a]).", "put it in { }"),
    ],
)
def test_likely_slips_are_warnings(text, warning):
    (found,) = gapide.loads(text).warnings
    assert warning in found


def test_a_file_sets_defaults_that_the_caller_can_override():
    grammar = gapide.loads(":- engine(shift-reduce).\ns --> t(_).\nt(1) --> [a].")
    assert gapide.parse(grammar, "a").engine == "shift-reduce"
    result = gapide.parse(grammar, "a", engine="rewrite", start="t")
    assert (result.engine, result.start, terms(result)) == ("rewrite", "t(_A)", ["t(1)"])


def test_an_open_tail_that_nothing_uses_gets_a_warning():
    grammar = gapide.loads("s --> [a|Rest].")
    assert "Rest is a variable, so it matches any run of words" in str(grammar.warnings[0])
    assert gapide.parse(grammar, "a b c").count == 1
