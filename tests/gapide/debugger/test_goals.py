"""Stepping into goals, and the call that a goal fails at."""

import json
from pathlib import Path

import pytest

import gapide
from engines.run import Options, Run
from gapide.debugger.breakpoints import Breakpoints
from gapide.debugger.steps import Step, snapshot
from gapide.debugger.time_travel import Debugger
from gapide.render.lines import plain
from gapide.render.scenes import explanation
from tests.helpers import every_engine
from tests.random_grammars import dcg_with_tests, random_dcg

MAIN = """:- [words].
s --> [W],
    { noun(W, N),
      N == pl }.
"""
WORDS = """noun(W, sg) :- stem(W, noun).
noun(W, pl) :- member(W-S, [cats-cat, dogs-dog]),
    stem(noun, S).
stem(dog, noun).
stem(noun, cat).
"""


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("main.pl").write_text(MAIN)
    Path("words.pl").write_text(WORDS)


def debugger_for(grammar, sentence, engine="top-down", *stops, into_goals=False):
    points, model = Breakpoints(), grammar._loaded
    for each in stops:
        points.add(each, model)
    return Debugger(lambda: Run(model, sentence, Options(engine), print), 600, points, into_goals)


def said(debugger):
    return plain(explanation(debugger.current))


def traced(run, *arguments, **named):
    _, out, _ = run("trace", *arguments, "--format", "json", **named)
    return [json.loads(line) for line in out.splitlines()]


@every_engine
def test_a_trace_has_the_ports_with_the_place_of_each_subgoal(run, files, engine):
    steps = traced(run, "main.pl", "cats", "--engine", engine, "--into-goals")
    assert [(each["kind"], each["file"], each["line"]) for each in steps if "depth" in each][:9] == [
        ("call", "main.pl", 3),
        ("call", "words.pl", 1),
        ("fail", "words.pl", 1),
        ("redo", "main.pl", 3),
        ("call", "words.pl", 2),  # member/2, as one step
        ("call", "words.pl", 3),
        ("exit", "words.pl", 3),
        ("exit", "main.pl", 3),
        ("call", "main.pl", 4),
    ]
    assert steps[-1]["count"] == 1
    assert not any(
        "depth" in each or "innermost" in each for each in traced(run, "main.pl", "dogs", "--engine", engine)
    )


@every_engine
@pytest.mark.parametrize("seed", range(12))
def test_going_into_goals_changes_no_other_step(engine, seed):
    text = (random_dcg if seed % 2 else dcg_with_tests)(seed)
    model = gapide.loads(text)._loaded

    def steps(sentence, into_goals):
        run = Run(model, sentence, Options(engine), lambda text: None)
        try:
            found = [
                Step(snapshot(0, each, model)).to_dict()
                for each, _ in zip(run.events(True, into_goals), range(600), strict=False)
            ]
        except gapide.GapideError as error:
            return [str(error)]
        return [each for each in found if "depth" not in each]

    for sentence in ("a", "a b"):
        inside = steps(sentence, True)
        assert inside == steps(sentence, False)[: len(inside) if inside else None], text


@pytest.mark.parametrize("engine", ["top-down", "shift-reduce", "chart", "sax", "pax", "sdcg"])
def test_a_plain_failure_names_the_innermost_call(files, engine):
    debugger = debugger_for(gapide.load("main.pl"), "dogs", engine, "fail")
    debugger.resume()
    assert "innermost call that failed is stem(noun,dog), on line 3 of words.pl" in said(debugger)
    assert "nearest clause is on line 4 of words.pl: stem(dog, noun)." in said(debugger)


