"""The process runtime, and the two engines that run on it."""

import json
import os
import signal
import subprocess
import sys
import time
from itertools import islice
from pathlib import Path

import pytest

import gapide
from engines.core.processes import runtime
from engines.core.processes.scheduler import sampled
from engines.run import Options, Run
from engines.sdcg.hypercube import distance
from engines.sdcg.layout import Layout
from gapide.bundled import bundled_grammars
from gapide.render.lines import cell_width, plain
from gapide.render.scenes import scene_lines
from tests import random_grammars as made
from tests.engines.test_properties import CONCURRENT, bounded
from tests.helpers import ALL, faults, graphs, notes, parse, terms

both = pytest.mark.parametrize("engine", CONCURRENT)
needs_proc = pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="looks for processes in /proc")
NESTED = "john slept and mary slept and a star shone and the boy slept"
ENDLESS = "s --> [a], {write(started), nl, repeat, fail}."


@both
@pytest.mark.parametrize("name", bundled_grammars())
def test_bundled_grammars_get_the_sequential_answers(engine, name):
    grammar = gapide.load(name)
    own = [sentence for sentence, _, _ in grammar._loaded.expectations[:6]]
    for seed, sentence in enumerate(own[:2] if (name, engine) == ("english", "sdcg") else own):
        reference = gapide.parse(grammar, sentence, engine=CONCURRENT[engine], max_parses=500)
        settings = {"seed": seed, "handlers": 1 + seed % 4, "processors": 2**seed}
        found = gapide.parse(grammar, sentence, engine=engine, max_parses=500, settings=settings)
        assert (found.status, found.count, graphs(found)) == (
            reference.status,
            reference.count,
            graphs(reference),
        )


def test_sdcg_gives_top_downs_answers_on_random_dcgs():
    accepted = 0
    for seed in range(120):
        text = made.random_dcg(seed)
        if seed % 3:  # leave more to run side by side
            text = (
                text.replace("!", "{true}")
                .replace(", {true}}", "}")
                .replace("\\+ ", "")
                .replace("*->", ",")
                .replace("->", ",")
                .replace("-,", "-->")
            )
        grammar = gapide.loads(text + ":- master(sentence_body, q//1).\n" * (seed % 2))
        for words in made.sentences(3, shortest=0):
            reference = bounded(grammar, words, "top-down")
            found = bounded(grammar, words, "sdcg", seed=seed, handlers=1 + seed % 2)
            if "limit" in (reference.status, found.status):
                break
            assert (sorted(terms(found)), found.complete) == (sorted(terms(reference)), reference.complete), (
                text,
                words,
            )
            accepted += found.count > 0
    assert accepted > 150


@pytest.mark.parametrize(
    ("engine", "name", "settings"),
    [
        ("pax", "english", {}),
        ("pax", "cross_serial", {"gaps": "any"}),
        ("sdcg", "senses", {"handlers": 1}),
        ("sdcg", "senses", {"preference": True}),
        ("sdcg", "relatives", {}),
    ],
)
def test_real_workers_give_the_same_result(engine, name, settings):
    grammar = gapide.load(name)
    sentence = grammar._loaded.expectations[0].sentence
    simulated, real = (
        gapide.parse(grammar, sentence, engine=engine, settings=settings | {"workers": n}) for n in (0, 3)
    )
    assert real.count and real.figures["workers"] == 3
    assert real.to_dict() | {"figures": None} == simulated.to_dict() | {"figures": None}


@both
def test_real_workers_agree_on_random_grammars(engine):
    compared = 0
    for seed in range(12):
        grammar = gapide.loads(
            made.text_of(made.rules_with_arguments(seed) if engine == "sdcg" else made.matsumoto_rules(seed))
        )
        results = [bounded(grammar, words, CONCURRENT[engine]) for words in made.sentences(3)]
        best = max(results, key=lambda result: result.count)
        if best.status == "accepted" and all(result.status != "limit" for result in results):
            real = gapide.parse(grammar, best.tokens, engine=engine, max_parses=ALL, settings={"workers": 2})
            assert graphs(real) == graphs(best) and not faults(grammar, real)
            compared += 1
    assert compared > 5


@both
def test_workers_pass_on_output_errors_and_characters(engine, capsys):
    options = {"settings": {"workers": 2}}
    assert parse('s --> "ab", {write(hello)}.', "ab", engine, chars=True, **options).count == 1
    assert capsys.readouterr().err == "hello"
    with pytest.raises(gapide.GapideError, match="2:13: error: unknown procedure oops/0"):
        parse("s --> t.\nt --> [a], {oops}.", "a", engine, **options)
    assert "time limit" in notes(parse(ENDLESS, "a", engine, timeout=0.5, **options))


