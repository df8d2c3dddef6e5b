"""Top-down gives SWI-Prolog's answers in its order: on DCGs, and on XGs through Pereira's translation."""

import pytest

import gapide
from tests import random_grammars as made
from tests.helpers import ALL, needs_swipl, run_swipl, terms
from tests.paths import DATA

pytestmark = needs_swipl
TEXTBOOK = sorted((DATA / "textbook").glob("*.pl"))

SHOW = """
show(Goal, Start) :- forall(Goal, (copy_term(Start, T, _), name_variables(T), writeq(T), nl)), writeln(end).
name_variables(T) :- term_variables(T, Vs), foldl([V, N, M]>>(V = '$VAR'(N), M is N + 1), Vs, 0, _).
"""


def our_lines(grammar, sentences):
    lines = []
    for sentence in sentences:
        result = gapide.parse(grammar, sentence, engine="top-down", max_parses=ALL)
        lines += [*terms(result), "end"]
    return [line.replace("(_", "(").replace(",_", ",") for line in lines]


def prolog_list(words):
    return f"[{', '.join(words)}]"


@pytest.mark.parametrize("batch", range(4))
def test_random_dcgs(batch, tmp_path):
    sentences, answered = made.sentences(3, shortest=0), 0
    for seed in range(batch * 40, batch * 40 + 40):
        text = made.random_dcg(seed)
        lists = prolog_list(map(prolog_list, sentences))
        main = f"main :- forall(member(L, {lists}), show(phrase(s(X), L), s(X)))."
        expected = run_swipl(text + SHOW + main, tmp_path)
        assert our_lines(gapide.loads(text), sentences) == expected, text
        answered += len(expected) > len(sentences)
    assert answered > 10


@pytest.mark.parametrize("path", TEXTBOOK, ids=lambda path: path.stem)
def test_textbook_dcgs(path, tmp_path):
    text = path.read_text(encoding="utf-8")
    sentences = [line.removeprefix("%? ") for line in text.splitlines() if line.startswith("%? ")]
    main = f"main :- forall(member(L, {prolog_list(sentences)}), show(phrase(s(X), L), s(X)))."
    expected = run_swipl(text + SHOW + main, tmp_path)
    assert len(expected) > len(sentences)
    assert our_lines(gapide.load(path), sentences) == expected


def numbered_rules(rules):
    """Each rule's head, pushed-back symbol and body, with arguments that spell out the derivation."""
    for number, (left, right, _) in enumerate(rules):
        head, _, pushed = left[0].partition(" ... ")
        body = [(item, None if item[0] == "[" else f"T{at}") for at, item in enumerate(right)]
        tree = f"r({', '.join([str(number), *[name for _, name in body if name]])})"
        yield head, tree, pushed, body


def as_xg(rules):
    return ":- start(s(_)).\n" + "".join(
        f"{head}({tree}){f' ... {pushed}(moved({tree}))' if pushed else ''} --> "
        + ", ".join(f"{item}({name})" if name else item for item, name in body)
        + ".\n"
        for head, tree, pushed, body in numbered_rules(rules)
    )


def as_clauses(rules):
    """Each nonterminal threads the words and a list of extraposed symbols, and tries that list first."""
    clauses = [f"{name}(T, S-[{name}(T)|X], S-X)." for name in made.NONTERMINALS] + ["word(W, [W|S]-X, S-X)."]
    for head, tree, pushed, body in numbered_rules(rules):
        goals = [
            f"{item}({name}, S{at}, S{at + 1})" if name else f"word({item[1:-1]}, S{at}, S{at + 1})"
            for at, (item, name) in enumerate(body)
        ]
        goals.append(f"S{len(body)} = W-X")
        extraposed = f"[{pushed}(moved({tree}))|X]" if pushed else "X"
        clauses.append(f"{head}({tree}, S0, W-{extraposed}) :- {', '.join(goals)}.")
    return "\n".join(clauses)


def test_random_extraposition_grammars(tmp_path):
    sentences, moved = made.sentences(4), 0
    lists = prolog_list(map(prolog_list, sentences))
    for seed in range(80):
        rules = [
            rule
            for rule in made.extraposition_rules(seed)
            if rule[1][0][0] == "[" or (rule[0] == ["s"] and rule[1][0] != "s")
        ]
        main = f"\nmain :- forall(member(L, {lists}), show(s(T, L-[], []-[]), s(T)))."
        expected = run_swipl(as_clauses(rules) + SHOW + main, tmp_path)
        assert our_lines(gapide.loads(as_xg(rules)), sentences) == expected, as_xg(rules)
        moved += sum("moved" in line for line in expected)
    assert moved > 100
