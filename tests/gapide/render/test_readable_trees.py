"""Trees whose arguments build trees and meanings."""

import random
import re

import pytest

import gapide
from engines.core.logic.writer import Writer
from gapide.render.lines import plain
from gapide.render.pretty import pretty_lines
from gapide.render.tree import parse_shape, tree_lines
from gapide.workbench.loading import open_grammar

TREES = """
s(s(N, V)) --> np(Num, N), vp(Num, V).
np(Num, np(D, N)) --> det(D), adjectives, n(Num, N).
np(Num, np(N, P)) --> np(Num, N), pp(P).
adjectives --> [].
vp(Num, vp(V)) --> verbal(Num, V).
vp(Num, vp(V, P)) --> vp(Num, V), pp(P).
verbal(Num, V) --> v(Num, V).
pp(pp(P)) --> [near], np(_, P).
det(det(the)) --> [the].
n(sg, n(dog)) --> [dog].
v(sg, v(barks)) --> [barks].
"""


def drawn(run, *flags):
    status, out, _ = run("parse", "g.gg", "the dog barks", *flags, grammar=TREES)
    assert status == 0
    return out


def test_the_result_is_shown_once_and_nodes_keep_their_features(run):
    out = drawn(run)
    assert out.count("det(the)") == 1 and "np(sg,…)" in out
    assert "adjectives" not in out and "vp(sg,…)»v" in out


def test_labels_choose_between_names_and_whole_terms(run):
    assert "sg" not in drawn(run, "--labels", "names")
    full = drawn(run, "--labels", "full")
    assert "np(sg,np(det(the),n(dog)))" in full and "adjectives" in full and "verbal(" in full
    assert drawn(run, "--format", "json", "--labels", "names") == drawn(run, "--format", "json")


def test_exports_take_the_labels_and_keep_every_node(run):
    names = "(s (np (det the) (adjectives *) (n dog)) (vp (verbal (v barks))))\n"
    assert drawn(run, "--format", "brackets", "--labels", "names") == names
    assert drawn(run, "--format", "brackets") == drawn(run, "--format", "brackets", "--labels", "full")
    assert "det(the)" not in drawn(run, "--format", "dot")


@pytest.mark.parametrize("width", [76, 155])
def test_every_word_of_a_long_sentence_is_drawn_in_order_in_few_rows(width):
    grammar = gapide.load("english")
    sentences = (each.sentence for each in open_grammar("english").expectations)
    result = gapide.parse(grammar, min(sentences, key=lambda each: abs(len(each.split()) - 25)))
    rows = [plain(line) for line in tree_lines(result.parses[0], width)]
    last_words = iter(row.split()[-1] for row in rows)
    assert len(result.tokens) >= 25 and all(word in last_words for word in result.tokens)
    assert len(rows) <= (40 if width > 100 else 60) and max(map(len, rows)) <= width


def test_another_reading_has_only_its_own_phrases_lit():
    one, other = gapide.parse(gapide.loads(TREES), "the dog barks near the dog near the dog").parses
    shapes = [parse_shape(each, "names") for each in (one, other)]
    shapes[0].mark_differences(shapes[1])
    shapes[1].mark_differences(shapes[0])
    lit = sorted(sorted(node.name for node in each.nodes if node.differs) for each in shapes)
    assert lit == [["np", "pp"], ["pp", "vp"]]


def test_a_term_that_is_laid_out_keeps_all_its_text():
    rng = random.Random(0)

    def term(depth):
        if not depth or rng.random() < 0.2:
            return rng.choice(["a", "it's, (so)", "]", "\\", 12, "a b"])
        return (rng.choice(["f", "long_name", "+"]), *(term(depth - 1) for _ in range(rng.randint(1, 3))))

    for _ in range(200):
        text = Writer(None).write(term(5))
        lines = pretty_lines(text, 50)
        assert "".join(re.sub("^ +", "", line) for line in lines) == text
        assert max(map(len, lines)) <= 50


def test_a_gapping_parse_is_drawn_over_its_words_in_their_order(run):
    grammar = "s --> a, [m], b.\na, gap(G), b --> [x], gap(G), [y].\n"
    assert run("parse", "g.gg", "x m y", "--format", "words", grammar=grammar)[1].splitlines()[-4:-1] == [
        "s      ━━m━━  line 1",
        "a … b  x╌╌╌y  line 2",
        "       x m y",
    ]


def test_the_name_of_a_feature_category_keeps_its_slash():
    grammar = gapide.loads("S -> V[A=[N=sg]]/NP[+WH]\nV[A=[N=sg]]/NP[+WH] -> 'go'\n", "g.fcfg")
    shape = parse_shape(gapide.parse(grammar, "go").parses[0], "names")
    assert [node.text for node in shape.nodes] == ["S", "V/NP", "go"]