def is_alive(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


@needs_proc
@both
@pytest.mark.parametrize("mishap", ["a worker dies", "Ctrl-C", "the host is killed"])
def test_no_worker_is_left_behind(engine, mishap, tmp_path):
    (tmp_path / "g.pl").write_text(ENDLESS)
    command = [
        sys.executable,
        "-m",
        "gapide",
        "parse",
        str(tmp_path / "g.pl"),
        "a",
        "--engine",
        engine,
        "--set=workers=2",
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as host:
        assert host.stderr.readline() == "started\n"
        workers = Path(f"/proc/{host.pid}/task/{host.pid}/children").read_text().split()
        victim = int(workers[0]) if mishap == "a worker dies" else host.pid
        os.kill(victim, signal.SIGINT if mishap == "Ctrl-C" else signal.SIGKILL)
        output, errors = host.communicate(timeout=60)
    while mishap == "the host is killed" and any(map(is_alive, workers)):
        time.sleep(0.02)
    assert len(workers) == 2 and not any(map(is_alive, workers))
    if mishap == "a worker dies":
        assert (host.returncode, errors) == (
            2,
            "error: worker 1 of 2 was killed by signal 9, so the parse was abandoned\n",
        )
    elif mishap == "Ctrl-C":
        assert (host.returncode, errors) == (3, "") and "interrupted" in output


@pytest.mark.parametrize(("engine", "name"), [("pax", "coordination"), ("sdcg", "senses")])
def test_one_seed_gives_one_trace(engine, name):
    def trace(seed, hashing):
        sentence = gapide.load(name)._loaded.expectations[0].sentence
        command = [
            sys.executable,
            "-m",
            "gapide",
            "trace",
            name,
            sentence,
            "--engine",
            engine,
            f"--set=seed={seed}",
            "--format=json",
        ]
        return subprocess.check_output(command, env=os.environ | {"PYTHONHASHSEED": hashing})

    first = trace(1, "1")
    assert first == trace(1, "2") != trace(2, "1")
    assert json.loads(first.splitlines()[-1])["figures"]["work"]


@pytest.mark.parametrize(
    ("engine", "name"), [("pax", "japanese"), ("pax", "english"), ("sdcg", "senses"), ("sdcg", "attachment")]
)
def test_messages_are_plain_values(engine, name, monkeypatch):
    pending, deliver = [], runtime.ProcessTable.deliver
    monkeypatch.setattr(
        runtime.ProcessTable,
        "deliver",
        lambda self, *letter: pending.append(letter) or deliver(self, *letter),
    )
    grammar = gapide.load(name)
    assert gapide.parse(grammar, grammar._loaded.expectations[0].sentence, engine=engine).count and pending
    while pending:
        value = pending.pop()
        assert isinstance(value, tuple) or type(value) in (str, int, float, bool, type(None))
        pending += value if isinstance(value, tuple) else ()


@both
def test_figures_obey_the_laws_of_scheduling(engine):
    grammar = gapide.load("senses" if engine == "sdcg" else "english")
    sentence = grammar._loaded.expectations[0].sentence
    one, many = (
        gapide.parse(grammar, sentence, engine=engine, settings={"processors": n}).figures for n in (1, 64)
    )
    assert (one["time"], one["speed_up"], set(one["parallelism"])) == (one["work"], 1, {1})
    assert many["critical_path"] <= many["time"] < many["work"] / 1.5
    assert sampled([(2, 1), (4, 1), (1, 4)], 3) == [3, 1, 1]


def test_all_words_start_at_once_and_suspend():
    steps = gapide.step(gapide.load("attachment"), "i saw stars", engine="pax", settings={"processors": 64})
    texts = [step.text for step in steps]
    assert {
        f"[{word}] starts, and suspends on S{at}." for at, word in enumerate(["i", "saw", "stars"])
    } <= set(texts[:7])
    assert any(text.startswith("[stars] wakes on S2") for text in texts)


@pytest.mark.parametrize("workers", [0, 2])
def test_nested_sentences_deadlock_without_the_black_sheep(workers):
    grammar = gapide.load("senses")
    stuck = gapide.parse(grammar, NESTED, settings={"black_sheep": False, "workers": workers})
    assert (stuck.status, stuck.count, stuck.complete) == ("limit", 0, False)
    assert "deadlock: sentence handler 1 waits for the sentence master, which waits for" in notes(stuck)
    assert gapide.parse(grammar, NESTED, settings={"workers": workers}).count == 1
    assert gapide.parse(grammar, NESTED, settings={"black_sheep": False, "handlers": 4}).count == 1


def test_the_deadlock_and_the_black_sheep_can_be_watched():
    def steps(**settings):
        return list(gapide.step(gapide.load("senses"), NESTED, settings=settings))

    assert steps(black_sheep=False)[-1].kind == "deadlock"
    assert any("to the black sheep" in step.text for step in steps())


def test_each_blocked_path_has_one_of_the_papers_reasons():
    texts = " ".join(
        step.text for step in gapide.step(gapide.load("senses"), "the tough coach married a star")
    )
    assert "reason 1: no noun_phrase(_A,_B) at [married]" in texts
    assert "reason 2: SV refuses subject_verb_match(coach1,[marry1,marry2],_A)" in texts
    assert "reason 3: VO refuses verb_object_match(marry1,star1)" in texts


def test_a_cache_has_only_this_sentences_entries_and_a_miss_is_fetched():
    text = """:- master(dictionary, [sem/2, isa/2]). :- master(subject_verb, fits/2).
        s(C) --> [W], {senses(W, Ss), member(S, Ss), fits(S, C)}.
        fits(S, C) :- sem(S, Class), (C = Class ; isa(Class, C) ; isa(C, entity)).
        senses(star, [star1]). senses(dog, [dog1]).
        sem(star1, thing). sem(dog1, animal). isa(thing, entity). isa(animal, entity)."""
    texts = [step.text for step in gapide.step(gapide.loads(text), "star", engine="sdcg")]
    assert "The subject-verb master gets a cache of 1 item." in texts
    assert (
        sorted(terms(parse(text, "star", "sdcg"))) == sorted(terms(parse(text, "star")))
        and len(terms(parse(text, "star"))) == 4
    )


@pytest.mark.parametrize("handlers", [1, 3])
def test_preference_ranks_readings_instead_of_blocking_them(handlers):
    grammar, sentence = gapide.load("senses"), "john slept and the tough coach married a star"
    strict = gapide.parse(grammar, sentence)
    ranked = gapide.parse(
        grammar, sentence, settings={"preference": True, "handlers": handlers}, max_parses=ALL
    )
    costs = [each.cost for each in ranked.parses]
    assert costs == sorted(costs) and (len(costs), costs.count(0), costs[-1]) == (16, 2, 3)
    assert terms(ranked)[:2] == terms(strict) and "cost" not in strict.to_dict()["parses"][0]
    assert terms(gapide.parse(grammar, sentence, settings={"preference": True}, max_parses=2)) == terms(
        strict
    )


def test_preference_leaves_alone_a_restriction_that_is_negated():
    text = ":- master(subject_verb, fits/2). fits(dog, barks).\ns --> [N, V], {\\+ fits(N, V)}."
    result = parse(text, "rock barks", "sdcg", settings={"preference": True})
    assert result.count == 1 and "fits/2, so it still blocks" in notes(result)


def test_processes_sit_near_those_that_they_talk_to():
    layout = Layout(gapide.load("senses")._loaded, [("sentence", 1)], None)
    nodes = layout.nodes
    assert len(set(nodes.values())) == len(nodes) <= 64
    children = [
        distance(node, nodes["handler", *each[1:3]]) for each, node in nodes.items() if each[0] == "child"
    ]
    assert sum(children) / len(children) < 1.35  # chance would give 3


@pytest.mark.parametrize(
    ("directive", "message"),
    [
        ("master(noun_frase, s//0)", "2:11: error: unknown master; did you mean noun_phrase"),
        ("master(sentence, s/0)", "must be a nonterminal"),
        ("master(sentence, t//0)", "2:21: error: no rule defines this"),
        ("master(dictionary, p/1)", "holds only facts"),
        ("master(sentence, s//0), master(noun_phrase, s//0)", "belongs to sentence already"),
        ("handlers(sentence, 0)", "from 1 to 64 handlers"),
        ("restriction(q/1)", "no clause defines this"),
    ],
)
def test_a_bad_directive_is_located(directive, message):
    with pytest.raises(gapide.GapideError, match=message):
        gapide.loads(f"s --> [a]. p(X) :- X = 1.\n:- {directive}.")


@pytest.mark.parametrize(
    ("engine", "words"), [("pax", ["◐ [", "3□", "Busy processors"]), ("sdcg", ["◐+1", "─▶", "reason 2"])]
)
@pytest.mark.parametrize("width", [77, 190])
def test_the_pictures_fit(engine, words, width):
    run, shown = (
        Run(
            gapide.load("senses")._loaded,
            "the tough coach married a star",
            Options(engine, settings={"handlers": 1}),
            print,
        ),
        "",
    )
    for event in islice(run.events(), 0, None, 1 + 2 * (engine == "pax")):
        lines = [plain(line) for line in scene_lines(event.scene(), width, 14)]
        assert max(cell_width(line.rstrip()) for line in lines) <= width and len(lines) <= 14, lines
        shown += "\n".join(lines)
    assert [word for word in words if word not in shown] == []
