"""What is special to SAX. The shared suites and the property tests cover the rest."""

from itertools import islice

import pytest

import gapide
from engines.run import Options, Run
from gapide.render.lines import cell_width, plain
from gapide.render.scenes import scene_lines
from tests.helpers import faults, notes, parse, terms

stream_engines = pytest.mark.parametrize("engine", ["sax", "pax"])
WORD_ORDER = """
s --> subject, object, [amat].
subject, gap(G) --> gap(G), [puella].
object, gap(G) --> gap(G), [puerum].
"""


@stream_engines
def test_skipping_only_words_loses_parses_and_names_the_setting(engine):
    grammar = gapide.load("cross_serial")
    published = gapide.parse(grammar, "a a b c c d", engine=engine)
    assert (published.count, published.complete) == (0, False) and "--set gaps=any" in notes(published)
    exact = gapide.parse(grammar, "a a b c c d", engine=engine, settings={"gaps": "any"})
    assert (exact.count, exact.complete, faults(grammar, exact)) == (1, True, [])


@stream_engines
@pytest.mark.parametrize(
    ("sentence", "complete"),
    [
        ("猫 は 魚 を 食べ ない", True),
        ("猫 は 決して 魚 を 食べ ない", True),
        ("決して 猫 は 決して 魚 を 食べ ない", False),
    ],
)
def test_a_lone_gap_raises_no_doubt(engine, sentence, complete):
    assert gapide.parse(gapide.load("japanese"), sentence, engine=engine).complete is complete


@stream_engines
@pytest.mark.parametrize("gaps", ["words", "any"])
@pytest.mark.parametrize("predict", [True, False])
@pytest.mark.parametrize(
    ("text", "sentence", "expected"),
    [
        ("s --> a, [m], b, [n].\na, gap(G), b --> [x], gap(G).", "x m n", ["s"]),
        ("s --> a, [m], b, [n], c.\na, gap(G), b, gap(H), c --> [x], gap(H), [y], gap(G).", "x n y m", ["s"]),
        ("s --> [b], [c].\n[b], [c] --> [c], [b].", "c b", ["s"]),
        ("s --> n, v(neg).\nn --> [n].\ngap(G), v(neg) --> k, gap(G), [v].\nk --> [k].", "k n v", ["s"]),
        ("s --> [a], [b].\n[] --> [um].", "um a um um b um", ["s"]),
        ("s --> x, [a], y.\nx, y --> [].\ny, [a] --> [a], y.\ns --> x, y, [b].", "b", ["s"]),
        (
            "s(N) --> m(N), [v], t(pl).\nm(X) ... t(X) --> [who].\nm(sg) ... t(sg) --> [who].",
            "who v",
            ["s(pl)"],
        ),
        ("s --> m(sg), [v], t(pl).\nm(X) ... t(X) --> [who].", "who v", []),
        ("s --> a(X), b(X).\na(X), b(Y) --> [x], {dif(X, Y)}.", "x", []),
        ("s --> m, m, t, [v], t.\nm, gap(G), t --> [w], gap(G).\nt --> [n].", "w w v", ["s"]),
    ],
)
def test_left_sides_are_any_sequence(engine, gaps, predict, text, sentence, expected):
    grammar = gapide.loads(text)
    options = {"engine": engine, "settings": {"gaps": gaps, "predict": predict}}
    result = gapide.parse(grammar, sentence, **options)
    assert (terms(result)[:1], faults(grammar, result)) == (expected, [])
    assert gapide.parse(grammar, sentence, max_parses=0, **options).count == result.count


@stream_engines
def test_the_gaps_of_dots_rules_nest(engine):
    text = "s --> a, b, {}.\na ... x --> [a].\nb ... y --> [b]."
    counts = [
        parse(text.format(order), "a b", engine, settings={"gaps": "any"}).count for order in ("y, x", "x, y")
    ]
    assert counts == [1, 0]


@stream_engines
@pytest.mark.parametrize(
    ("text", "sentence", "expected"),
    [
        (WORD_ORDER, "puella puerum amat", ["s"]),
        (WORD_ORDER, "amat puerum puella", ["s"]),
        (WORD_ORDER, "puerum amat puella", ["s"]),
        (WORD_ORDER, "puella puella amat", []),
        ("s(G) --> gap(G), [a], gap(_).", "b a c", ["s([b])"]),
        ("s(N) --> {member(N, [1, 2, 5])}, gap(G), {length(G, N)}, [z].", "a b z", ["s(2)"]),
        ("s --> x, [b].\nx, gap(G) --> ([c] ; []), gap(G), [a].", "b a", ["s"]),
    ],
)
def test_a_right_side_may_start_with_a_gap(engine, text, sentence, expected):
    grammar = gapide.loads(text)
    result = gapide.parse(grammar, sentence, engine=engine, settings={"gaps": "any"})
    assert (sorted(terms(result)), faults(grammar, result), result.complete) == (expected, [], True)


