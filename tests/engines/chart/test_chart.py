import random
from functools import cache
from itertools import product

import pytest

import gapide
from gapide.render.lines import plain
from gapide.render.tree import tree_lines
from tests import random_grammars as made
from tests.helpers import ALL, faults, notes, parse, terms

# Table 1 of Haruno, Matsumoto and Nagao: vertices, term, label and procedure, then its parents' rows.
TABLE_1 = """
v1 v2 det_(the) nil -
v2 v3 noun_(man) nil -
v3 v4 relpro_(who) nil -
v4 v5 np_(she) nil -
v5 v6 v_(loved) nil -
v6 v7 v_(died) nil -
v1 v2 [det,[?]noun]np nil 1 1
v1 v3 [det,noun]np nil 2 7 2
v1 v3 [[det,noun]np,[?]relpro,[?]s/np]np nil 1 8
v1 v4' [[det,noun]np,relpro,[?]s/np]np +np 3 9 3
v4' v4 [φ]np -np 5 10
v4 v5 [np,[?]vp]s nil 1 4
v4 v5 [np,[?]relpro,[?]s/np]np nil 1 4
v4' v5' np_(she) +np 4 10 4
v4' v5' [np,[?]vp]s +np 1 14
v5 v6 [v,[?]np]vp nil 1 5
v5' v6' v_(loved) +np 4 15 5
v5' v6' [v,[?]np]vp +np 1 17
v6' v6 [φ]np -np 5 18
v5' v6 [v,[φ]np]vp -np 2 18 19
v4' v6 [np,[v,[φ]np]vp]s -np 2 15 20
v1 v6 [[det,noun]np,relpro,[np,[v,[φ]np]vp]s/np]np nil 2' 10 21
v1 v6 [[[det,noun]np,relpro,[np,[v,[φ]np]vp]s/np]np,[?]vp]s nil 1 22
v6 v7 [v]vp nil 1 6
v1 v7 [[[det,noun]np,relpro,[np,[v,[φ]np]vp]s/np]np,[v]vp]s nil 2 23 24
"""


def edges_of(grammar, sentence):
    steps = [step.to_dict() for step in gapide.step(grammar, sentence, engine="chart")]
    return [step["edge"] for step in steps if step["kind"] == "edge"]


def test_every_row_of_table_1_is_an_edge():
    edges = edges_of(gapide.load("slash"), "the man who she loved died")
    by_place = {(edge["from"], edge["to"], edge["term"]): edge for edge in edges}
    numbers = [None]
    for row in TABLE_1.strip().splitlines():
        start, end, term, label, procedure, *parents = row.split()
        edge = by_place[start, end, term.replace("_", " ")]
        numbers.append(edge["number"])
        assert (edge["label"], edge["procedure"] or "-") == (label, procedure)
        assert not parents or edge["parents"] == [numbers[int(parent)] for parent in parents]


def test_an_island_rule_starts_only_outside_every_gap():
    edges = edges_of(gapide.load("islands"), "the owl which sees the fox which sleeps sleeps")
    assert {edge["label"] for edge in edges if edge["procedure"] == "1'"} == {"nil"}


def test_counting_does_not_list():
    result = gapide.parse(gapide.load("attachment"), "i saw stars" + " with lenses" * 39, engine="chart")
    assert (result.count, len(result.parses)) == (2622127042276492108820, 10)  # the 40th Catalan number


@pytest.mark.parametrize("text", ["s --> [a], s ; [a].", "s --> s, [a] ; []."])
def test_a_20000_word_sentence_parses(text):
    assert parse(text, "a " * 20_000, "chart", timeout=300).count == 1


def test_a_grammar_without_arguments_or_empty_rules_lists_the_parses_that_stepping_does():
    ambiguous = 0
    for seed in range(20):
        rng = random.Random(seed)
        grammar = gapide.loads(made.text_of([*made.context_free_rules(rng), *made.context_free_rules(rng)]))
        for words in [*made.sentences(3), "[a, _, b, _]"]:
            steps = gapide.step(grammar, words, engine="chart")
            assert list(steps)
            ran = gapide.parse(grammar, words, engine="chart")
            assert ran.to_dict() == steps.result.to_dict(), (seed, words)
            ambiguous += ran.count > 1
    assert ambiguous > 20


def test_a_filler_shares_its_arguments_with_its_gap():
    text = """s(T) --> np(X), clause(T)/np(X).
              clause(saw(X, Y)) --> np(X), [saw], np(Y).
              np(X) --> [X], {memberchk(X, [ann, bo])}."""
    assert sorted(terms(parse(text, "ann bo saw", "chart"))) == ["s(saw(bo,ann))"]
    assert terms(parse(text, "ann saw bo", "chart")) == ["s(saw(ann,bo))"]


