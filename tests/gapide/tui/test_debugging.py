"""Goals, the stack, the growing tree and the choice among readings, in the IDE."""

import pytest

from tests.gapide.tui.test_several_files import FILES, files, is_at, on_disk  # noqa: F401
from tests.piloting import using

sizes = pytest.mark.parametrize("size", [(80, 24), (160, 45)])


def marked(user):
    return user.screen.editor.shown.name, [each + 1 for each in user.screen.editor.marked_lines]


@sizes
async def test_a_hunt_goes_into_the_goal_that_fails(size):
    async with using("main.gg", engine="top-down", size=size) as user:
        await user.sees_result("rejected")
        screen = user.screen
        await user.press("shift+f9", *"fail", "enter", "f5")
        await user.sees(lambda: "failed is form(pl,bark), on line 2 of words.pl" in screen.steps.text)
        await user.press("f11")
        await user.sees(lambda: marked(user) == ("words.pl", [2]) and screen.stack.display)
        assert "Call verb(bark,pl)" in screen.steps.text and "* W = bark" in screen.stack.text
        await user.press("f8")
        await user.sees(lambda: "Call form(pl,bark). No clause matches." in screen.steps.text)
        await user.press("S", "down")
        await user.sees(lambda: marked(user) == ("parts/phrases.gg", [3]))
        await user.press("up", "f3", "shift+f4", "2", "enter")
        await is_at(user, "words.pl", 2)
        await user.press("end", *["backspace"] * 6, *"W, N).")
        await user.sees_result("accepted: 1 parse")
        await user.sees(lambda: screen.session.tests.all_pass)
        await user.press("ctrl+s")
        await user.sees_message("Saved words.pl.")
    assert "form(W, N)" in on_disk()["words.pl"]


@sizes
async def test_the_tree_grows_along_the_path_and_a_node_leads_to_its_step(size):
    async with using("questions", size=size) as user:
        await user.sees_result("accepted")
        screen = user.screen
        await user.press("p")
        await user.sees(lambda: "parse 1: 1/" in user.status)
        await user.press("e", "f8", "f8")
        await user.sees(lambda: "parse 1: 3/" in user.status)
        assert screen.partial.display and not screen.results.display
        assert "?question_mark" in screen.partial.text and "trains" not in screen.partial.text
        await user.press("t", "down", "M")
        await user.sees(lambda: "Found sentence(" in screen.steps.text)
        assert "ashby" in screen.partial.text and "?question_mark" not in screen.partial.text
        await user.press("p")
        await user.sees(lambda: "path" not in user.status)


async def test_answering_why_narrows_the_readings_to_one():
    async with using("attachment", "i saw stars with lenses with lenses", size=(160, 45)) as user:
        await user.sees_result("5 parses")
        for text in ("has 5 parses", "that fit the answers"):
            await user.press("f10") if "5" in text else None
            await user.sees_listed(text)
            await user.press("enter")
        await user.sees_result("accepted: 1 parse")
        assert "only the readings that fit" in user.screen.results.text
        assert "1 parse, narrowed" in str(user.screen.verdict.content)
        await user.press("f6", "end", " ")
        await user.sees_result("5 parses")


async def test_one_key_takes_the_start_symbol_that_covers_the_sentence(tmp_path):
    (tmp_path / "words_first.pl").write_text("n --> [bees].\nclause --> n, [hum].\n")
    async with using(str(tmp_path / "words_first.pl"), "bees hum") as user:
        await user.sees_result("shift+F10 takes it")
        await user.press("shift+f10")
        await user.sees_result("accepted: 1 parse")


async def test_a_query_in_the_sentence_box_is_answered_and_stepped():
    async with using("main.gg", "?- noun(W, N).") as user:
        await user.sees_result("W = dogs, N = pl")
        await user.press("f8")
        await user.sees(lambda: marked(user) == ("words.pl", [1]))
        await user.press("f6", *"?- nuon(W).")
        await user.sees_result("nuon/1")