@stream_engines
def test_twenty_crossing_words_take_little_work(engine):
    words = [word for word in "abcd" for _ in range(5)]
    run = Run(gapide.load("cross_serial")._loaded, words, Options(engine, None, {"gaps": "any"}, 600), print)
    with run._budget.capped(150_000):
        result = run.finish()
    assert (result.count, result.complete) == (1, True)


def test_steps_say_where_a_gap_opens_and_why_a_left_side_is_dropped():
    def texts(grammar, sentence):
        steps = gapide.step(grammar, sentence, engine="sax", settings={"gaps": "any"})
        return "\n".join(step.to_dict()["text"] for step in steps)

    assert "A rule starts with a gap" in texts(gapide.loads(WORD_ORDER), "puella puerum amat")
    assert "no sentential form has cs just before [c]" in texts(gapide.load("cross_serial"), "a a b c c d")


@stream_engines
def test_rules_that_only_sort_symbols_are_not_taken_for_a_cycle(engine):
    text = "s --> b, c ; s, b, c.\nb --> [b].\nc --> [c].\nc, b --> b, c."
    result = parse(text, "b b b b c c c c", engine, settings={"laps": 1})
    assert result.complete and result.count == parse(text, "b b b b c c c c", "shift-reduce").count > 0


@stream_engines
def test_a_growing_left_side_is_cut_off_but_a_long_chain_of_the_same_rule_is_not(engine):
    sentence = "ann baked and " * 6 + "bo ate the bread"
    text = gapide.load("coordination")._loaded.source.text.replace("coconj, clause(Q)", "coconj, s(Q)")
    result = parse(text, sentence, engine, settings={"predict": False, "laps": 1})
    assert result.count == 1 and "keeps growing" in notes(result)


@stream_engines
def test_goals_give_all_their_solutions_unless_the_papers_rule_is_asked_for(engine):
    text = "s(X) --> [a], {member(X, [1, 2, 2])}."
    assert terms(parse(text, "a", engine)) == ["s(1)", "s(2)", "s(2)"]
    assert terms(parse(text, "a", engine, settings={"conditions": "first"})) == ["s(1)"]


@stream_engines
def test_a_test_on_a_variable_that_a_left_side_shares_is_pointed_out(engine):
    result = parse("s --> subj(sg), agr(N), {N == sg}.\nsubj(N), agr(N) --> [you].", "you", engine)
    assert not result.complete and "the test on line 1" in notes(result)


def test_a_gapping_forest_is_counted_without_listing():
    text = (
        gapide.load("attachment")._loaded.source.text
        + "q, gap(G), t --> [what], gap(G), [eh].\ns --> q, s, t."
    )
    result = parse(text, "what i saw stars" + " with lenses" * 18 + " eh", "sax", max_parses=1)
    assert result.count == 1767263190


def test_a_long_sentence_parses():
    assert parse("s --> [a], s ; [a].", "a " * 20_000, "sax", timeout=300).count == 1


def test_goals_with_effects_run_again_for_each_sentence(capsys):
    grammar = gapide.loads("s --> [a], {write(hello)}.")
    for engine in ("sax", "sax", "chart", "chart"):
        gapide.parse(grammar, "a", engine=engine)
    assert capsys.readouterr().err == "hello" * 4


def test_steps_show_identifiers_as_dotted_rules():
    grammar = gapide.loads("s --> np(N), vp(N).\nnp(sg) --> [it].\nvp(pl) --> [run].\nx --> [run].")
    steps = [step.to_dict() for step in gapide.step(grammar, "it run", engine="sax")]
    by_kind = {step["kind"]: step for step in steps}
    assert (
        by_kind["filter"]["text"]
        == "Prediction filters out x → • [run]: S1 expects vp, which cannot begin with x."
    )
    assert "s → np(sg) • vp(sg) goes no further: vp(pl) does not unify with vp(sg)." in [
        step["text"] for step in steps
    ]
    assert {"produced": ["s → np(sg) • vp(sg) (S0)"]} in [step["view"] for step in steps]


@pytest.mark.parametrize("name", ["japanese", "english", "coordination"])
@pytest.mark.parametrize("width", [40, 77, 150])
def test_the_picture_has_the_streams_and_the_open_gaps_and_fits(name, width):
    model = gapide.load(name)._loaded
    run, shown = Run(model, model.expectations[0].sentence, Options("sax"), print), ""
    for event in islice(run.events(), 150):
        lines = [plain(line) for line in scene_lines(event.scene(), width, 12)]
        assert max(cell_width(line.rstrip()) for line in lines) <= width, lines
        shown += "\n".join(lines)
    assert "begin" in shown and "written" in shown
    assert name == "english" or "Gap G (S2)      [" in shown
