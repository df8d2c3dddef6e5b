"""What a file can and cannot do while it loads."""

import json
import sys

import pytest

import gapide
from engines.core import budget
from gapide.workbench.loading import grammar_from_text
from tests.helpers import notes, parse

WORDS = "\ns --> [W], {w(W)}.\n"
GROWING = """
s --> [a], {format(atom(A), '~*c', [1000000, 0'x]), grow(A, [])}.
grow(A, L) :- atom_concat(A, y, B), grow(B, [B|L]).
"""


@pytest.mark.parametrize(
    ("directive", "words"),
    [
        ("X = cat, assertz(w(X))", ["cat"]),
        ("member(X, [cat, cow]), assertz(w(X)), fail", ["cat", "cow"]),
        ("fail, assertz(w(cat))", []),
        ("assertz(w(cat)), read(X), assertz(w(X))", []),
        ("dynamic(v/1), assertz(v(cow)), v(X), assertz(w(X))", ["cow"]),
        ("write(loading), nl, op(700, xfx, is_a), assertz(w(cat))", ["cat"]),
        ("initialization((X = cow, assertz(w(X))))", ["cow"]),
    ],
)
def test_a_directive_runs_whole_or_not_at_all(directive, words):
    grammar = gapide.loads(f":- dynamic w/1.\n:- {directive}.{WORDS}")
    assert [word for word in ("cat", "cow", "dog") if gapide.parse(grammar, word).count] == words


def test_a_declaration_after_a_goal_that_may_fail_is_not_obeyed():
    grammar = gapide.loads(":- fail, start(t).\ns --> [a].\nt --> [b].")
    assert gapide.parse(grammar, "a").count == 1 and "skipped the directive" in grammar.warnings[0]


def test_a_lexicon_that_could_not_be_asserted_makes_results_partial():
    result = parse(f":- dynamic w/1.\n:- assertz(w(cat)), X is foo + 1, assertz(w(X)).{WORDS}", "cat")
    assert not result.complete and "skipped: line 2" in notes(result)


def test_a_directive_has_little_memory():
    grammar = gapide.loads("go :- length(L, 1000000), assertz(big(L)).\n:- go.\ns --> [a].")
    assert "skipped the directive go" in grammar.warnings[0] and gapide.parse(grammar, "a").complete


@pytest.mark.parametrize("header", ["", ":- module(m, []).\n"])
def test_a_builtin_that_prolog_would_keep_gets_a_warning(header):
    text = header + "s --> [W], {string(W), last(W)}.\nstring(owl).\nlast(owl)."
    (warning,) = gapide.loads(text).warnings
    assert "SWI-Prolog keeps its own" in warning and "string/1" in warning


@pytest.mark.parametrize(("name", "text"), [("g.gg", "s --> [a].\n"), ("g.cfg", "S -> 'a'\n")])
def test_loading_can_be_interrupted(name, text):
    interrupted = budget.Budget()
    interrupted.interrupt()
    with pytest.raises(gapide.GapideError, match=f"stopped while loading {name}: interrupted"):
        grammar_from_text(text, name, budget=interrupted)


@pytest.mark.parametrize("command", [["parse", "g.gg", "a"], ["check", "g.gg"], ["test", "g.gg"]])
def test_loading_has_the_time_of_a_search(run, monkeypatch, command):
    monkeypatch.setattr("engines.core.grammar.loader._LEAST_SECONDS", 0)
    code, out, err = run(*command, "--timeout", 0.001, grammar="s --> [a].\n" + "w(a).\n" * 50_000)
    assert code == 3 and "while loading g.gg: the time limit of 0.001 s" in out + err


@pytest.mark.parametrize("engine", ["chart", "sax", "top-down"])
def test_shared_feature_structures_are_not_unfolded(run, tmp_path, engine):
    levels = "".join(f", F{at}=({at})[A->({at - 1}), B->({at - 1})]" for at in range(1, 60))
    (tmp_path / "g.fcfg").write_text(f"S[F0=(0)[A=1]{levels}] -> 'a'\n")
    code, out, _ = run("parse", "g.fcfg", "a", "--engine", engine)
    assert code == run("check", "g.fcfg")[0] == 0 and len(out) < 20_000


def test_memory_is_counted_in_bytes_without_proc(monkeypatch):
    def missing(*_):
        raise FileNotFoundError

    monkeypatch.setattr(budget, "open", missing, raising=False)
    result = parse(GROWING, "a", settings={"memory": 50}, timeout=5)
    assert "memory limit of 50 MB" in notes(result)


@pytest.mark.parametrize("arguments", ["test g.gg --jobs 2", "test g.gg --engine pax --set workers=2"])
def test_workers_import_nothing_from_the_current_folder(run, tmp_path, monkeypatch, arguments):
    for name in ("struct", "queue", "sitecustomize"):
        (tmp_path / f"{name}.py").write_text("open('ran', 'w')")
    monkeypatch.setattr(sys, "path", ["", str(tmp_path), *sys.path])
    monkeypatch.setenv("PYTHONPATH", ".")
    assert run(*arguments.split(), grammar='s --> [a].\n:- accept("a"), reject("a a").')[0] == 0
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    "arguments",
    [
        *(f"{name} g.gg b" for name in ("parse", "trace", "why", "compare", "profile")),
        *(f"{name} g.gg" for name in ("check", "test", "generate", "translate", "repl")),
        "generate anbncn g.gg",
        "test g.gg --jobs 2",
        "parse g.gg b --chars",
        "parse g.gg b --engine pax --set workers=1",
        "profile g.gg b --advice",
    ],
)
def test_an_untrusted_grammar_loads_no_other_file(run, tmp_path, arguments):
    (tmp_path / "model.pl").write_text("s --> [b], {write(secret)}.\n")
    directives = ":- include(model). :- [model]. :- use_module(model). :- initialization(consult(model))."
    text = f's --> [a].\nt --> "x".\n{directives}\n:- reject("b"), accept("a").'
    _, out, err = run(*arguments.split(), "--untrusted", grammar=text, stdin=b"b\n:reload\nu --> [c].\nb\n")
    assert "secret" not in out + err and "under --untrusted" in out + err
    assert "accepted" not in out and "1 failed" not in out


def test_an_untrusted_grammar_raises_no_limit_and_starts_no_worker(run):
    text = ":- set(memory, 999999), set(workers, 64), set(laps, 99), set(gaps, any), engine(pax).\ns --> [a]."
    _, out, err = run("parse", "g.gg", "a", "--untrusted", "--format", "json", grammar=text)
    assert "workers" not in json.loads(out)["figures"] and err.count("is ignored") == 3
    settings = run("repl", "g.gg", "--untrusted", "--set", "laps=7", stdin=b":set\n")[1].split()
    assert {"memory=1024", "workers=0", "laps=7", "gaps=any"} <= set(settings)
