"""Nothing that is typed in the wrong place, and no bug of ours, costs the text in the IDE."""

import string
from random import Random

import pytest
from textual import events

from gapide.commands.table import IDE, commands_of
from gapide.workbench.loading import grammar_from_text
from tests.gapide.test_nothing_is_lost import contents, take_log
from tests.piloting import using

TEXT = """s --> np, [sleeps], {var(X)}.
np --> [mary].
np --> [a], [dog].
lost --> [x].
:- accept("mary sleeps").
"""
PANES = {"sentence": ["f6"], "steps": ["escape"], "result": ["ctrl+t"], "tests": ["escape", "T"]}
PANES |= {
    "findings": ["ctrl+l"],
    "chart": ["f8", "ctrl+g"],
    "engine": ["f6", "tab"],
    "timeline": ["f6", "shift+tab"],
}
LETTERS = [each.letter for each in commands_of(IDE).values() if len(each.letter) == 1]


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.gg").write_text(TEXT)
    return tmp_path / "g.gg"


async def test_the_sentence_box_keeps_the_focus_and_the_next_sentence_replaces_its_text(path):
    async with using(path) as user:
        await user.sees_result("accepted")
        await user.press("f6", *"mary snores", "enter", *"a dog sleeps", "enter")
        await user.sees(lambda: user.screen.session.sentence == "a dog sleeps")
        assert user.screen.sentence.has_focus and user.screen.sentence.selected_text == "a dog sleeps"


@pytest.mark.parametrize("pane", PANES)
async def test_typing_sentences_outside_the_editor_changes_nothing(path, pane):
    chance, before = Random(pane), contents(path.parent)
    async with using(path, engine="chart", size=chance.choice([(80, 24), (170, 45)])) as user:
        await user.sees_result("accepted")
        await user.press("f3", "%", "home", "enter", "escape")  # so that there is something to save
        text = user.screen.editor.text
        await user.press(*PANES[pane])
        for ending in ("C", "f", "sqaeSOXp/d"):
            letters = chance.choices([*string.ascii_letters, *LETTERS, *"  .,"], k=10)
            await user.press(*letters, *ending)
            await user.sees(lambda: "Working" not in user.screen.side.text)
            await user.press("enter")
            assert not user.screen.editor.has_focus, letters
        assert user.app.is_running and user.screen.editor.text == text and contents(path.parent) == before


@pytest.mark.parametrize("key", ["f6", "escape"])
@pytest.mark.parametrize("space", ["\n", "\r\n", "\u3000", "\u00a0", "\t", "\u2028"])
async def test_a_pasted_sentence_keeps_its_words(tmp_path, key, space):
    (path := tmp_path / "g.gg").write_text("s --> [花猫], ['a\u200cb'].", "utf-8")
    async with using(path) as user:
        await user.sees_result("Type a sentence")
        await user.press(key)
        user.app.post_message(events.Paste(f"花猫{space}a\u200cb\n"))
        await user.sees_result("accepted")


async def test_only_a_newline_ends_a_line(tmp_path):
    text = "s --> [a].\n% old:\x0c s --> [b].\u2028 s --> [b].\x85\n"
    (path := tmp_path / "g.gg").write_text(text, "utf-8")
    async with using(path, "b") as user:
        await user.sees_result("rejected")
        assert not user.screen.session.document.is_modified
        await user.press("f3")
        user.app.post_message(events.Paste("%\x0cnew\n"))
        await user.press("ctrl+s")
        await user.sees_message("Saved")
    assert path.read_text("utf-8") == "%\x0cnew\n" + text


@pytest.mark.parametrize(
    ("broken", "keys"),
    [
        ("gapide.tools.why.why.choices", ["f6", *"a dog sleeps", "f10"]),
        ("gapide.commands.tools.check", ["ctrl+l"]),
        ("engines.run.Run._report", ["f2"]),
        ("gapide.tui.display.step_lines", ["f8"]),
        ("gapide.tui.panes.result.shape_lines", ["ctrl+t", "down"]),
        ("gapide.tui.inputs.timeline", ["f8"]),
        ("gapide.tui.editor.editor.printable", ["f3", "%"]),
        ("gapide.debugger.replay.snapshot", ["f8"]),
        ("gapide.workbench.attempt.grammar_from_text", ["f3", "%"]),
    ],
)
async def test_a_bug_shows_one_line_and_the_ide_goes_on(path, home, monkeypatch, broken, keys):
    path.write_text(TEXT + "np --> [a], [dog].\n")
    async with using(path) as user:
        await user.sees_result("accepted")
        await user.sees(lambda: user.status.split()[-1].isdigit())  # or the timeline is drawn before the key
        await user.pilot.pause()
        with monkeypatch.context() as patch:
            patch.setattr(broken, lambda *_, **__: 1 / 0)
            await user.press(*keys)
            await user.sees(lambda: "a bug in gapide" in shown(user).lower())
        await user.press("f3", "ctrl+home", *"s --> [new].", "enter", "f6", *"new")
        await user.sees_result("accepted: 1 parse")
        await user.press("f8")
        await user.sees_step(1)
        await user.press("ctrl+s")
        await user.sees_message("Saved")
    assert "ZeroDivisionError" in take_log(home) and "mary" in path.read_text()


def shown(user):
    return " ".join([user.screen.results.text, *(each.message for each in user.app._notifications)])


async def test_an_export_to_a_name_that_is_too_long_is_a_message(path):
    async with using(path) as user:
        await user.sees_result("accepted")
        await user.press("ctrl+e")
        user.app.post_message(events.Paste("n" * 300 + ".svg"))
        await user.press("enter")
        await user.sees_message("too long")


async def test_escape_stops_a_slow_load(path, monkeypatch):
    def endless(text, name, options, budget, **rest):
        return grammar_from_text(text + "\n% slow", name, options, Spinning(budget))

    class Spinning:
        def __init__(self, budget):
            self.budget = budget

        def paced(self, items):
            while True:
                self.budget.check()

    monkeypatch.setattr("gapide.workbench.attempt.grammar_from_text", endless)
    async with using(path) as user:
        await user.sees(lambda: user.screen.session.attempt._loading)
        await user.press("escape")
        await user.sees_result("stopped while loading")
