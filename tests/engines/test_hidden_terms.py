"""Tables and packed phrases hide the terms that nothing looks into, and show those that something does."""

import random

import pytest

import gapide
from engines.core.logic import machine
from engines.core.logic.terms import CONS, Var
from engines.core.search.dotted.restrictor import WITH_WHOLE_LISTS, Restrictor
from engines.sdcg import network
from engines.top_down import search as top_down
from tests.engines.test_sharing import catalan, within
from tests.helpers import terms

JOINED = "e(T) --> [a], r(leaf(a), T).\nr(T, T) --> [].\nr(A, T) --> e(B), {join(A, B, C)}, r(C, T).\n"
JOINED += "join(A, B, node(A, B)).\n"
# The first leaf of each tree holds the variable in the second argument.
SHARING = """
    e(node(A, B), V) --> [a], e(A, V), e(B, _).
    e(node(A, b), V) --> [a], e(A, V).
    e(leaf(w(w(w(w(V))))), V) --> [a].
    first(leaf(w(w(w(w(X))))), X).
    first(node(A, _), X) :- first(A, X).
    :- table bound/1.
    bound(X) :- nonvar(X).
"""


@pytest.fixture(autouse=True)
def _tables_first(monkeypatch):
    monkeypatch.setattr(top_down, "_WORK_BEFORE_TABLES", 0)
    monkeypatch.setattr(top_down, "_WORK_FOR_A_WORD", 0)
    monkeypatch.setattr(top_down, "_CHECKS_OF_TABLES_IN_A_TURN", 1000)


@pytest.fixture
def at_once(monkeypatch):
    """Even the shortest search gets its tables."""
    monkeypatch.setattr(machine, "_OPS_BETWEEN_CHECKS", range(4))
    monkeypatch.setattr(network, "_WORK_BEFORE_TABLES", 0)
    monkeypatch.setattr(network, "_WORK_FOR_A_WORD", 0)


def outcome(grammar, sentence, engine, **settings):
    result = within(200_000, grammar, sentence, engine, **settings)
    return result.status, result.count, result.complete, terms(result)


@pytest.mark.parametrize(
    "text",
    [
        JOINED,
        "e([num:sg, sem:f(A, B)]) --> e([num:sg, sem:A]), e([num:_, sem:B]).\ne([num:sg, sem:a]) --> [a].",
        "s(L) --> e(L-[]).\ne([a|L]-L) --> [a].\ne([e|L]-R) --> e(L-M), e(M-R).",
        "s(F) --> e(_^F).\ne(X^a(X)) --> [a].\ne(X^and(A, B)) --> e(X^A), e(_^B).",
        "e(t(L)) --> {W = [a]}, W, all(e, L).\nall(_, []) --> [].\nall(G, [X|L]) --> call(G, X), all(G, L).",
    ],
    ids=["a goal", "features", "difference lists", "lambda terms", "variable bodies"],
)
def test_readings_are_counted_without_listing(text):
    grammar = gapide.loads(text)
    result = within(3000, grammar, "a " * 14, "top-down")
    assert (result.count, result.complete) == (catalan(13), True)
    quick, plain = (within(3000, grammar, "a " * 5, "top-down", shortcuts=each) for each in (True, False))
    assert terms(quick) == terms(plain)


@pytest.mark.parametrize(
    "body",
    [
        "{T = node(_, node(node(_, _), _))}",
        "{T = node(A, B), A == B}",
        "{T = node(A, A)}",
        "{T = node(_, B), B \\= node(_, leaf(_))}",
        "{T = node(A, _), (nonvar(A) -> true ; fail)}",
        "{T = node(A, _), dif(A, node(leaf(a), leaf(a)))}",
        "{T = node(A, _), functor(A, node, N), N > 1}",
        "{T = node(A, _), catch(arg(1, A, leaf(_)), _, fail)}",
        "{findall(X, T = node(X, _), [node(_, _)])}",
        "{leftish(T)}",
        "\\+ deep(T)",
        "committed(T)",
    ],
)
def test_whatever_looks_into_a_term_still_chooses_readings(body):
    grammar = gapide.loads(f"""
        s(T) --> e(T), {body}.
        {JOINED}
        deep(node(_, node(_, node(_, _)))) --> [].
        committed(node(node(node(_, _), _), _)) --> !, {{fail}}.
        committed(_) --> [].
        leftish(leaf(_)).
        leftish(node(A, leaf(_))) :- leftish(A).
    """)
    quick, plain = (within(50_000, grammar, "a " * 6, "top-down", shortcuts=each) for each in (True, False))
    assert plain.count and (quick.count, quick.status, terms(quick)) == (
        plain.count,
        "accepted",
        terms(plain),
    )


