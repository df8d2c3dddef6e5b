import pytest

import gapide
from tests.helpers import every_engine, notes, parse, terms

WORDS = """s --> [] ; w, s.
           w --> [the] ; ['p.m.'] ; ['Ann'] ; [','] ; ['7'] ; [8] ; [+] ; ['\\'s'] ;
                 ["str"] ; [café] ; [犬]."""


@pytest.mark.parametrize(
    ("text", "tokens", "note"),
    [
        ("the  p.m.", ["the", "p.m."], None),
        ("The ann", ["the", "Ann"], 'Read "ann" as "Ann".'),
        ("p.m., the", ["p.m.", ",", "the"], 'Split "p.m.," into "p.m. ,".'),
        ("Ann's", ["Ann", "'s"], "Split"),
        ("7 8+8", ["7", 8, "+", 8], 'Read "8" as a number.'),
        ("the?!", ["the"], 'Dropped the closing "?!"'),
        ("犬\u3000犬。", ["犬", "犬"], "Dropped"),
        ("cafe\u0301\u00a0str", ["café", "str"], None),
        ("[the, 'Ann', 8]", ["the", "Ann", 8], None),
        ("[]", [], None),
    ],
)
def test_sentences_are_read_as_people_type_them(text, tokens, note):
    result = parse(WORDS, text)
    assert (result.tokens, result.status) == (tokens, "accepted")
    assert note in notes(result) if note else not result.notes


def test_a_list_is_taken_exactly():
    assert parse(WORDS, "['The']").status == "rejected"
    assert parse(WORDS, ["The"]).status == "rejected"


def test_an_atom_of_the_clauses_is_a_word():
    assert parse("s --> [W], {town(W)}.\ntown('St.').", "st.").tokens == ["St."]


def test_an_unknown_word_keeps_its_inner_punctuation():
    assert parse("s --> [_], [','].", "well-known,").tokens == ["well-known", ","]


@every_engine
@pytest.mark.parametrize("text", ["s --> [the], [dog].", "s --> [the], [W], {noun(W)}.\nnoun(dog)."])
def test_an_unknown_word_is_named_with_its_position_and_neighbours(engine, text):
    result = parse(text, "the dgo", engine)
    assert (result.status, result.complete) == ("rejected", True)
    assert 'Unknown word "dgo" at position 2; did you mean dog?' in result.notes


@pytest.mark.parametrize(
    ("goals", "sentence", "unknown"),
    [
        ("atom(X), \\+ listed(X)", "total total", []),
        ("atom(X), \\+ listed(X)", "whlie x", ['Unknown word "whlie" at position 1; did you mean while?']),
        ("atom(X), listed(X)", "while total", ['Unknown word "total" at position 2.']),
    ],
)
def test_a_word_is_not_unknown_if_a_rule_takes_any_atom(goals, sentence, unknown):
    result = parse(f"s --> [while], [X], {{{goals}}}.\nlisted(while).", sentence, "top-down")
    assert (result.status, result.notes) == ("rejected", unknown)


@every_engine
@pytest.mark.parametrize("flag", ["string", "codes", "chars", "atom"])
def test_text_matches_characters_whatever_the_flag(engine, flag):
    result = parse(
        f':- set_prolog_flag(double_quotes, {flag}).\ns --> "a b", [c].', "a bc", engine, chars=True
    )
    assert (result.tokens, result.count) == (["a", " ", "b", "c"], 1)


def test_a_grammar_written_for_codes_gets_codes():
    text = """n(N) --> "#", [A, B], {A >= 0'0, number_codes(N, [A, B])}."""
    assert terms(parse(text, "#42", chars=True)) == ["n(42)"]


def test_text_literals_hint_at_chars():
    assert "--chars" in notes(parse('s --> "ab".', "ab"))


@pytest.mark.parametrize(
    ("text", "message"),
    [("a " * 100_001, "100,000 tokens"), ("[a b]", "<sentence>:1:4")],
    ids=["long", "list"],
)
def test_a_bad_sentence_is_refused(text, message):
    with pytest.raises(gapide.GapideError, match=message):
        parse(WORDS, text)
