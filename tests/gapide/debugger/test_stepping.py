import random
import threading

import gapide
from engines.run import Options, Run
from gapide.debugger.time_travel import Debugger
from tests.helpers import every_engine

GAPPED = "s --> a, [m], b.\na, gap(G), b --> [x], gap(G), [y]."


def steps_of(text, sentence, engine):
    return [step.to_dict() for step in gapide.step(gapide.loads(text), sentence, engine=engine)]


def debugger_for(grammar, sentence, engine="top-down", breakpoints=()):
    return Debugger(
        lambda: Run(grammar._loaded, sentence, Options(engine, timeout=600), print), 600, breakpoints
    )


def test_top_down_shows_goals_input_and_pushed_back_symbols():
    steps = steps_of(GAPPED, "x m y", "top-down")
    grown = next(step for step in steps if "grows" in step["text"])
    assert (grown["text"], grown["gaps"], grown["line"]) == (
        "Back up. gap(G) grows to [m].",
        {"G": ["[m]"]},
        2,
    )
    assert grown["view"] == {"goals": ["[y]", "[m]", "b"], "pushed_back": [], "remaining_input": ["[y]"]}
    assert (grown["span"], grown["words"]) == ([[2, 23], [2, 29]], [0, 2])
    found = next(step for step in steps if step["kind"] == "reduce")
    assert (found["form"], found["view"]["pushed_back"]) == (["a", "[m]", "b"], ["[m]", "b"])


def test_shift_reduce_returns_a_left_side_to_the_input():
    steps = [
        step for step in steps_of(GAPPED, "x m y", "shift-reduce") if step["kind"] in ("shift", "reduce")
    ]
    assert [(" ".join(step["view"]["input"]), " ".join(step["view"]["stack"])) for step in steps[:5]] == [
        ("[x] [m]", "[y]"),
        ("[x]", "[m] [y]"),
        ("", "[x] [m] [y]"),
        ("a [m] b", ""),
        ("a [m]", "b"),
    ]


def test_steps_explain_failures_with_the_grammars_own_names():
    text = "s --> n(pl, Kind), {Kind = cat}.\nn(sg, K) --> [a].\nn(pl, dog) --> [b] ; [a]."
    assert [step["text"] for step in steps_of(text, "a", "top-down") if step["kind"] == "fail"] == [
        "The head n(sg,K) on line 2 does not match n(pl,Kind).",
        "Expected [b], but found [a].",
        "{dog=cat} fails.",
    ]


def test_a_left_recursive_seed_stays_in_the_form():
    steps = steps_of("a --> a, [x].\na --> [y].", "y x", "top-down")
    forms = [" ".join(step["form"]) for step in steps]
    assert set(forms) == {"[y] [x]", "a [x]", "a"}
    assert "grow" in {step["kind"] for step in steps}


@every_engine
def test_any_walk_shows_the_same_steps_as_going_straight(engine, monkeypatch):
    for name, steps in (("PICTURED", 5), ("PREPARED", 20), ("KEPT", 30), ("AHEAD", 200)):
        monkeypatch.setattr(f"gapide.debugger.replayer._STEPS_{name}", steps)  # so that it has to replay
    grammar, sentence = gapide.load("attachment"), "i saw stars" + " with lenses" * 4
    straight = [
        step.to_dict()
        for step, _ in zip(gapide.step(grammar, sentence, engine=engine), range(1500), strict=False)
    ]
    debugger, rng = debugger_for(grammar, sentence, engine), random.Random(3)
    for _ in range(60):
        target = max(1, min(len(straight), debugger.number + rng.choice([1, 1, -1, -1, 400, -300])))
        if rng.random() < 0.2:
            rng.choice(
                [debugger.resume, debugger.reverse, debugger.step_over, debugger.step_out, debugger.prepare]
            )()
            assert (
                debugger.number not in range(1, 1501)
                or gapide.Step(debugger.current).to_dict() == straight[debugger.number - 1]
            )
        debugger.go_to(target)
        assert gapide.Step(debugger.current).to_dict() == straight[target - 1]


def test_running_stops_at_each_parse_and_then_at_the_end():
    debugger, stops = debugger_for(gapide.load("attachment"), "i saw stars with lenses"), []
    for _ in range(4):
        debugger.to_next_parse()
        stops.append((debugger.current.kind, debugger.is_at_end))
    assert stops == [("parse", False), ("parse", False), ("fail", True), ("fail", True)]
    assert debugger.outcome.count == 2
    debugger.move(-10_000)
    assert debugger.current is None


def test_a_move_that_is_stuck_in_a_goal_can_be_stopped():
    debugger = debugger_for(gapide.loads("s --> [a], {repeat, fail}."), "a")
    debugger.go_to(2)
    mover = threading.Thread(target=debugger.move, args=[1])
    mover.start()
    while mover.is_alive():
        debugger.stop()
        mover.join(0.05)
    assert (debugger.number, debugger.total) == (2, None)


def test_an_error_in_a_goal_ends_the_steps():
    debugger = debugger_for(gapide.loads("s --> [a], {oops}."), "a")
    debugger.to_next_parse()
    assert debugger.is_at_end and "unknown procedure oops/0" in str(debugger.outcome)