def test_a_cut_after_a_variable_body_still_counts_once():
    grammar = gapide.loads("s(T) --> {G = e(T)}, G, [b], !.\n" + JOINED)
    assert within(50_000, grammar, "a a a a a a b", "top-down", most=0).count == 1


def test_a_phrase_that_only_pushback_makes_left_recursive_is_not_grown():
    grammar = gapide.loads(
        "s --> p.\np --> q, [b], p.\np --> q, p.\np --> [c].\nq --> [a].\nm ... q --> [x]."
    )
    assert "grow" not in {step.kind for step in gapide.step(grammar, "a c", engine="top-down")}


@pytest.mark.parametrize("engine", ["chart", "sax"])
def test_a_meaning_at_the_end_of_a_long_feature_list_packs(engine):
    grammar = gapide.loads("""
        e([a:x, b:y, c:z, n:N, sem:S]) --> e([a:_, b:y, c:_, n:N, sem:A]), e([a:_, b:_, c:z, n:sg, sem:B]),
            {join(A, B, S)}.
        e([a:x, b:y, c:z, n:sg, sem:one]) --> [a].
        join(A, B, app(A, B)).
    """)
    assert within(5000, grammar, "a " * 14, engine).count == catalan(13)


@pytest.mark.parametrize("engine", ["chart", "sax", "top-down"])
def test_a_goal_that_walks_only_a_list_of_children_leaves_them_packed(engine):
    grammar = gapide.loads("""
        e(t(T)) --> [a], children(L), {T =.. [node, a|L]}.
        children([]) --> [].
        children(L) --> children(M), e(T), {append(M, [T], L)}.
    """)
    result = within(20_000, grammar, "a " * 14, engine)
    assert (result.count, result.complete, len(set(terms(result)))) == (catalan(13), True, 10)


def test_a_last_goal_that_walks_the_result_does_not_keep_the_first_parses_back():
    grammar = gapide.loads("""
        s(N) --> e(T), {size(T, N)}.
        e(f(T, a)) --> p(T), [b].
        e(T) --> p(T).
        p(f(A, B)) --> [a], e(A), e(B).
        p(f(A, a)) --> [a], e(A).
        p(a) --> [a].
        size(a, 1).
        size(f(A, B), N) :- size(A, L), size(B, R), N is L + R.
    """)
    result = within(1200, grammar, "a " * 18, "top-down")
    assert (result.status, len(result.parses)) == ("limit", 10)
    quick, plain = (within(9000, grammar, "a " * 5, "top-down", shortcuts=each) for each in (True, False))
    assert (quick.count, terms(quick)) == (plain.count, terms(plain))


@pytest.mark.usefixtures("at_once")
@pytest.mark.parametrize("engine", ["top-down", "sdcg", "chart", "sax"])
@pytest.mark.parametrize(
    "goal",
    [
        "T = node(node(node(leaf(w(w(w(w(k))))), _), _), _), nonvar(V)",
        "T = node(node(node(leaf(w(w(w(w(X))))), _), _), _), X == V",
        "catch(succ(T, 0), _, true)",
        "catch(phrase({fail}, T), _, true)",
        "with_output_to(atom(A), write_term(T, [])), sub_atom(A, _, _, _, leaf)",
        "\\+ bound(_), bound(T)",
    ],
)
def test_a_goal_that_fails_only_on_a_stand_in_is_not_believed(goal, engine):
    top = "s --> e(T, V), t(T, V)." if engine in ("top-down", "sdcg") else "s --> e(T, V), {GOAL}."
    grammar = gapide.loads((top + "\nt(T, V) --> {GOAL}.").replace("GOAL", goal) + SHARING)
    plain = outcome(grammar, "a a a a", engine, shortcuts=False)
    assert plain[0] == "accepted" and outcome(grammar, "a a a a", engine) == plain


