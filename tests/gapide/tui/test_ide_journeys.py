"""Whole journeys through the IDE: debugging, editing, files and themes."""

import json

import pytest

from engines.run import Options
from gapide.commands.dispatch import FUNCTIONS
from gapide.commands.table import COMMANDS, IDE, commands_of
from gapide.theming import load_theme, theme_files
from gapide.tui.colours import style
from gapide.tui.dialogs import Choice, FileName, Question
from gapide.tui.picker import Picker
from gapide.tui.workspace import Workspace
from gapide.workbench.document import Document
from gapide.workbench.session import Session
from tests.helpers import every_engine
from tests.piloting import using

FISH = """s --> np(N), vp(N).
np(sg) --> [fish].
np(pl) --> [fish] ; [people].
vp(pl) --> [swim].

:- accept("fish swim", 1).
:- reject("swim fish").
"""


@pytest.fixture
def path(tmp_path):
    (path := tmp_path / "fish.gg").write_text(FISH)
    return path


def test_every_command_has_a_handler_and_keys_of_its_own():
    screen = Workspace(Session(Document.untitled(), None, Options()))
    assert set(commands_of(IDE)) <= {*FUNCTIONS, *screen.front.own, *screen.front.without_argument}
    keys = [key for each in COMMANDS for key in (each.key, each.letter) if key]
    assert len(keys) == len(set(keys))


@every_engine
async def test_hunt_a_bug_with_each_engine(path, engine):
    async with using(path, engine=engine) as user:
        await user.sees_result(f"accepted: 1 parse ({engine}")
        debugger = user.screen.session.attempt.debugger
        await user.press("f3", "down", "down", "down", "f9", "escape", "f5")
        await user.sees(lambda: "Breakpoint: line 4" in user.screen.steps.text)
        assert "●" in user.screen.editor.render_line(3 - user.screen.editor.scroll_offset.y).text
        stop, shown = debugger.number, user.screen.steps.text
        await user.press("]")
        await user.sees(lambda: "parse 1" in user.screen.steps.text)
        await user.press("0", "j", *str(stop), "enter")
        await user.sees(lambda: user.screen.steps.text == shown)
        await user.press("R")
        await user.sees_step(0)

        await user.press("f3", "home", "right", "right", "right", "delete", "delete", *"du")
        await user.sees_result("rejected")
        await user.sees(lambda: "✗ 1/2 tests" in str(user.screen.verdict.content))
        await user.press("ctrl+z", "ctrl+z")
        await user.sees(lambda: "✓ 2 tests" in str(user.screen.verdict.content))


async def test_breakpoints_by_name_the_search_tree_and_the_timeline(path):
    async with using(path, engine="top-down", size=(140, 40)) as user:
        await user.sees_result("accepted")
        await user.press("K", *"nq", "enter")
        await user.sees_message("no symbol nq")
        await user.press("K", *"np(pl)", "enter", "r", "x")
        await user.sees_listed("✗ try line 2")
        await user.press("home", "enter")
        await user.sees_step(1)
        await user.press("B", "enter")
        await user.sees_listed("There are none")
        await user.sees(lambda: " of " in user.status)
        timeline, debugger = user.screen.timeline, user.screen.session.attempt.debugger
        await user.pilot.click(timeline, offset=(timeline.size.width - 1, 0))
        await user.sees_step(debugger.total)
        await user.press("left")
        await user.sees_step(debugger.total - 1)
        await user.pilot.click(user.screen.editor, offset=(1, 2))
        await user.sees(lambda: [each.tracked.line for each in user.screen.session.breakpoints] == [2])


async def test_autoplay_runs_to_the_end(path):
    async with using(path, engine="top-down") as user:
        await user.sees_result("accepted")
        await user.press("space", *"++++")
        await user.sees(lambda: "The search ends here" in user.screen.steps.text and "▶" not in user.status)


