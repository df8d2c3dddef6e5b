"""The editor holds all of a grammar's files."""

import json
from pathlib import Path

import pytest

from gapide.tui.dialogs import Question
from gapide.tui.place_list import PlaceList
from gapide.workbench.recovery import abandoned_files
from tests.piloting import using

FILES = {
    "main.gg": ":- ensure_loaded(parts/phrases).\n:- ensure_loaded(words).\ns --> np(N), vp(N).\n"
    ':- start(s).\n:- accept("dogs bark").\n',
    "parts/phrases.gg": "% np and vp\nnp(N) --> [W], {noun(W, N)}.\nvp(N) --> [W], {verb(W, N)}.\n",
    "words.pl": "noun(dogs, pl).\nverb(W, N) :- form(N, W).\nform(bark, pl).\n",
}


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("parts").mkdir()
    for name, text in FILES.items():
        Path(name).write_text(text)


def on_disk():
    return {name: Path(name).read_text() for name in FILES}


async def is_at(user, name, line):
    editor = user.screen.editor
    await user.sees(lambda: (editor.shown.name, editor.cursor_location[0] + 1) == (name, line))


async def repair(user):
    """The arguments of form/2 are swapped where verb/2 calls it."""
    await user.press("shift+f4", *"words:2", "enter", "end", *["backspace"] * 6, *"W, N).")
    await user.sees_result("accepted: 1 parse")


@pytest.mark.parametrize("size", [(80, 24), (160, 45)])
async def test_a_hunt_leads_from_a_rejection_to_a_clause_of_another_file(size):
    async with using("main.gg", engine="top-down", size=size) as user:
        await user.sees_result("rejected")
        editor = user.screen.editor
        await user.press("shift+f9", *"phrases.gg:3", "enter", "f5")
        await user.sees(lambda: (editor.shown.name, list(editor.marked_lines)) == ("parts/phrases.gg", [2]))
        assert "Breakpoint: phrases.gg:3" in user.screen.steps.text
        await user.press("ctrl+f", *"verb", "enter", "escape", "f12")
        await is_at(user, "words.pl", 2)
        await user.press("end", *["backspace"] * 6, *"W, N).")
        await user.sees_result("accepted: 1 parse")
        await user.sees(lambda: user.screen.session.tests.all_pass)
        assert on_disk() == FILES
        await user.press("ctrl+s")
        await user.sees_message("Saved words.pl.")
    assert on_disk() == {**FILES, "words.pl": FILES["words.pl"].replace("form(N, W)", "form(W, N)")}


async def test_each_file_has_its_own_undo_and_quitting_asks_about_all():
    async with using("main.gg") as user:
        await user.sees_result("rejected")
        await repair(user)
        await user.press("ctrl+pagedown", "%", "ctrl+z", "ctrl+z")
        await is_at(user, "main.gg", 1)
        assert "1 other file unsaved" in user.screen.editor.border_subtitle
        await user.press("ctrl+pageup", *["ctrl+z"] * 4)
        await user.sees_result("rejected")
        assert not user.screen.session.document.unsaved
        await user.press("home", "%", "ctrl+q")
        await user.sees_dialog(Question)
        await user.press("enter")
        await user.sees(lambda: "%verb" in on_disk()["words.pl"])


async def test_unsaved_text_of_another_file_is_recovered_and_the_main_file_is_left_alone():
    async with using("main.gg") as user:
        await user.sees_result("rejected")
        await repair(user)
    assert json.loads(abandoned_files()[0].file.read_text())["format"] == 1
    Path("main.gg").write_text(newer := f"% newer\n{FILES['main.gg']}")
    async with using(Path("main.gg").absolute()) as user:
        await user.sees_dialog(Question)
        await user.press("enter")
        await user.sees_result("accepted: 1 parse")
        main = user.screen.session.document
        assert main.text == newer and main.unsaved == [user.screen.editor.shown]


async def test_an_error_in_a_loaded_file_can_be_jumped_to_and_its_repair_is_noticed():
    Path("parts/phrases.gg").write_text(FILES["parts/phrases.gg"].replace("{verb", "{(verb"))
    async with using("main.gg", "dogs bark") as user:
        await user.sees_result("phrases.gg:3:")
        await user.press("f3")
        await is_at(user, "parts/phrases.gg", 3)
        Path("parts/phrases.gg").write_text(FILES["parts/phrases.gg"])
        await user.sees(lambda: user.screen.results.text.startswith("rejected"))
        await user.sees(lambda: user.screen.editor.text == FILES["parts/phrases.gg"])


async def test_a_part_that_changed_on_disk_is_not_overwritten_unasked():
    async with using("main.gg") as user:
        await user.sees_result("rejected")
        await repair(user)
        Path("words.pl").write_text("theirs.\n")
        await user.sees(lambda: "changed on disk" in user.screen.editor.border_title)
        await user.press("ctrl+s")
        await user.sees_dialog(Question)
        await user.press("enter")
    assert on_disk()["words.pl"] == "theirs.\n"


async def test_a_breakpoint_follows_its_rule_in_its_own_file():
    async with using("main.gg") as user:
        await user.sees_result("rejected")
        points = user.screen.session.breakpoints
        await user.press("shift+f4", *"phrases:2", "enter", "f9")
        await user.sees(lambda: points.lines_in("parts/phrases.gg") == {2})
        await user.press("up", "enter", "ctrl+pageup", "enter", "enter")
        await user.sees(lambda: user.screen.editor.text.startswith("\n\n:- ensure"))
        assert (points.lines_in("parts/phrases.gg"), points.lines_in("")) == ({3}, set())
        await user.press("shift+f9", *"phrase.gg:3", "enter")
        await user.sees_message("did you mean phrases.gg?")


async def test_uses_and_the_outline_narrow_as_one_types():
    async with using("main.gg") as user:
        await user.sees_result("rejected")
        await user.press("shift+f2")
        await user.sees_dialog(PlaceList)
        await user.press(*"vp")
        assert [each.label for each in user.app.screen.listed] == ["vp//1  (1 rule)"]
        await user.press("enter")
        await is_at(user, "parts/phrases.gg", 3)
        await user.press("shift+f12")
        await user.sees_dialog(PlaceList)
        assert [each.label for each in user.app.screen.listed] == ["s --> np(N), vp(N)."]
        await user.press("enter")
        await is_at(user, "main.gg", 3)


async def test_a_name_is_replaced_in_every_file_and_each_can_undo_that():
    async with using("main.gg") as user:
        await user.sees_result("rejected")
        await user.press("shift+f6", *"np", "enter", *r"g\1", "enter")
        await user.sees_dialog(Question)
        await user.press("enter")
        main = user.screen.session.document
        await user.sees(lambda: len(main.unsaved) == 2)
        assert r"s --> g\1(N)" in main.text and r"g\1(N) -->" in main.drafts["parts/phrases.gg"]
        await user.press("ctrl+z", "ctrl+pagedown", "ctrl+z")
        await user.sees(lambda: not main.unsaved)


async def test_a_bundled_part_is_saved_as_a_copy_that_the_grammar_then_loads():
    async with using("questions", size=(160, 45)) as user:
        await user.sees_result("accepted")
        await user.press("shift+f4", *"nouns:1", "enter", *"% mine", "enter", "ctrl+s")
        await user.sees_message("Saved questions")
        session = user.screen.session
        await user.sees(
            lambda: session.known_grammar.sources["questions/nouns.gg"].path == "questions/nouns.gg"
        )
    assert Path("questions/nouns.gg").read_text().startswith("% mine\n")
