"""The stack, the tree so far, and the steps that lead to a parse."""

from itertools import pairwise

import pytest

import gapide
from engines.core.results.derivation import Application
from engines.core.results.result import drawable
from engines.core.search.events import Kind
from engines.core.search.standing import Growth
from engines.registry import ENGINE_NAMES, first_obstacle
from gapide.render.lines import plain
from gapide.render.partial import Sentence, partial_lines
from gapide.render.stack import levels_of, stack_lines
from tests.gapide.debugger.test_goals import debugger_for
from tests.helpers import every_engine

GRAMMAR = """s(s(NP, VP)) --> np(N, NP), vp(N, VP).
np(N, np(W)) --> [W], {noun(W, N)}.
vp(N, vp(V)) --> [V], {verb(V, N)}.
vp(N, vp(V, O)) --> [V], {verb(V, N)}, np(_, O).
noun(dogs, pl). noun(cats, pl). verb(see, pl).
"""
CASES = [
    ("attachment", "i saw stars with lenses"),
    ("relatives", "the fox that the owl saw ran"),
    ("anbncn", "a a b b c c"),
    ("islands", None),
    ("questions", "Which trains stop at Ashby?"),
]


def stack_of(debugger, grammar, selected=0):
    levels = levels_of(debugger.current.scene.standing)
    return [plain(each) for each in stack_lines(levels, selected, grammar._loaded.program.operators, 80)]


def built(debugger):
    """The names of the finished phrases."""
    standing = debugger.current.scene.standing
    if standing.phrases:
        return sorted(each.term[0] for each in standing.phrases())
    found, pending = [], list(standing.trees())
    while pending:
        pending += (node := pending.pop()).children
        found += [node.term[0]] if node.growth is Growth.FOUND else []
    return sorted(found)


def test_the_stack_has_rules_and_clauses_and_lights_what_a_step_bound():
    grammar = gapide.loads(GRAMMAR)
    debugger = debugger_for(grammar, "dogs see cats", "top-down", "noun/2")
    debugger.resume()
    assert stack_of(debugger, grammar, 1) == [
        "  1 noun(dogs,pl)  line 5",
        "▸ 2 np(pl,np(dogs))  line 2",
        "    * N = pl",
        "      W = dogs",
        "  3 s(s(np(dogs),VP))  line 1",
    ]
    debugger.resume()
    debugger.go_to(2)  # whose bindings have long been changed
    assert stack_of(debugger, grammar)[:2] == ["▸ 1 np(N,np(W))  line 2", "      N, W unbound"]


@every_engine
def test_each_engine_shows_a_rules_variables_by_name(engine):
    grammar = gapide.loads(GRAMMAR)
    debugger, lines = debugger_for(grammar, "dogs see cats", engine), set()
    while not debugger.is_at_end:
        debugger.move(1)
        lines.update(stack_of(debugger, grammar))
    assert ("      N, W unbound" if engine == "rewrite" else "    * N = pl") in lines  # its goals run last


@every_engine
def test_the_tree_grows_and_only_backtracking_shrinks_it(engine):
    debugger, seen = debugger_for(gapide.loads(GRAMMAR), "dogs see cats", engine), []
    while not debugger.log.parses or debugger.number < debugger.log.parses[0]:
        debugger.move(1)
        seen.append(built(debugger))
    assert seen[0] == [] and {"np", "s", "vp"} == set(seen[-1]) and seen[-1].count("np") == 2
    shrinks = any(len(later) < len(earlier) for earlier, later in pairwise(seen))
    assert shrinks == (engine not in ("chart", "sax", "pax"))


@pytest.mark.parametrize(("name", "sentence"), CASES)
def test_the_path_to_each_parse_makes_every_node_of_it(name, sentence):
    grammar = gapide.load(name)
    model = grammar._loaded
    sentence = sentence or model.expectations[0].sentence
    engines = [each for each in ENGINE_NAMES if not first_obstacle(each, model)]
    for engine in ["top-down", "sdcg"] if name == "questions" else engines:
        result = gapide.parse(grammar, sentence, engine=engine)
        assert result.parses, engine
        for parse in result.parses:
            debugger, derivation = debugger_for(grammar, sentence, engine), drawable(parse)[0]
            debugger.follow_route(derivation, "it")
            route, visited = debugger.route, [debugger.current]
            while debugger.number < route.steps[-1]:
                debugger.move(1)
                visited.append(step := debugger.current)
                drawing = partial_lines(
                    step.scene.standing, Sentence(result.tokens, 0), "features", model, 70, 9
                )
                assert drawing.lines and stack_of(debugger, grammar)
            assert [each.number for each in visited] == route.steps and visited[-1].kind is Kind.PARSE
            assert Kind.FAIL not in [each.kind for each in visited]
            rules = {each.number: each.rule for each in visited}
            for step in (each for each in derivation.tree_order() if isinstance(each, Application)):
                if not step.slashed:
                    assert rules[route.makers[step.consumed[0]]] is step.rule, (engine, step.rule.text)
            debugger.move(-1)
            assert debugger.number == route.steps[-2]


@every_engine
def test_two_readings_have_different_paths(engine):
    grammar, sentence = gapide.load("attachment"), "i saw stars with lenses"
    debugger, paths = debugger_for(grammar, sentence, engine), []
    for parse in gapide.parse(grammar, sentence, engine=engine).parses:
        debugger.follow_route(drawable(parse)[0], "it")
        paths.append(set(debugger.route.steps[:-1]))
    assert paths[0] - paths[1] and paths[1] - paths[0] and len(paths[0]) < debugger.log.size


def test_the_repl_has_these_views(run):
    script = b"dogs see cats\n:stack\n:engine top-down\n:path\n:step 4\n:tree\n:stack 9\n:path 2\n:path off\n"
    _, out, err = run("repl", "g.gg", grammar=GRAMMAR, stdin=script)
    assert "(path to parse 1: 5/15)" in out and "?vp(pl,…)" in out
    assert ["take a step first" in err, "has 2 levels" in err, "only 1 parse" in err] == [True] * 3


@every_engine
def test_answers_narrow_the_readings(run, engine):
    sentence = "i saw stars" + " with lenses" * 3
    script = f":engine {engine}\n{sentence}\n:why\n:answer 1 1\n:answer 7 1\n:answer\n".encode()
    _, out, err = run("repl", "attachment", stdin=script)
    fitting = next(line for line in out.splitlines() if " of 14: " in line).split()[0]
    assert f"has {fitting} parses that fit the answers" in out and "no such answer" in err
    assert out.count("The sentence has 14 parses") == 2
