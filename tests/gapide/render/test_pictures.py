from itertools import islice

import pytest

import gapide
from engines.run import Options, Run
from gapide.debugger.time_travel import Debugger
from gapide.render.chart import notation
from gapide.render.dotted import fitted_rule
from gapide.render.lines import cell_width, plain
from gapide.render.stepping import state_lines, step_lines
from tests.piloting import using

STARS = "i saw stars with lenses"
COACH = "the tough coach married a star"
NESTED = "john slept and mary slept and a star shone and the boy slept"


@pytest.fixture(autouse=True)
def _notation_is_put_back(monkeypatch):
    monkeypatch.setattr(notation, "is_dotted", notation.is_dotted)


def debugger_for(grammar, sentence, engine, **settings):
    model = gapide.load(grammar)._loaded
    return Debugger(lambda: Run(model, sentence, Options(engine, timeout=600, settings=settings), print), 600)


def drawn(debugger, width=77, height=13):
    return [plain(line).rstrip() for line in step_lines(debugger, width, height)]


def line_with(text, lines):
    return next(line for line in lines if text in line)


@pytest.mark.parametrize(
    ("grammar", "engine"),
    [
        *((grammar, engine) for grammar in ("english", "attachment") for engine in ("sax", "pax", "chart")),
        ("japanese", "pax"),
        ("islands", "chart"),
        ("senses", "sdcg"),
        ("questions", "sdcg"),
    ],
)
def test_a_picture_stays_within_its_pane_and_has_a_legend(grammar, engine):
    model = gapide.load(grammar)._loaded
    sign = {"sax": "▶ consumed", "pax": "● running", "chart": "╌ active", "sdcg": "● busy handler"}[engine]
    events = Run(model, model.expectations[0].sentence, Options(engine, timeout=600), print).events()
    for event in islice(events, 0, 400, 7):
        for width, height in ((37, 12), (77, 12), (157, 18)):
            lines = [plain(line).rstrip() for line in state_lines(event.scene(), width, height)]
            assert max(map(cell_width, lines)) <= width and len(lines) <= height, "\n".join(lines)
            assert sign in "\n".join(lines)


def test_sax_has_every_stream_under_its_place_between_the_words():
    debugger = debugger_for("attachment", STARS, "sax")
    debugger.to_next_parse()
    heading, *below = drawn(debugger, 157, 20)[1:]
    names = ["S0", "[i]", "S1", "[saw]", "S2", "[stars]", "S3", "[with]", "S4", "[lenses]", "S5"]
    places = list(map(heading.index, names))
    assert places == sorted(places)
    for stream, identifier in (("S0", "begin"), ("S2", "vp → [saw] • np (S1)"), ("S4", "[with] • np (S3)")):
        assert identifier in line_with(identifier, below)[heading.index(stream) :][:30]


def test_pax_lays_a_process_over_its_words():
    debugger = debugger_for("attachment", STARS, "pax")
    debugger.to_next_parse()
    lines = drawn(debugger, 157, 24)
    words, phrase = line_with("[stars]", lines), line_with("✓ pp", lines)
    at = phrase.index("✓ pp")
    assert (phrase.rindex("╭", 0, at), phrase.index("╮", at) + 1) == (words.index("S3"), words.index("S5"))
    assert words.count("✓ [") == 5 and "not drawn" not in lines[1]


def test_an_earlier_step_of_pax_is_drawn_as_it_was():
    debugger = debugger_for("attachment", STARS, "pax")
    debugger.go_to(40)
    before = drawn(debugger)
    debugger.to_next_parse()
    debugger.go_to(40)
    assert drawn(debugger) == before and "Processes: 8 started, 5 done" in before[1]


def test_sdcg_names_its_masters_and_the_words_of_its_messages():
    debugger, shown = debugger_for("senses", COACH, "sdcg"), ""
    for _ in range(300):
        debugger.move(1)
        shown += "\n".join(drawn(debugger))
    assert "AN  adjective-noun" in shown and "? 1- the …" in shown and "1-3 the tough coach" in shown


def test_sdcg_shows_the_request_that_closes_a_deadlock():
    debugger = debugger_for("senses", NESTED, "sdcg", black_sheep=False)
    debugger.run_until(lambda number: False)
    shown = " ".join(drawn(debugger))
    assert "The ring closes as sentence handler 3 asks the sentence master for sentence(" in shown
    assert "from word 11, and no handler is free" in shown and "◐◐◐+1" in shown


def test_stepping_passes_over_set_up_messages_and_a_jump_does_not():
    debugger, stops = debugger_for("senses", COACH, "sdcg"), {}
    while debugger.number < 100:
        debugger.move(1)
        stops[debugger.number] = debugger.current.scene.text
    assert [text for text in stops.values() if "dictionary" in text or "cache" in text] == [stops[2]]
    assert set(range(1, debugger.number + 1)) - set(stops) == {n for n in debugger.log.set_up if n < 100}
    for number in reversed([0, *stops][:-1]):
        debugger.move(-1)
        assert debugger.number == number
    debugger.go_to(first := min(debugger.log.set_up))
    assert debugger.number == first


def test_the_chart_has_dotted_rules_or_the_papers_terms():
    debugger = debugger_for("slash", "the man who she loved died", "chart")
    debugger.go_to(11)
    dotted = drawn(debugger, 120)
    notation.switch()
    for lines, edge in ((dotted, "np → np relpro • s/np"), (drawn(debugger, 120), "relpro,[?]s/np]np")):
        assert edge in lines[0] and edge in line_with("▶11", lines)
    assert "relpro,[?]s/np]np" in gapide.Step(debugger.current).text


async def test_the_chart_pane_changes_its_notation():
    async with using("slash") as user:
        await user.sees_result("accepted")
        await user.press(*["f8"] * 11)
        await user.sees_step(11)
        chart = user.screen.chart
        await user.sees(lambda: "np → np relpro • s/np" in chart.picture.text)
        chart.switch_notation()
        assert "•" not in chart.picture.text and "[?]" in chart.border_subtitle


def test_a_plain_dcg_has_no_row_for_pushed_back_symbols_but_its_json_has():
    debugger = debugger_for("senses", COACH, "top-down")
    debugger.go_to(3)
    assert "Pushed back" not in "".join(drawn(debugger))
    assert gapide.Step(debugger.current).to_dict()["view"]["pushed_back"] == []


@pytest.mark.parametrize(
    ("width", "text"),
    [
        (45, "sentence(…) → gap(G) np(…) • vp(…) (S0)"),
        (32, "sentence → gap(G) np • vp (S0)"),
        (24, "sentence → … • vp (S0)"),
    ],
)
def test_a_rule_is_shortened_around_its_dot(width, text):
    assert fitted_rule("sentence(s(np(a),V)) → gap(G) np(np(a)) • vp(V) (S0)", width) == text
