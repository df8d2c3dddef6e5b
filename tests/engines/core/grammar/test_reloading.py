"""Loading after an edit, and the quick ways to read a large file, give what plain loading gives."""

import random

import pytest

import gapide
from engines.core.grammar.nltk import loader
from engines.core.logic.reader import Reader
from engines.core.logic.variants import variant_key
from engines.core.wording import nearest
from engines.run import Options, Run
from gapide.workbench.loading import grammar_from_text, open_grammar

TEXT = """:- op(700, xfx, likes).
s(A likes B) --> np(A), [likes], np(B).  % a comment
np(W) --> [W], {name(W)} ; "x".
/* np(none) --> []. */
name(ann). name('b c'). name(0'a).
:- set_prolog_flag(double_quotes, codes).
t --> "ab", lists:append.
:- accept("ann likes ann").
"""


def described(load):
    try:
        grammar = load()
    except gapide.GapideError as error:
        return str(error)
    items = [item for rule in grammar.rules for item in rule.left + rule.right_items]
    spans = [each.span for each in (*grammar.rules, *items, *grammar.expectations)]
    assert all(span.source is grammar.sources[span.source.name] for span in spans if span)
    return (
        [variant_key(rule.terms) for rule in grammar.rules],
        [span and span.plain for span in spans],
        [(name, span.plain) for name, span in grammar.clause_spans],
        list(map(str, grammar.warnings)),
        grammar.character_form,
    )


def test_random_edits_load_as_they_would_afresh():
    rng, loaded = random.Random(0), 0
    pieces = [
        "",
        "",
        " ",
        "\n",
        ".",
        "x",
        "%",
        "/*",
        "*/",
        "'",
        "a --> b.",
        "\u2192",
        ":- op(0, xfx, likes). ",
    ]
    for _ in range(60):
        text, earlier = TEXT, grammar_from_text(TEXT, "g.gg")
        for _ in range(5):
            at = rng.randrange(len(text) + 1)
            text = text[:at] + rng.choice(pieces) + text[at + rng.choice([0, 0, 1, 20]) :]
            afresh = described(lambda: grammar_from_text(text, "g.gg"))  # noqa: B023
            assert described(lambda: grammar_from_text(text, "g.gg", earlier=earlier)) == afresh, text  # noqa: B023
            if not isinstance(afresh, str):
                earlier, loaded = grammar_from_text(text, "g.gg", earlier=earlier), loaded + 1
    assert loaded > 50


def test_only_the_edited_clause_is_read_again(monkeypatch):
    earlier, read, clause = open_grammar("questions"), [], Reader._clause
    monkeypatch.setattr(Reader, "_clause", lambda *given, **named: read.append(1) or clause(*given, **named))
    text = earlier.source.text.replace("full_stop --> [].", "full_stop --> ['!'].")
    assert len(grammar_from_text(text, "questions", earlier=earlier).rules) == len(earlier.rules) > 120
    assert len(read) == 1


def test_plain_lines_of_a_cfg_are_read_as_any_other(monkeypatch):
    text = """S -> NP  VP | 'a' "it's" NP \nNP -> 'a' | 'b|c' | 'd e'\nNP -> "a"\n"""
    text += (
        "VP  ->  NP-1 | NP\nVP -> NP # again\n\n# NP -> S\n\tVP\t->\tS\t| 'x' | S 'y' \\\n | VP VP\nS -> VP |"
    )

    def load():
        return grammar_from_text(text, "g.cfg")

    quick, texts = described(load), [rule.text for rule in load().rules]
    monkeypatch.setattr(loader.PlainReader, "read", lambda _, at: at)
    assert (quick, texts) == (described(load), [rule.text for rule in load().rules])
    assert len(texts) == 13


@pytest.mark.parametrize(
    "typed", ["NOUN_PHRASE_01234_X", "NOUN_PHRSAE_01234", "OUN_PHRASE_01234", "NOUN_PHRASE_01234_a_b"]
)
def test_a_near_name_is_found_among_thousands(typed):
    assert nearest(typed, [f"NOUN_PHRASE_{number:05}" for number in range(5000)], 1) == ["NOUN_PHRASE_01234"]


@pytest.mark.parametrize("engine", ["chart", "sax", "top-down"])
def test_an_edit_to_one_rule_changes_what_the_others_carry(engine):
    text = "s(T) --> np(T).\nnp(np(A, B)) --> np(A), np(B).\nnp(w(W)) --> [W], {word(W)}.\nword(a).\n"
    earlier = None
    for edit, count in [("s(T) --> np(T)", 5), ("s(T) --> np(np(w(T), _))", 2), ("s(T) --> np(T)", 5)]:
        edited = text.replace("s(T) --> np(T)", edit)
        grammar = grammar_from_text(edited, "g.gg", earlier=earlier)
        found, afresh = (
            Run(each, "a a a a", Options(engine), print).finish()
            for each in (grammar, grammar_from_text(edited, "g.gg"))
        )
        assert found.count == count
        assert [each.term for each in found.parses] == [each.term for each in afresh.parses]
        earlier = grammar
