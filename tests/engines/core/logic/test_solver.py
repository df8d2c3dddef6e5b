import pytest

import gapide
from tests.helpers import answers, every_engine, notes, parse, terms
from tests.paths import DATA

LINES = (DATA / "goals.tsv").read_text(encoding="utf-8").splitlines()
GOALS = [line.split("\t") for line in LINES if not line.startswith("#")]


@pytest.mark.parametrize(("goal", "expected"), GOALS, ids=range(len(GOALS)))
def test_goals_answer_as_in_swi_prolog(goal, expected):
    assert answers(goal) == expected


def test_a_cut_is_local_to_its_clause():
    assert answers("p(X) ; X = c", "p(a) :- !.\np(b).") == "[[a],[c]]"


def test_clauses_keep_their_order_whichever_argument_is_indexed():
    program = "p(a, 1). p(_, 2). p(b, 1). p(a, 3). p(f(_), 1). p(a, _)."
    assert answers("p(a, N)", program) == "[[1],[2],[3],[A]]"
    assert answers("p(X, 1)", program) == "[[a],[b],[f(A)],[a]]"


def test_a_users_definition_wins_and_leaves_the_library_whole():
    program = "append(_, _, mine). member(only, _). name(x, y)."
    assert answers("append([], [], X), name(x, Y), union([a], [a, b], Z)", program) == "[[mine,y,[a,b]]]"


def test_a_nonterminal_may_share_its_name_with_a_builtin():
    program = "name --> [ann]."
    assert answers("phrase(name, X), name(ab, Y)", program) == "[[[ann],[97,98]]]"


def test_goals_call_grammar_rules():
    program = "ab --> [].\nab --> [a], ab, [b].\npeek(X), [X] --> [X]."
    assert answers("phrase(ab, [a, a, b, b]), ab([a, b, c], R), peek(X, [z], T)", program) == (
        "[[[a,b,c],z,[z]],[[c],z,[z]]]"
    )


def test_deep_recursion_and_deep_terms_do_not_use_the_python_stack():
    program = """nest(0, z) :- !.
                 nest(N, s(T)) :- M is N - 1, nest(M, T), true.
                 sum(z, 0).
                 sum(s(T), 1 + E) :- sum(T, E)."""
    goal = "findall(V, (nest(20000, _A), copy_term(_A, _B), _A == _B, sum(_B, _E), V is _E), L), !"
    assert "[20000]" in answers(goal, program)


@every_engine
def test_the_database_does_not_leak_from_one_parse_to_the_next(engine):
    grammar = gapide.loads(
        ":- dynamic seen/1.\nseen(0).\n"
        "s(L) --> [a], {retract(seen(0)), assertz(seen(1)), findall(X, seen(X), L)}."
    )
    assert [terms(gapide.parse(grammar, "a", engine=engine)) for _ in range(2)] == [["s([1])"]] * 2


@every_engine
def test_an_unknown_procedure_is_located_and_gets_the_nearest_name(engine):
    with pytest.raises(gapide.GapideError) as raised:
        parse("s --> [X], {ok(X)}.\nok(X) :-\n    nuon(X).\nnoun(a).", "a", engine)
    assert str(raised.value) == "<grammar>:3:5: error: unknown procedure nuon/1; did you mean noun/1?"


@pytest.mark.parametrize(
    ("goal", "message"),
    [
        ("X is Y + 1", "1:13: error: an argument is still unbound"),
        ("sum_list([a], _)", "1:13: error: expected a number or an arithmetic function, found a/0"),
        ("throw(mine(1))", "uncaught exception mine(1)"),
        ("append(a, b, c, d)", "did you mean append/2 or append/3?"),
        ("X = 1 + X, _ is X", "expected acyclic term, found 1+ ..."),
        ("shell(ls)", "unknown procedure shell/1"),
        ("open(f, write, _)", "unknown procedure open/3"),
    ],
)
def test_errors_in_goals_are_explained(goal, message):
    with pytest.raises(gapide.GapideError) as raised:
        parse(f"s --> [a], {{{goal}}}.", "a")
    assert message in str(raised.value)


@every_engine
def test_cyclic_terms_can_be_results(engine):
    assert terms(parse("s(X, Y) --> [a], {X = f(X), Y = [a|Y]}.", "a", engine)) == ["s(f(...),[a|...])"]


@every_engine
@pytest.mark.parametrize(
    "goal",
    [
        "loop",
        "grow(a)",
        "catch(loop, _, true)",
        "findall(X, between(1, inf, X), _)",
        "repeat, fail",
        "double(a)",
        "square(3)",
        "length(_, 10000000000)",
        "G = (true, G), G",
        "G = call(G), G",
        "L = [a|L], member(b, L)",
    ],
)
def test_an_endless_or_growing_goal_ends_as_a_limit(engine, goal):
    clauses = (
        "loop :- loop.\ngrow(X) :- grow(f(X, X)), true.\n"
        "double(A) :- atom_concat(A, A, B), double(B).\nsquare(N) :- M is N * N, square(M)."
    )
    result = parse(f"s --> [a], {{{goal}}}.\n{clauses}", "a", engine, timeout=0.1)
    assert (result.status, result.complete) == ("limit", False)
    assert "Stopped early" in notes(result)


def test_the_memory_budget_stops_a_growing_goal():
    result = parse("s --> [a], {grow([])}.\ngrow(L) :- grow([x, y, z|L]).", "a", settings={"memory": 20})
    assert result.status == "limit"
    assert "memory limit of 20 MB" in notes(result)
