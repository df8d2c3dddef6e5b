"""Which engine `auto` takes, and what its trials cost."""

import pytest

import gapide
from engines.run import Options, Run
from tests.engines.test_engines import BLIND_SPOT
from tests.engines.test_sharing import within
from tests.helpers import notes, parse
from tests.paths import DATA


def searches(grammar, sentence, work=10**9, **options):
    """The engines that a run starts, and its result."""
    run, started = Run(grammar._loaded, sentence, Options("auto", **options), print), []
    run.prepare, run.most_work = lambda search: started.append(search.name), work
    return started, run.finish()


def test_an_extraposition_grammar_goes_to_top_down_at_once_and_is_complete():
    started, result = searches(gapide.load(DATA / "speed" / "xg_with_comma.xg"), "what you saw")
    assert (started, result.count, result.complete) == (["top-down"], 1, True)


def test_rewrite_says_that_it_may_differ_from_pereiras_translation():
    result = gapide.parse(gapide.load(DATA / "speed" / "xg_with_comma.xg"), "what you saw", engine="rewrite")
    assert not result.complete and "Pereira's translation where ... meets the commas on line 5" in notes(
        result
    )


def test_a_later_round_gives_an_engine_the_work_that_it_needs():
    grammar = gapide.load(DATA / "speed" / "auto_discards.gg")
    result = searches(grammar, "c c b c b c c b c c a", max_parses=0)[1]
    assert (result.count, result.complete) == (49_560, True)


def test_it_never_ends_with_fewer_parses_than_a_trial_found():
    grammar = gapide.loads("s --> s, s ; [a] ; b, [x], c.\nb, gap(G), c --> [b], gap(G).")
    for work in (300, 1000, 3000):
        run, found = Run(grammar._loaded, "a " * 9 + "b x b x", Options("auto"), print), []
        run.prepare, run.most_work = found.append, work
        assert run.finish().count == max(search.parses.count for search in found)
    assert run.result.count


def test_a_trial_that_was_lost_is_not_made_first_again():
    grammar = gapide.loads("s --> [a], s, s ; [a].")
    assert searches(grammar, "a " * 41)[0] == ["top-down", "chart"]
    assert searches(grammar, "a " * 41)[0] == searches(grammar, "a " * 43)[0] == ["chart"]
    assert searches(grammar, "a " * 3)[0] == ["top-down"]


@pytest.mark.parametrize("engine", ["auto", "chart"])
def test_a_cycle_through_empty_rules_that_builds_a_list_ends_with_a_note(engine):
    result = gapide.parse(gapide.load(DATA / "speed" / "auto_hang_nullable.pl"), "x x", engine=engine)
    assert result.status == "accepted" and "The cycle through line" in notes(result)


def test_why_names_that_cycle(run):
    shown = run("why", DATA / "speed" / "auto_hang_nullable.pl", "x x")[1]
    assert "1. The rule of groups on line 2 makes a cycle through empty rules" in shown


def test_the_chart_gives_up_its_trial_at_a_goal_with_ever_larger_solutions():
    text = "s --> f([n, n]).\nf([]) --> [].\nf(L) --> {select(K, L, R)}, c(K), f(R).\n"
    grammar = gapide.loads(text + "c(n) --> [n].\nc(n) --> c(n), [p], c(n).")
    result = within(3000, grammar, "n n p n p n", "auto")
    assert (result.engine, result.count, result.complete) == ("top-down", 4, True)


def test_endless_parses_are_no_reason_to_try_another_engine():
    result = parse("s(N) --> s(N) ; [a], {N = 1}.", "a", "auto")
    assert (result.engine, result.count) == ("chart", 1)


@pytest.mark.parametrize(
    ("text", "sentence", "engine"),
    [
        ("s --> [p], [q].", "p q", "top-down"),
        ("s --> a, [q], b.\na ... b --> [p].", "p q", "top-down"),
        (BLIND_SPOT, "p q", "shift-reduce"),
        (BLIND_SPOT + "\nx --> {true}.", "p q", "sax"),
        ("s --> [p], gap(-G), !.", "p q", "top-down"),
        ("s --> s, [q] ; [p].", "p q", "chart"),
        ("s --> a(1), b.\na(N) --> [p], {N == 1}.\nb, gap(G) --> gap(G), [q].", "p q", "rewrite"),
        ("(s --> [p], [q])!.", "p q", "shift-reduce"),
    ],
)
def test_auto_honours_controls_and_misses_no_parse(text, sentence, engine):
    result = parse(text, sentence, "auto")
    assert (result.engine, result.count) == (engine, 1)
    assert f"auto chose {engine}: " in notes(result)


def test_auto_falls_back_on_top_down_when_no_engine_is_complete():
    result = parse("s --> s ; a, [m], b.\na, gap(G), b --> [x], gap(G).", "x m", "auto")
    assert (result.engine, result.count) == ("top-down", 1)


def test_auto_goes_on_with_the_engine_that_was_finding_parses():
    result = gapide.parse(gapide.load("anbncn"), "a " * 8 + "b " * 8 + "c " * 8, engine="auto", timeout=300)
    assert (result.engine, result.count) == ("rewrite", 5040)


def test_auto_turns_to_the_chart_when_top_down_is_slow():
    result = parse("s --> [a], s, s ; [a].", "a " * 41, "auto", max_parses=1)
    assert (result.engine, result.count) == ("chart", 6564120420)


def test_a_trial_that_ran_a_test_too_early_does_not_count():
    text = "top(N) --> s(N), x(sg).\ns(N) --> s(N), [a] ; [].\nx(N) --> [b], ({var(N)} ; {var(N)} ; [])."
    result = parse(text, "a b", "auto")
    assert (result.engine, result.count, result.complete) == ("top-down", 1, True)


def test_a_chart_on_trial_gives_up_soon_after_a_growing_cycle():
    grammar = gapide.load(DATA / "textbook" / "categorial.pl")
    started, result = searches(grammar, "ann likes bo", work=10_000)
    assert (started, result.count, result.complete) == (["chart", "top-down"], 1, True)