@pytest.mark.parametrize(
    ("clauses", "cause"),
    [
        ("p(X) :- \\+ q(X), \\+ r(X).\nq(b).\nr(a).", "r(a) holds, on line 2, where it must not."),
        ("p(X) :- ( q(X) -> true ; r(X) ).\nq(b).\nr(c).", "failed is r(a), on line 2"),
        ("p(X) :- maplist(q, [b, X]).\nq(b).", "failed is q(a), on line 2"),
        ("p(X) :- member(Y, [b, c]), q(Y), r(X, Y).\nq(b).\nr(a, c).", "failed is r(a,b), on line 2"),
        ("p(X) :- atom(X), X == b, !.\np(X) :- X == c.", "failed is a==c, on line 3"),
        ("p(X) :- atom_length(X, N),\n N > 3.", "failed is 1>3, on line 3"),
    ],
)
def test_what_a_goal_is_said_to_fail_at(clauses, cause):
    debugger = debugger_for(gapide.loads(f"s --> [W], {{p(W)}}.\n{clauses}"), "a", "top-down", "fail")
    debugger.resume()
    assert cause in said(debugger)


def test_no_cause_is_given_once_goals_have_changed_the_database():
    text = ":- dynamic q/1.\ns --> {assertz(q(a))}, [W], {p(W)}.\np(X) :- q(X), r(X).\nr(b)."
    debugger = debugger_for(gapide.loads(text), "a", "top-down", "fail")
    debugger.resume()
    assert said(debugger).startswith("{p(a)} fails.") and "innermost" not in said(debugger)


@every_engine
def test_one_goes_into_the_goal_that_has_just_run_and_out_again(files, engine):
    debugger = debugger_for(gapide.load("main.pl"), "dogs", engine)
    debugger.find(lambda event: event.kind == "fail")
    number, text = debugger.number, debugger.current.scene.text
    debugger.show_goals(True, enters=False)
    assert debugger.current.scene.text == text
    debugger.show_goals(False)
    debugger.show_goals(True)
    assert said(debugger).startswith("Call noun(dogs,N).")
    debugger.move(1)
    debugger.step_over()
    assert said(debugger).startswith("stem(dogs,noun) fails.")
    debugger.step_out()
    assert said(debugger).startswith("noun(dogs,N) fails.")
    debugger.move(-1)
    assert said(debugger).startswith("stem(noun,dog) fails.")
    debugger.show_goals(False)
    assert debugger.number <= number and not debugger.current.in_goal


@every_engine
@pytest.mark.parametrize(
    ("stop", "text"),
    [
        ("words.pl:3", "Try again for noun(cats,N)."),
        ("words:5", "Call stem(noun,cat)."),
        ("stem/2", "Call stem(cats,noun)."),
        ("stem", "Call stem(cats,noun)."),
        ("stem(noun, _)", "Call stem(noun,cat)."),
        ("words.pl:2 if W == cats", "Try again for noun(cats,N)."),
        ("exit", "stem(noun,cat) holds."),
    ],
)
def test_a_breakpoint_in_a_goal_stops_plain_stepping_too(files, engine, stop, text):
    debugger = debugger_for(gapide.load("main.pl"), "cats", engine, stop)
    debugger.resume()
    assert said(debugger).startswith(text)


@every_engine
def test_an_endless_goal_can_be_stepped(engine):
    debugger = debugger_for(gapide.loads("s --> [a], {p(0)}.\np(N) :- p(s(N))."), "a", engine, "p(s(s(0)))")
    debugger.resume()
    assert said(debugger).startswith("Call p(s(s(0))).")


def test_a_query_stops_at_a_breakpoint_and_otherwise_just_answers(run, files):
    script = b":break words:5\n?- noun(dog, N).\n?- noun(cats, N).\n:stack 2\n:continue\n:back\n:end\n"
    _, out, _ = run("repl", "main.pl", stdin=script)
    parts = [
        "N = sg\n",
        "Call stem(noun,cat)",
        "S = cat",
        "answer │ Answer 1: N = pl.",
        "noun(cats,pl) holds",
        "1 answer.",
    ]
    places = [out.index(each) for each in parts]
    assert places == sorted(places)


def test_a_query_is_stepped_on_request(run, files):
    _, out, _ = run("repl", "main.pl", stdin=b"?- trace, stem(X, noun).\n:step\n")
    assert "Call stem(X,noun)" in out and "stem(dog,noun) holds" in out


def test_a_breakpoint_on_an_unknown_procedure_is_refused(run, files):
    _, _, err = run("repl", "main.pl", stdin=b":break stme/2\n")
    assert "no procedure stme/2; did you mean stem?" in err