async def test_be_the_parser(path):
    async with using(path, engine="top-down") as user:
        await user.sees_result("accepted")
        await user.press("y")
        await user.sees_listed("1. Expand by s")
        await user.press("enter")
        await user.sees_listed("2. Expand by np(pl)")
        await user.press("enter", "h")
        await user.sees_message("No parse is within reach")
        await user.press("backspace")
        await user.sees_listed("2. Expand by np(pl)")
        for keys, then in (
            (["down"], "Match [fish]"),
            ([], "Expand by vp"),
            ([], "Match [swim]"),
            ([], "You have found a parse"),
        ):
            await user.press(*keys, "enter")
            await user.sees_listed(then)


async def test_the_editor_completes_finds_comments_and_goes_to_rules(path):
    async with using(path, size=(140, 40)) as user:
        await user.sees_result("accepted")
        editor = user.screen.editor
        await user.press("f3", "ctrl+end", *"vp(sg) --> [peo", "tab", *"], ", "ctrl+@")
        await user.sees_dialog(Choice)
        await user.press("enter")
        await user.sees(lambda: editor.text.endswith("[people], np"))
        await user.sees_result("Stale, from before the error: accepted")
        await user.press("ctrl+underscore")
        await user.sees(
            lambda: (
                editor.text.endswith("% vp(sg) --> [people], np") and "Stale" not in user.screen.results.text
            )
        )
        await user.press("ctrl+f", *"NP(".lower(), "enter", "escape")
        await user.sees(lambda: editor.has_focus and editor.selection.start == (0, 6))
        for row in (1, 2, 1):
            await user.press("left" if editor.selected_text else "right", "f12")
            await user.sees(lambda row=row: editor.cursor_location == (row, 0))


async def test_one_key_makes_a_test(path):
    async with using(path, "people swim") as user:
        await user.sees_result("accepted")
        await user.press("ctrl+r", "T")
        await user.sees_listed("✓ people swim  1 parse")
        assert user.screen.editor.text.endswith(':- accept("people swim", 1).\n')
        await user.press("down", "enter")
        await user.sees(
            lambda: (
                user.screen.sentence.value == "swim fish" and "rejected" in str(user.screen.verdict.content)
            )
        )


async def test_browse_parses_and_select_a_node():
    async with using("attachment", "i saw stars" + " with lenses" * 3, size=(200, 60)) as user:
        await user.sees_result("14 parses")
        pane = user.screen.results
        await user.press("t", *["right"] * 10)
        await user.sees(lambda: "parse 11 of 14" in pane.border_subtitle)
        await user.press("down", "down")
        await user.sees(
            lambda: pane.text.split("\n")[1].strip() == "━" and list(user.screen.editor.marked_lines) == [8]
        )
        row, column = pane._drawn.nodes[3].place
        await user.pilot.click("#tree", offset=(column, row))
        await user.sees(lambda: pane.text.split("\n")[1].startswith("  ━━━━━━"))


async def test_two_engines_step_side_by_side_and_a_pane_zooms(path):
    async with using(path, engine="top-down") as user:
        await user.sees_result("accepted")
        await user.press("v")
        await user.sees_dialog(Choice)
        await user.press("enter")
        await user.sees(lambda: "(shift-reduce" in user.screen.second.text)
        await user.press("n")
        await user.sees(
            lambda: "Shift [swim]" in user.screen.second.text and "Try the rule" in user.screen.steps.text
        )
        await user.press("z")
        await user.sees(lambda: user.screen.steps.region.size == (80, 21))
        await user.press("z")
        await user.sees(lambda: user.screen.editor.region.height > 2)


async def test_unsaved_text_is_recovered_after_a_kill(path, home):
    async with using(path) as user:
        await user.sees_result("accepted")
        await user.press("f3", *"%x")
        await user.sees(lambda: any('"%xs' in each.read_text() for each in home.glob("recovery/*.json")))
        async with using(path) as other:  # the first is still running, so its text is not on offer
            await other.sees_result("accepted")
            assert other.app.screen is other.screen
    async with using(None) as user:
        await user.press("enter")
        await user.sees_dialog(Question)
        await user.press("enter")
        await user.sees(lambda: user.screen.editor.text == "%x" + FISH)
        await user.press("ctrl+s")
        await user.sees(lambda: not list(home.glob("recovery/*")))
    assert path.read_text() == "%x" + FISH


