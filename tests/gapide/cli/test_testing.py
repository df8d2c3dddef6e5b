"""Tests of readings, coverage, and marking a class."""

import csv
import io
import json
import os
import subprocess
import sys

import pytest

TWO = "s(f(X, X)) --> [a].\ns(f(_, 1)) --> [a].\n"


@pytest.mark.parametrize(
    ("readings", "code"),
    [
        ("[s(f(A, A)), s(f(A, 1))]", 0),
        ("[s(f(_, 1)), s(f(Z, Z))]", 0),
        ("[s(f(_, 1)), s(f(_, _))]", 1),
        ("[s(f(_, 1.0)), s(f(Z, Z))]", 1),
        ("[s(f(_, 1)), s(f(_, 1))]", 1),
        ("[s(f(_, 1))]", 1),
        ("[]", 1),
        ("2", 0),
    ],
)
def test_a_test_asks_for_exactly_its_readings(run, readings, code):
    assert run("test", "g.gg", grammar=f'{TWO}:- accept("a", {readings}).')[::2] == (code, "")


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_failure_says_how_the_readings_differ(run, jobs):
    grammar = TWO + ':- accept("a", [s(f(A, A)), s(g)]).\n:- accept("b", []).'
    out = run("test", "g.gg", "--engine", "top-down", "--jobs", jobs, grammar=grammar)[1]
    assert out == (
        'g.gg:3: failed: "a": found other readings\n'
        "    missing: s(g)\n    unexpected: s(f(_A,1))\n1 passed, 1 failed\n"
    )


@pytest.mark.parametrize(
    ("wanted", "column"), [("[s(1)|_]", 16), ('"ab"', 16), ("[s(1), 2]", 23), ("s(1)", 16)]
)
def test_what_is_no_list_of_readings_is_a_located_error(run, wanted, column):
    code, _, err = run("test", "g.gg", grammar=f'{TWO}:- accept("a", {wanted}).')
    assert code == 2 and err.startswith(f"g.gg:3:{column}: error")


@pytest.mark.parametrize(
    "rule",
    [TWO, "s(N) --> [a], {between(1, 30, N)}.", """s((a :- b, c), 'X y', "t", -(1), [x|_]) --> [a]."""],
)
def test_recorded_readings_pass_and_outlast_keep(run, tmp_path, rule):
    assert run("repl", "g.gg", grammar=rule, stdin=b"a\n:record\n:keep\n:save\n")[0] == 0
    assert (tmp_path / "g.gg").read_text().count(':- accept("a", [') == 1
    assert run("test", "g.gg") == (0, "1 passed, 0 failed\n", "")


@pytest.mark.parametrize(
    ("rule", "said"),
    [("s(X) --> [a], {X = f(X)}.", "read back"), ("s(N) --> [a], {between(1, 300, N)}.", "too many")],
)
def test_readings_that_cannot_be_recorded_are_refused(run, rule, said):
    code, out, err = run("repl", "g.gg", grammar=rule, stdin=b"a\n:record\n:list\n")
    assert code == 2 and said in err and "accept(" not in out


def coverage(run, *arguments, **given):
    return json.loads(run("test", *arguments, "--coverage", "--format", "json", **given)[1].splitlines()[-1])[
        "coverage"
    ]


@pytest.mark.parametrize("flags", [[], ["--jobs", "2"], ["--engine", "chart"]])
def test_coverage_lists_the_rules_of_every_file_that_no_accepted_test_uses(run, tmp_path, flags):
    (tmp_path / "w.pl").write_text("w --> [a].\nw --> [b].\n")
    grammar = 's --> w, [x].\ns --> w.\n:- ensure_loaded(w).\n:- accept("a").\n:- reject("b b").'
    assert run("test", "g.gg", "--coverage", *flags, grammar=grammar)[:2] == (
        0,
        "g.gg:1: unused: s --> w, [x].\nw.pl:2: unused: w --> [b].\n"
        "The accepted tests use 2 of 4 rules.\n2 passed, 0 failed\n",
    )


