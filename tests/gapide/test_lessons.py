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
    assert run("check", name, "g.gg", "--strict")[0] == 0


@every_lesson
def test_a_lesson_has_an_exercise_and_things_to_step_through(name):
    lesson = lesson_in(LESSONS[name].read_text("utf-8"))
    assert lesson.paragraphs[-1][0].startswith("Exercise:")
    assert len(lesson.trials) == sum(text.startswith("Try") for text, _ in lesson.paragraphs) > 0
    for sentence, engine, settings in lesson.trials:
        steps = gapide.step(gapide.load(name), sentence, engine=engine, settings=settings)
        assert len(list(steps)) > 3 and (steps.result.count or "deadlock" in steps.result.notes[-1])


async def test_a_student_reads_tries_and_solves_a_lesson():
    async with using("lesson2") as user:
        await user.sees_listed("✗ 8 minus 3 minus 2 is 3")
        await user.press("down", "enter")
        await user.sees(lambda: user.screen.session.attempt.engine == "chart")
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