async def test_recovered_text_does_not_silently_replace_a_newer_file(path, home):
    async with using(path) as user:
        await user.sees_result("accepted")
        await user.press("f3", *"%x")
        await user.sees(lambda: any('"%xs' in each.read_text() for each in home.glob("recovery/*.json")))
    path.write_text(FISH + "% newer\n")
    async with using(path) as user:
        await user.sees_dialog(Question)
        await user.press("enter")
        await user.sees(lambda: user.screen.editor.text == "%x" + FISH)
        await user.press("ctrl+s")
        await user.sees_dialog(Question)
    assert "newer" in path.read_text()


async def test_a_recovery_file_of_format_1_opens(home):
    (home / "recovery").mkdir()
    (home / "recovery/a.json").write_text(
        json.dumps({"format": 1, "name": "untitled", "path": None, "text": FISH})
    )
    (home / "recovery/b.json").write_text("{broken")
    async with using(None) as user:
        await user.press("enter")
        await user.sees_dialog(Question)
        await user.press("enter")
        await user.sees(lambda: user.screen.editor.text == FISH)
    assert (home / "recovery/b.json").exists()


async def test_a_change_on_disk_is_noticed(path):
    async with using(path) as user:
        await user.sees_result("accepted")
        path.write_text("% theirs\n" + FISH)
        await user.sees(lambda: user.screen.editor.text.startswith("% theirs"))
        await user.press("f3", "%")
        path.write_text("% theirs again\n" + FISH)
        await user.sees(lambda: "changed on disk" in str(user.screen.editor.border_title))
        assert user.screen.editor.text.startswith("%% theirs\n")


async def test_new_open_and_save_as(path, tmp_path):
    async with using(path) as user:
        await user.sees_result("accepted")
        await user.press("ctrl+n")
        await user.sees(lambda: user.screen.editor.text == "" and user.screen.editor.has_focus)
        await user.press(*"s-->[a].", "ctrl+o")
        await user.sees_dialog(Question)
        await user.press("enter")
        await user.sees_dialog(FileName)
        user.app.screen.focused.value = str(tmp_path / "a.gg")
        await user.press("enter")
        await user.sees_dialog(Picker)
        await user.press(*"lesson1")
        await user.sees(lambda: "the owl" in str(user.app.screen.samples.content))
        await user.press("enter")
        await user.sees(
            lambda: user.screen.session.document.name == "lesson1" and "accepted" in user.screen.results.text
        )
    assert (tmp_path / "a.gg").read_text() == "s-->[a]."


async def test_a_theme_is_remembered_and_may_be_the_users_own(path, home):
    (home / "themes").mkdir()
    (home / "themes/mine.toml").write_text('dark = false\n[styles]\nword = "bold #123456"\n')
    async with using(path) as user:
        await user.sees_result("accepted")
        user.screen.action_perform("theme", "mine")
        await user.sees(lambda: not user.app.current_theme.dark)
    async with using(path) as user:
        assert (style("word").color.name, style("error")) == ("#123456", load_theme("light").style("error"))
    (home / "themes/mine.toml").write_text('[styles]\nword = "blod"\n')
    async with using(path) as user:
        await user.sees_message("styles.word")
        assert user.app.current_theme.dark


@pytest.mark.parametrize("name", ["dark", "light", "projector", "colour-blind"])
def test_text_stands_out_from_its_ground(name):
    def luminance(colour):
        parts = [int(colour[at : at + 2], 16) / 255 for at in (1, 3, 5)]
        linear = [part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4 for part in parts]
        return sum(weight * part for weight, part in zip((0.2126, 0.7152, 0.0722), linear, strict=True))

    theme = load_theme(name)
    assert name in theme_files()
    for key, each in theme.styles.items():
        ink, ground = (
            each.color.name if each.color else theme.palette["foreground"],
            each.bgcolor.name if each.bgcolor else theme.palette["background"],
        )
        darker, lighter = sorted(map(luminance, (ink, ground)))
        assert (lighter + 0.05) / (darker + 0.05) >= (7 if name == "projector" else 4.5), (
            key
        )  # WCAG's AAA and AA