@pytest.mark.usefixtures("at_once")
def test_a_hidden_term_of_the_wrong_type_still_raises_its_error():
    grammar = gapide.loads("s --> e(T, _), {succ(T, 0)}." + SHARING)
    with pytest.raises(gapide.GapideError, match="expected integer"):
        outcome(grammar, "a a a a", "top-down")


@pytest.mark.usefixtures("at_once")
def test_the_rest_of_the_input_can_be_passed_to_a_rule_that_goes_back_to_it():
    grammar = gapide.loads(
        "s --> here(L), again(L), e(_, _).\nagain(L) --> back(L).\nhere(L, L, L).\nback(L, _, L)." + SHARING
    )
    assert outcome(grammar, "a a a a", "top-down")[:3] == ("accepted", 4, True)


def test_a_cyclic_list_is_not_kept_at_its_whole_length():
    cyclic = Var()
    cyclic.ref = (CONS, "a", cyclic)
    hidden = []
    Restrictor({}, WITH_WHOLE_LISTS).restricted(("c", cyclic.ref), hidden)
    assert len(hidden) == 1


def test_a_tabled_goal_that_ran_early_is_doubted_in_every_round():
    grammar = gapide.loads("""
        s --> e(T), t(T).
        t(T) --> {part(T, node(_, _))}.
        e(node(A, B)) --> e(A), e(B).
        e(leaf(w(w(w(w))))) --> [a].
        :- table part/2.
        part(node(A, _), A).
        part(node(_, B), B).
    """)
    assert not within(50_000, grammar, "a " * 6, "chart").complete


BINDINGS = [
    *("T = node(A, B)", "T = node(node(A, _), B)", "first(T, A)", "first(T, k)", "V = k", "A = T"),
    *("T = node(leaf(w(w(w(w(A))))), B)", "T = node(leaf(w(w(w(w(k))))), A)"),
]
TESTS = [
    *("A == V", "A \\== B", "A \\= leaf(_)", "V \\= j", "nonvar(V)", "var(A)", "compound(B)", "ground(T)"),
    *("copy_term(T, A)", "findall(B, T = node(_, B), [A])", "dif(A, B)", "memberchk(B, [b, A])", "!"),
    *("(B = b -> fail ; true)", "\\+ T = node(_, b)", "catch(arg(1, A, B), _, true)", "bound(A)"),
]


@pytest.mark.usefixtures("at_once")
@pytest.mark.parametrize("seed", range(40))
def test_random_goals_on_hidden_terms_give_the_same_with_and_without_shortcuts(seed):
    chance = random.Random(seed)
    inner, last = f"{chance.choice(BINDINGS)}, {chance.choice(TESTS)}", chance.choice(BINDINGS + TESTS)
    grammar = gapide.loads(f"""
        s(T) --> e(T, V), t(T, V), {{{last}}}.
        t(T, V) --> {{{inner}}}.
        t(node(_, b), _) --> [].
        {SHARING}
    """)
    assert outcome(grammar, "a a a a", "top-down") == outcome(grammar, "a a a a", "top-down", shortcuts=False)


@pytest.mark.usefixtures("at_once")
def test_arguments_of_the_start_symbol_stay_tied_after_the_search_has_bound_them():
    grammar = gapide.loads(
        "s(A, B) --> w(A), e(_, _), w(B).\nw(f(a)) --> [].\nw(a) --> [].\nw(b) --> []." + SHARING
    )
    result = gapide.parse(grammar, "a a a a", engine="top-down", start="s(f(X), X)", max_parses=0)
    assert (result.count, result.complete) == (4, True)


