"""What release 0.1.0 promised. The files in data/release-0.1.0 were written by it, and never change."""

import inspect
import json
import re
import shutil
from contextlib import suppress

import pytest

import gapide
from gapide.theming import starting_theme
from gapide.tui.dialogs import Question
from tests.paths import DATA
from tests.piloting import using

RELEASE = DATA / "release-0.1.0"
INTERFACE = json.loads((RELEASE / "interface.json").read_text("utf-8"))


def parameters(function):
    found = inspect.signature(function).parameters.values()
    return [
        [each.name, each.kind.name, "required" if each.default is each.empty else each.default]
        for each in found
    ]


def public_objects():
    grammar = gapide.load("anbncn")
    result, steps = gapide.parse(grammar, "a b c"), gapide.step(grammar, "a b c")
    return {
        "Grammar": grammar,
        "Result": result,
        "Parse": result.parses[0],
        "Steps": steps,
        "Step": next(steps),
    }


def shape(value, path=""):
    """Each key with the type of its value. Some objects are keyed by the grammar's own names."""
    found = {f"{path}: {type(value).__name__.replace('float', 'int')}"} if value is not None else {path}
    if isinstance(value, dict) and not path.endswith((".bindings", ".gaps", ".view")):
        found.update(*(shape(each, f"{path}.{key}") for key, each in value.items()))
    return found.union(*(shape(each, f"{path}[]") for each in value)) if isinstance(value, list) else found


def flags(run, capsys, command):
    with suppress(SystemExit):
        run(*command.split(), "--help")
    text = capsys.readouterr().out
    choices = re.search(r"--(?:format|to) \{(.*?)\}", text)
    return {*re.findall(r"(?<![\w-])--?[a-z][a-z-]*", text), *(choices[1].split(",") if choices else ())}


@pytest.mark.parametrize("name", INTERFACE["functions"])
def test_functions_keep_their_parameters(name):
    released, present = INTERFACE["functions"][name], parameters(getattr(gapide, name))
    assert present[: len(released)] == released
    assert all(default != "required" for _, _, default in present[len(released) :])


def test_classes_keep_their_attributes():
    assert set(INTERFACE["names"]) <= set(gapide.__all__)
    for name, each in public_objects().items():
        assert isinstance(each, getattr(gapide, name)) and set(INTERFACE["attributes"][name]) <= set(
            dir(each)
        )
    with pytest.raises(gapide.GapideError, match=r"mine\.gg:1:\d+: error"):
        gapide.loads("s --> [a.", "mine.gg")


@pytest.mark.parametrize("command", INTERFACE["flags"])
def test_commands_keep_their_flags(run, capsys, command):
    assert set(INTERFACE["flags"][command]) <= flags(run, capsys, command)


@pytest.mark.parametrize("case", INTERFACE["runs"], ids=lambda case: " ".join(case["arguments"]))
def test_commands_keep_their_exit_codes_and_json(run, case):
    code, out, _ = run(*case["arguments"], grammar=case["grammar"])
    objects = [json.loads(line) for line in out.splitlines()] if case["keys"] else []
    assert code == case["exit"] and set(case["keys"]) <= set().union(*map(shape, objects))


def test_the_remembered_theme_opens(home):
    shutil.copytree(RELEASE / "home", home, dirs_exist_ok=True)
    theme, warning = starting_theme(None)
    assert (theme.name, theme.is_dark, warning) == ("lecture", False, "")
    assert theme.palette["accent"] == "#123456" and str(theme.style("keyword")) == "bold #654321"


async def test_unsaved_text_is_recovered(home):
    shutil.copytree(RELEASE / "home", home, dirs_exist_ok=True)
    (recovery,) = (home / "recovery").glob("*.json")
    text = json.loads(recovery.read_text("utf-8"))["text"]
    async with using("anbncn") as user:
        await user.sees_dialog(Question)
        await user.press("enter")
        await user.sees(lambda: user.screen.editor.text == text)
    assert text.endswith("s --> [猫].\n")
