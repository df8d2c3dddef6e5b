"""Breakpoints, nesting, the search tree and the games, without any screen."""

import random

import pytest

import gapide
from engines.core.files import TextFile
from engines.run import Options
from gapide.debugger.games import NO, YES
from gapide.render.lines import plain
from gapide.render.listings import search_entries
from gapide.workbench.document import Document
from gapide.workbench.session import Session
from tests.helpers import every_engine

AGREEING = """s --> np(N), vp(N).
np(sg) --> [fish].
np(pl) --> [fish].
vp(pl) --> [swim].
"""


def session_for(text, sentence, engine="top-down"):
    session = Session(Document("g.gg", None, TextFile(text)), sentence, Options(engine, timeout=600))
    session.grammar()
    return session


def stops(session, *typed):
    """The steps at which continuing stops for a breakpoint."""
    for each in typed:
        session.breakpoints.add(each, session.grammar())
    debugger, found = session.attempt.debugger, []
    debugger.go_to(0)
    while not debugger.is_at_end:
        before = debugger.number
        debugger.resume()
        found += [debugger.current] * (debugger.number in debugger.hits and debugger.number > before)
    return found


@every_engine
def test_each_sort_of_breakpoint_stops_every_engine(engine):
    def found(typed):
        return stops(session_for(AGREEING, "fish swim", engine), typed)

    assert {step.rule.line for step in found("line 4")} == {4}
    assert 0 < len(found("np(pl)")) <= len(found("np")) and not found("np(dual)")
    assert found("word 2") and not found("word 7")
    assert {step.kind for step in found("failure")} == {"fail"}
    if engine != "rewrite":  # which is done with that rule before N is bound
        assert {step.bindings["N"] for step in found("line 1 if N == pl")} == {"pl"}
    assert not found("line 1 if N == dual") and not found("np(X) if X > 1")


@every_engine
def test_a_failed_unification_shows_the_terms_that_clash(engine):
    steps = [step.to_dict() for step in gapide.step(gapide.loads(AGREEING), "fish swim", engine=engine)]
    assert ["pl", "sg"] in [sorted(step["clash"]) for step in steps if step["clash"]]


def test_reverse_visits_the_same_breakpoints():
    session = session_for(AGREEING, "fish swim")
    forwards, debugger, backwards = stops(session, "np"), session.attempt.debugger, []
    while debugger.reverse() or debugger.number:
        backwards.append(debugger.number)
    assert backwards[::-1] == [step.number for step in forwards] and len(backwards) > 2


@pytest.mark.parametrize("engine", ["top-down", "shift-reduce", "sax", "pax"])
def test_breakpoints_on_a_gap_that_grows(engine):
    session = session_for("s --> a, [m], [m], b.\na, gap(G), b --> [x], gap(G), [y].", "x m m y", engine)
    assert stops(session, "gap grows if Length == 2") and len(stops(session, "gap shrinks")) == len(
        stops(session)
    )


def test_a_breakpoint_follows_its_rule_through_edits():
    session = session_for(AGREEING, "fish swim")
    session.breakpoints.toggle(3, session.grammar())

    def line_after(text):
        session.set_text(text)
        if "oops" not in text:
            session.grammar()
        return session.breakpoints[0].tracked.line

    assert line_after(text := "% one\n% two\n" + AGREEING) == 5
    assert line_after(text := text.replace("np(pl) --> [fish]", "np(pl) -->\n  [fish] oops")) == 5
    assert line_after(text := text.replace(" oops", " ; [men]")) == 5
    rule = "np(pl) -->\n  [fish] ; [men].\n"
    assert line_after(text := text.replace(rule, "")) is None and not stops(session)
    assert line_after(text := text + rule) == 6
    assert line_after("\n" + text.replace("men", "cats").replace("one", "1") + "% end\n") == 7
    assert {step.rule.line for step in stops(session)} == {7}


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("line 9", "line 9 has no grammar rule"),
        ("npp", "did you mean np"),
        ("np(a, b)", "no rule with 2"),
        ("np if (", "error"),
    ],
)
def test_a_bad_breakpoint_is_refused(typed, message):
    session = session_for(AGREEING, "fish swim")
    with pytest.raises(gapide.GapideError, match=message):
        session.breakpoints.add(typed, session.grammar())
    assert not session.breakpoints