def test_gaps_of_different_categories_come_in_either_order():
    text = "s --> [x], t/a.\nt --> [y], u/b.\nu --> a, [m], b ; b, [n], a.\na --> [a].\nb --> [b]."
    assert [parse(text, f"x y {word}", "chart").count for word in "mn"] == [1, 1]
    assert parse(text.replace("t -->", "t ==>"), "x y m", "chart").count == 0


def test_a_rule_may_begin_with_its_slash():
    text = "s --> np, v.\nnp --> [ken] ; [hito].\nnp --> s/np, [no], [hito].\nv --> [kita]."
    result = parse(text, "kita no hito kita", "chart")
    assert (result.count, result.complete) == (1, True)


@pytest.mark.parametrize(
    ("text", "sentence"),
    [
        ("s --> vp/np.\nvp --> [saw], np.\nnp --> [kim].", "saw"),
        ("s --> np, [ran] ; np, [saw], np.\nnp --> [kim] ; [men], rc.\nrc --> s/np.", "men kim saw ran"),
    ],
)
def test_a_slash_with_no_word_beside_it_is_searched_completely(text, sentence):
    result = parse(text, sentence, "chart")
    assert (result.count, result.complete) == (1, True)


def test_a_gap_is_drawn_tied_to_its_filler():
    result = gapide.parse(gapide.load("slash"), "the man who she loved died")
    picture = "\n".join(map(plain, tree_lines(result.parses[0], 80)))
    assert picture.count("np#1") == 2 and "φ" in picture and "#1 np is the gap of s/np (line 10)" in picture


def test_the_checker_rejects_a_gap_behind_an_island():
    grammar = gapide.loads("s --> [x], t/a.\nt --> [y], a.\na --> [a].")
    result = gapide.parse(grammar, "x y")
    assert not faults(grammar, result)
    grammar._loaded.rules[1].island = True
    assert faults(grammar, result) == ["a gap lies outside its slash, or inside an island"]


def test_chart_says_that_it_ignores_cuts():
    assert "chart ignores cuts (line 1)" in notes(parse("s --> [a], ! ; [a].", "a", "chart"))


def slash_rules(seed):
    """Every rule has a word, so there are no cycles."""
    rng = random.Random(seed)
    rules = [(name, "-->", [rng.choice(made.WORDS)]) for name in "pq"]
    for head in ["s", "s", *rng.choices(made.NONTERMINALS, k=3)]:
        items = [rng.choice(made.NONTERMINALS) for _ in range(rng.randint(1, 2))]
        items = [
            rng.choice([item, item, f"<{item}>", f"{item}/p", f"{item}/{rng.choice('pq')}"]) for item in items
        ]
        items.insert(rng.randint(0, len(items)), rng.choice(made.WORDS))
        rules.append((head, rng.choice(["-->", "-->", "==>"]), items))
    return rules


def count_by_definition(rules, words):
    """Tries every way to share out the words and the open gaps, each of which is used exactly once."""

    @cache
    def phrase(name, start, end, gaps, may_be_gap):
        is_gap = may_be_gap and start == end and len(gaps) == 1 and gaps[0] == name
        usable = [items for head, arrow, items in rules if head == name and not (gaps and arrow == "==>")]
        return is_gap + sum(sequence(tuple(items), start, end, gaps) for items in usable if start < end)

    def item(text, start, end, gaps):
        if text[0] == "[":
            return not gaps and words[start:end] == [text[1]]
        name, _, gap = text.strip("<>").partition("/")
        return phrase(name, start, end, tuple(sorted((*gaps, *gap))), text[0] != "<")

    def sequence(items, start, end, gaps):
        if not items:
            return start == end and not gaps
        words_after, total = sum(each[0] == "[" for each in items[1:]), 0
        for middle, sides in product(range(start, end - words_after + 1), product([0, 1], repeat=len(gaps))):
            first, rest = (
                tuple(gap for gap, side in zip(gaps, sides, strict=True) if side == which) for which in (0, 1)
            )
            if ways := item(items[0], start, middle, first):
                total += ways * sequence(items[1:], middle, end, rest)
        return total

    return phrase("s", 0, len(words), (), True)


@pytest.mark.parametrize("shortcuts", [True, False])
def test_slashes_and_islands_mean_what_they_say(shortcuts):
    with_gaps = 0
    for seed in range(90):
        rules = slash_rules(seed)
        text = ":- start(s).\n" + "".join(
            f"{head} {arrow} {', '.join(items)} .\n" for head, arrow, items in rules
        )
        grammar = gapide.loads(text)
        for words in made.sentences(4):
            result = gapide.parse(
                grammar, words, engine="chart", settings={"shortcuts": shortcuts}, max_parses=ALL
            )
            assert (result.count, result.complete) == (count_by_definition(rules, words), True), (text, words)
            assert not faults(grammar, result), (text, words)
            with_gaps += any("gap_of" in step for each in result.parses for step in each.derivation["steps"])
    assert with_gaps > 100
