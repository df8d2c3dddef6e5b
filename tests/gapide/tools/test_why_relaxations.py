"""The mistakes that students make, and where each finding leads."""

import pytest

from engines.core.search.events import Kind
from engines.run import Options, Run
from gapide.debugger.time_travel import Debugger
from gapide.tools.runner import Runner
from gapide.tools.why.why import why
from gapide.workbench.loading import grammar_from_text

DICTIONARY = """s --> np(N), vp(N).
np(N) --> [the], [W], {noun(W, N)}.
vp(N) --> [W], {verb_form(W, N)}.
verb_form(W, sg) :- verb(_, W).
verb_form(W, pl) :- verb(W, _).
verb(hum, hums).
noun(bee, sg).
noun(bees, pl).
"""


def findings(text, sentence, name="g.pl", **options):
    return why(grammar_from_text(text, name), sentence, Options(**options), Runner(60)).findings


@pytest.mark.parametrize(
    ("text", "sentence", "line", "words"),
    [
        ("s --> n, [hum].\nn --> bees.", "bees hum", 2, "bees on line 2 needs [ ]"),
        ("s --> n, [hum].\nn --> [bees, wasps].", "wasps hum", 2, "a sequence, not a choice"),
        ("s --> \\+ [do], [_].", "do", 1, "\\+ [do] on line 1 fails"),
        ("s --> ( [a] -> [b] ; [a], [c] ).", "a c", 1, "The condition of"),
        ("s --> p, [b].\np, b --> [a].", "a", 2, "pushes back the nonterminal b, where [b] is needed"),
        ("s --> [the, n].\nn --> [bee].", "the bee", 1, "n on line 1 is inside [ ]"),
        ("s --> [bees], vp.\nvp :- v.\nv --> [hum].", "bees hum", 1, "line 2 has :- where a rule has -->"),
        ("s --> [W], {is_a(W, n)}.\nis_a(ant, n).\nis_a(n, bee).", "bee", 1, "or of the fact on line 3"),
        ("s --> [X], X > 1.", "2", 1, "{ }"),
        ("s --> list.\nlist --> [a], list.", "a a", 2, "list"),
        ("s --> [W], {kind(W, K), K = b}.\nkind(x, a) :- !.\nkind(x, b).", "x", 2, "The cut on line 2"),
        ("n --> [bees].\ns --> n, [hum].", "bees hum", 2, "the whole sentence is a s (line 2)"),
        (DICTIONARY.replace("verb(_, W)", "verb(W, _)"), "the bee hums", 4, "may be the wrong way round"),
        (DICTIONARY, "the bees hums", 1, "pl (line 8) clashes with sg (line 4)"),
    ],
)
def test_the_mistake_is_named_first(text, sentence, line, words):
    first = findings(text, sentence)[0]
    assert first.span.line == line and words in first.message, first.message


@pytest.mark.parametrize(
    ("text", "sentence", "words"),
    [
        ("S -> 'run' Adv\nAdv -> 'fast' | ''", "run", "'' on line 2 is a word"),
        ("S -> 'see' P\nP -> 'New York'", "see New York", "holds a space"),
        ("N -> 'x'\nE -> N | E 'or' N", "x or x", "the whole sentence is an E"),
    ],
)
def test_a_mistake_in_nltks_notation(text, sentence, words):
    assert words in findings(text, sentence, "g.cfg")[0].message


def test_two_mistakes_at_once_are_both_named():
    text = "s --> n(N), v(N), o(sg).\nn(sg) --> [bee].\nv(pl) --> [see].\no(pl) --> [us]."
    first, second = findings(text, "bee see us")[:2]
    assert {"line 3" in each.message for each in (first, second)} == {True, False}
    assert "With these 2 relaxed, the sentence parses." in second.details


def test_an_undefined_symbol_is_not_called_the_cause_unless_it_is():
    found = findings("s --> [a], [b], [c].\ns --> [d], qqq.", "a b c c c c c c")
    assert [each.message[:30] for each in found if each.code == "undefined"] == [
        "Perhaps unrelated, at line 2: "
    ]


def test_what_is_expected_has_words_from_the_dictionary():
    message = findings(DICTIONARY, "the bees")[0].message
    assert "expects vp" in message and '"hum"' in message and '"hums"' not in message


def test_characters_are_not_shown_as_codes():
    messages = [each.message for each in findings('s --> "ok", "\\n".', "ok", chars=True)]
    assert 'still expects "\\n"' in messages[0] and 'With "\\n" added' in messages[1]


def test_a_finding_leads_to_its_own_failure_and_not_the_first():
    text = "s --> [x].\ns --> d(a), [z].\ns --> n(N), v(N).\nd(b) --> [].\nn(sg) --> [bee].\nv(pl) --> [hum]."
    grammar = grammar_from_text(text, "g.pl")
    finding = why(grammar, "bee hum", Options(), Runner(60)).findings[0]
    debugger = Debugger(lambda: Run(grammar, "bee hum", Options("top-down"), print), 60)
    finding.step_pattern.visit(debugger)
    assert (debugger.current.kind, debugger.current.rule.line) == (Kind.FAIL, 6)