def test_over_and_out_follow_the_nesting_of_rules():
    debugger = session_for(AGREEING, "fish swim").attempt.debugger
    debugger.go_to(2)
    debugger.step_over()
    assert debugger.current.scene.text == "Found np(sg)."
    debugger.go_to(3)
    debugger.step_out()
    assert debugger.current.scene.text == "Found np(sg)."
    debugger.step_out()
    assert debugger.current.scene.text == "Found s."


@pytest.mark.parametrize(
    ("engine", "text", "removed"),
    [
        (
            "top-down",
            "s --> n, !.\nn --> [a].\nn --> [b].\ns --> [a].",
            ["the rule on line 4", "the rule on line 3"],
        ),
        (
            "top-down",
            "s --> gap(G), [a], {member(_, [1, 2])}, !.",
            ["other lengths of gap(G)", "other solutions of a goal"],
        ),
        ("shift-reduce", "(s --> [a])!.\ns --> [a].", ["later rules"]),
    ],
)
def test_a_cut_shows_what_it_removed(engine, text, removed):
    steps = [step.to_dict() for step in gapide.step(gapide.loads(text), "a", engine=engine)]
    assert [step["removed"] for step in steps if step["removed"]] == [removed]


def test_the_search_tree_has_live_failed_and_pruned_branches():
    session = session_for("s --> n, [x], !.\nn --> [b].\nn --> [a].\nn --> [c].", "a x")
    session.attempt.debugger.resume()
    lines = [plain(entry.lines[0]) for entry in search_entries(session.attempt.debugger, session.grammar())]
    assert lines == [
        "● try line 1: s --> n, [x], !.  step 1",
        "│├✗ try line 2: n --> [b].  steps 2-3",
        "│● try line 3: n --> [a].  step 4",
        "│├✂ the rule on line 4  cut at step 8",
        "● parse  step 10",
    ]


def test_a_long_search_stops_at_the_time_limit_and_can_go_on():
    session = Session(
        Document("g.gg", None, TextFile("s --> {repeat}, [b].")), "a", Options("top-down", timeout=0.05)
    )
    session.grammar()
    debugger = session.attempt.debugger
    debugger.resume()
    first = debugger.number
    debugger.resume()
    assert debugger.was_stopped and debugger.number >= first and debugger.total is None


@pytest.mark.parametrize("engine", ["top-down", "shift-reduce", "chart"])
@pytest.mark.parametrize("name", ["attachment", "agreement", "anbncn"])
def test_a_student_who_keeps_a_parse_within_reach_wins(engine, name):
    if (engine, name) == ("chart", "anbncn"):
        name = "slash"
    session = session_for(gapide.load(name)._loaded.source.text, None, engine)
    game, rng = session.attempt.new_game(), random.Random(1)
    for _ in range(300):
        if not game.is_won:
            game.play(rng.randint(1, len(game.moves)))
            if game.reach() == NO:
                game.undo()
    assert game.is_won and game.reach() == YES


def test_a_student_can_go_wrong_and_take_it_back():
    game = session_for(AGREEING, "fish swim").attempt.new_game()
    game.play(1)
    assert [move.text for move in game.moves] == [
        "Expand by np(sg) --> [fish].",
        "Expand by np(pl) --> [fish].",
    ]
    game.play(1)
    assert game.reach() == NO
    game.play(1)
    assert not game.moves and "does not match vp(sg)" in game.obstacles[0]
    game.undo()
    game.undo()
    assert game.reach() == YES and len(game.moves) == 2
    with pytest.raises(gapide.GapideError, match="but not for sax"):
        session_for(AGREEING, "fish swim", "sax").attempt.new_game()