@pytest.mark.parametrize("engine", ["top-down", "chart", "sax"])
def test_coverage_sees_the_parses_that_are_only_counted(run, tmp_path, engine):
    (tmp_path / "g.cfg").write_text("S -> T | U | 'z'\nT -> W T | W\nU -> W U | W\nW -> 'a' | A\nA -> 'a'\n")
    found = coverage(run, "g.cfg", "--file", "-", "--engine", engine, stdin=b"16384 : " + b"a " * 13)
    assert found == {"rules": 10, "used": 9, "unused": ["g.cfg:1"], "not_judged": [], "complete": True}


@pytest.mark.parametrize("body", ["{phrase(x, [x])}", "{x([x], [])}", "\\+ x", "{f(B), phrase(B, [x])}"])
def test_a_rule_that_leaves_no_trace_in_a_parse_is_not_called_unused(run, body):
    grammar = f's --> [a], {body}.\nx --> y.\ny --> [x].\nz --> [z].\nf(x).\n:- accept("a").'
    found = coverage(run, "g.gg", grammar=grammar)
    assert (found["unused"], found["not_judged"], found["complete"]) == (
        ["g.gg:4"],
        ["g.gg:2", "g.gg:3"],
        False,
    )


def test_coverage_after_a_limit_is_not_stated_as_fact(run):
    grammar = 's --> [a], {repeat, fail}.\ns --> [a].\n:- accept("a").'
    assert (
        "g.gg:2: perhaps unused" in run("test", "g.gg", "--coverage", "--timeout", "0.1", grammar=grammar)[1]
    )


@pytest.fixture
def answers(tmp_path):
    texts = {"ann.pl": "s --> [a] ; [b].", "=1+1.pl": "s --> [a], {write(hi)}.", "cy.pl": "s --> ["}
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    (tmp_path / "counts.txt").write_text("1 : a\n1 : b\n")
    return [*texts, "--file", "counts.txt"]


def test_every_line_names_its_grammar_and_each_gets_a_row(run, answers):
    code, out, err = run("test", *answers, "--engine", "top-down")
    assert code == 2 and err.endswith("=1+1.pl: hi\n")
    assert out.splitlines() == [
        '=1+1.pl: counts.txt:2: failed: "b": expected 1 parse, found 0',
        '=1+1.pl:     Unknown word "b" at position 1.',
        "ann.pl:  2 passed, 0 failed",
        "=1+1.pl: 1 passed, 1 failed",
        "cy.pl:   0 passed, not run: cy.pl:1:8: error: a term is missing before the end of the text",
        "3 passed, 1 failed, 1 in error",
    ]


def test_no_cell_of_the_gradebook_is_a_formula(run, answers):
    out = run("test", "--format", "csv", *answers, "@x", " +x", "a;=x", "\t=x")[1]
    rows = list(csv.reader(io.StringIO(out)))
    assert [row[:7] for row in rows[:4]] == [
        ["grammar", "tests", "passed", "failed", "limit", "error", "partial"],
        ["ann.pl", "2", "2", "0", "0", "0", "0"],
        ["'=1+1.pl", "2", "1", "1", "0", "0", "0"],
        ["cy.pl", "2", "0", "0", "0", "2", "0"],
    ]
    assert [row[0] for row in rows[4:]] == ["'@x", "' +x", "a;'=x", "\\x9\\=x"]


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_the_progress_bar_covers_the_class():
    reader, terminal = os.openpty()
    command = [sys.executable, "-m", "gapide", "test", "relatives", "anbncn"]
    subprocess.check_output(command, stderr=terminal, env={**os.environ, "TERM": "xterm", "COLUMNS": "80"})
    shown = b""
    while b"10/10" not in shown:
        os.set_blocking(reader, False)
        shown += os.read(reader, 65536)
    os.close(reader)
    os.close(terminal)
    assert b"Loading relatives" in shown and b"Testing anbncn" in shown
