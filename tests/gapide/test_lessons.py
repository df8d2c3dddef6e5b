from pathlib import Path

import pytest

import gapide
from gapide.bundled import bundled_files, bundled_grammars
from gapide.workbench.lessons import lesson_in
from tests.piloting import using

LESSONS = {name: Path(path) for name, path in bundled_files().items() if name not in bundled_grammars()}
every_lesson = pytest.mark.parametrize("name", LESSONS)


def solved(name):
    """The solution, with the lesson's own tests."""
    path = LESSONS[name]
    tests = [
        line for line in path.read_text("utf-8").splitlines() if line.startswith((":- accept", ":- reject"))
    ]
    return (path.parent / "solutions" / path.name).read_text("utf-8") + "\n".join(tests) + "\n"


@every_lesson
def test_an_exercise_fails_as_given_and_passes_with_its_solution(run, name):
    assert run("test", name)[0] in (1, 3)
    assert run("test", "g.gg", grammar=solved(name))[0] == 0
    assert run("check", "g.gg", "--strict")[0] == 0
    assert run("check", name, "--strict")[0] == (name == "lesson9")  # whose student is to find the warning


@every_lesson
def test_a_lesson_has_an_exercise_and_things_to_step_through(name):
    lesson = lesson_in(LESSONS[name].read_text("utf-8"))
    assert lesson.paragraphs[-1][0].startswith("Exercise:") and lesson.hint
    assert len(lesson.trials) == sum(text.startswith("Try") for text, _ in lesson.paragraphs) > 0
    for sentence, engine, settings in lesson.trials:
        steps = gapide.step(gapide.load(name), sentence, engine=engine, settings=settings)
        assert len(list(steps)) > 3
        is_meant_to_fail = name == "lesson9" or sentence == "ann eats bo"
        assert steps.result.count or is_meant_to_fail or "deadlock" in steps.result.notes[-1]


def test_lesson_8_reaches_the_six_masters():
    sentence, engine, _ = lesson_in(LESSONS["lesson8"].read_text("utf-8")).trials[1]
    said = " ".join(step.text for step in gapide.step(gapide.load("lesson8"), sentence, engine=engine))
    masters = ["sentence", "noun-phrase", "adjective-noun", "subject-verb", "verb-object", "dictionary"]
    assert [each for each in masters if f"{each} master" not in said] == []


def test_each_tool_of_lesson_9_shows_its_bug(run):
    _, out, _ = run("repl", "lesson9", stdin=b":check\n:why 1 owl hoots\n:visit 1\n?- number_of(2, N).\n")
    assert "Numbr" in out and "{verb(hoots,sg)} fails" in out and out.endswith("false\n")


def test_a_hint_is_shown_only_on_request(run):
    assert "recurs on the right" not in run("repl", "lesson2", stdin=b":lesson\n")[1]
    assert "recurs on the right" in run("repl", "lesson2", stdin=b":lesson hint\n")[1]


def test_a_paragraph_that_opens_with_hint_is_plain_text(run):
    text = "s --> [a].\n/* Lesson: Mine\n\nHint: read this.\n*/\n"
    _, out, _ = run("repl", "g.gg", grammar=text, stdin=b":lesson\n:lesson hint\n")
    assert out == "Hint: read this.\nThis lesson has no hint.\n"


async def test_a_student_reads_tries_and_solves_a_lesson():
    async with using("lesson2") as user:
        await user.sees_listed("✗ 8 minus 3 minus 2 is 3")
        await user.press("down", "enter")
        await user.sees(lambda: user.screen.session.attempt.engine == "chart")
        await user.press("down", "down", "enter")
        await user.sees_listed("recurs on the right")
        await user.press("f8")
        await user.sees_step(1)
        editor = user.screen.editor
        editor.replace("sum(V) --> sum(A), [minus], product(B), {V is A - B}.", (4, 0), (4, 99))
        await user.sees_listed("the exercise is solved")


def test_a_teachers_own_lesson_in_the_repl(run):
    text = 's --> [a].\n:- accept("b").\n'
    text += '/* Lesson: Mine\n\nRead this.\n\nTry "a" with sax: step.\n\nExercise: add b.\n*/\n'
    code, out, _ = run(
        "repl", "g.gg", grammar=text, stdin=b":lesson\n:lesson 1\n:step\ns --> [b].\n:lesson\n"
    )
    assert (
        code == 0 and "✗ b" in out and "with sax" in out and out.rstrip().endswith("the exercise is solved.")
    )
