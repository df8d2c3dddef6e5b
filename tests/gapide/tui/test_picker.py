"""The picker, the list of recent files and completing a path."""

import os
from pathlib import Path

import pytest

from gapide.tui.dialogs import FileName
from gapide.workbench.document import Document
from gapide.workbench.offers import Offers
from gapide.workbench.paths import path_completions
from gapide.workbench.recent import note_recent, recent_files
from tests.piloting import using

INNER = os.path.join("course", "inner.gg")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("course").mkdir()
    for name in ("near.gg", "other.pl", "notes.txt", ".hidden.gg", INNER):
        Path(name).write_text('s --> [a].\n:- accept("a").\n')


def names(typed):
    return [each.name for each in Offers().matching(typed)]


def test_recent_files_come_first_and_then_nearby_ones():
    for name in ("other.pl", "near.gg", INNER, "unsaved.gg", "lesson2"):
        note_recent(Document.open(name))
    Path("near.gg").rename("moved.gg")
    assert names("")[:4] == [INNER, "other.pl", "moved.gg", "lesson1"]


def test_names_go_before_summaries_and_a_new_name_goes_last():
    assert names("LESSON recur") == ["lesson2"]
    assert names("islands") == ["islands", "lesson6"]
    assert names("ear.gg") == ["near.gg", "ear.gg"]
    assert names("notes.txt") == ["notes.txt"] and names("zzz") == names("\0") == []


def test_paths_complete():
    assert path_completions("") == ["near.gg", "other.pl", "course" + os.sep, "notes.txt"]
    assert path_completions(".h") == [".hidden.gg"] and path_completions("nowhere/a") == []


@pytest.mark.parametrize("damage", [b"", b"\xff", b"[]", b'{"files": 3}', b'{"files": [1, [], "\\u0000"]}'])
def test_a_damaged_list_of_recent_files_does_no_harm(home, damage):
    (home / "recent.json").write_bytes(damage)
    assert recent_files() == []
    note_recent(Document.open("near.gg"))
    assert recent_files() == [os.path.abspath("near.gg")]


def test_a_later_versions_list_is_left_alone(home):
    (home / "recent.json").write_text('{"format": 2}')
    note_recent(Document.open("near.gg"))
    assert (home / "recent.json").read_text() == '{"format": 2}'


@pytest.mark.parametrize(
    ("keys", "name"),
    [
        ([*"questi", "enter"], "questions"),
        ([*"lesson", "down", "enter"], "lesson2"),
        ([*"zzz", "enter", "down", "tab", "ctrl+u", *"cour", "enter", "enter"], INNER),
    ],
)
async def test_typing_picks(keys, name):
    async with using(None) as user:
        await user.press(*keys)
        await user.sees(lambda: user.screen.session.document.name == name)


async def test_tab_completes_a_folder_to_save_in():
    async with using("lesson1") as user:
        await user.sees_result("accepted")
        await user.press("ctrl+s")
        await user.sees_dialog(FileName)
        await user.press(*"co", "tab", *"mine.gg", "enter")
        await user.sees(Path("course/mine.gg").exists)