@pytest.mark.usefixtures("at_once")
@pytest.mark.parametrize(
    "text",
    [
        "s(N) --> m(N), p(_).\nm(N), [N] --> [a].\np(K) --> p(K), [a].\np(_) --> [b].",
        "s(N) --> m(N), p(N).\nm(N) ... t(N) --> [a].\np(K) --> p(K), [a].\np(b) --> t(_).\nq --> t(k).",
        "s(N) --> m(N), p.\nm(N) ... t(N) --> [a].\np --> p, [a].\np --> t(b).\nm(k) ... t(k) --> [b].",
        "s(N) --> m(N), p(f(N)).\nm(N), [N] --> [a].\np(f(K)) --> p(f(K)), [a].\np(_) --> [b].",
    ],
    ids=["a seed binds a word", "the call shares a trace", "a seed binds a trace", "a seed binds the call"],
)
def test_left_recursion_over_a_variable_that_is_pushed_back_loses_no_parse(text):
    assert outcome(gapide.loads(text), "a a a a", "top-down") == ("accepted", 1, True, ["s(b)"])


@pytest.mark.parametrize("shortcuts", [True, False])
def test_a_variable_body_still_shares_its_variables_with_what_is_pushed_back(shortcuts):
    grammar = gapide.loads("s --> m(V), do(p(V)).\ndo(G) --> G.\nm(X), [X] --> [a].\np(V) --> [W], {V == W}.")
    assert outcome(grammar, "a", "top-down", shortcuts=shortcuts) == ("accepted", 1, True, ["s"])


def test_a_test_under_left_recursion_that_needs_a_pushed_back_variable_is_doubted():
    grammar = gapide.loads(
        "s --> m(N), p(N).\nm(N), [N] --> [a].\np(K) --> p(K), [a].\np(b) --> [W], {W == b}."
    )
    assert not within(5000, grammar, "a a", "top-down").complete


@pytest.mark.usefixtures("at_once")
@pytest.mark.parametrize("goal", ["_ is 7 ** (10 ** 7)", "functor(_, f, 30000000)"])
def test_a_goal_that_is_too_large_stops_nothing_if_a_cut_hides_it(goal):
    grammar = gapide.loads(f"s --> w, !, e(_, _).\nw --> [].\nw --> {{{goal}}}." + SHARING)
    assert outcome(grammar, "a a a a", "top-down")[:2] == ("accepted", 4)


@pytest.mark.parametrize("engine", ["chart", "sax", "pax"])
def test_a_goal_that_is_too_large_stops_nothing_if_only_a_hidden_term_leads_to_it(engine):
    rules = "s --> e(_, _).\ns --> v, [a], {_ is 7 ** (10 ** 7)}.\nv --> e(T, _), {T = leaf(w(w(w(j))))}."
    assert outcome(gapide.loads(rules + SHARING), "a a a a", engine)[:3] == ("accepted", 4, True)


@pytest.mark.usefixtures("at_once")
@pytest.mark.parametrize("shortcuts", [True, False])
@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("s --> o, s, [p].\ns --> [w], [n].\ns --> [n].\no --> w, !.\no --> [].\nw --> [w].", 1),
        ("s --> q, [n].\ns --> s, [p].\ns --> [w].\nq --> [w], !.\nq --> s.", 1),
    ],
    ids=["an empty rule", "a recursive rule"],
)
def test_a_cut_removes_a_rule_also_where_a_seed_stands_for_the_words(text, count, shortcuts):
    assert outcome(gapide.loads(text), "w n p", "top-down", shortcuts=shortcuts)[:2] == ("accepted", count)


def test_a_cut_in_the_dictionary_does_not_keep_left_recursion_from_sharing():
    grammar = gapide.loads(
        "np --> det, [n].\nnp --> np, [p], np.\ndet --> np, [s].\ndet --> [W], {member(W, [a, the])}, !."
    )
    result = within(20_000, grammar, "a n" + " p the n" * 14, "top-down")
    assert (result.status, result.count) == ("accepted", catalan(14))


def test_a_step_says_why_a_rule_with_a_cut_keeps_a_seed_from_growing():
    grammar = gapide.loads("s --> o, s, [p].\ns --> [w], [n].\no --> [w], !.\no --> [].")
    steps = [each.to_dict() for each in gapide.step(grammar, "w n p", engine="top-down")]
    assert any("o has read words of the phrase that was put back" in str(each) for each in steps)
