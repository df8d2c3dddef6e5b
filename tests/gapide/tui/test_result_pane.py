"""Reading a large tree in the IDE, and the keys that the footer offers."""

import pytest

from tests.piloting import using


def footer(user):
    return {each.binding.description for each in user.screen.active_bindings.values() if each.binding.show}


async def test_a_node_shows_its_term_and_folds_and_the_labels_change():
    async with using("questions", "Who drives the express?", size=(160, 45)) as user:
        await user.sees_result("accepted")
        pane = user.screen.results
        before = pane.text
        await user.press("ctrl+t", "down", "down", "enter")
        await user.sees_result("question(wh(")
        await user.press("enter", ".")
        await user.sees_result("question ▸ who drives the express")
        await user.press(".", "up", "up")
        await user.sees(lambda: pane.text == before)
        await user.press("L", "shift+right")
        await user.sees_result("question(wh(")
        await user.sees(lambda: pane.query_one("#tree").styles.offset.x.value < 0)
        await user.press("L")
        await user.sees(lambda: "sg" not in pane.text and "express" in pane.text)


async def test_the_footer_follows_the_focus_and_ctrl_c_says_how_to_quit():
    async with using("agreement") as user:
        await user.sees_result("accepted")
        for key, own in [("f3", "Save"), ("ctrl+t", "Fold"), ("escape", "Back")]:
            await user.press(key)
            await user.sees(lambda own=own: footer(user) & {"Save", "Fold", "Back"} == {own})
            assert "Why" in footer(user)
        await user.press("ctrl+c")
        await user.sees_message("ctrl+q quits")


async def test_a_hint_names_the_key_and_not_the_flag():
    async with using("cross_serial", "a a b c c d", engine="sax") as user:
        await user.sees_result("gaps=any (press =)")
        assert "--set" not in user.screen.results.text


@pytest.mark.parametrize("lesson", ["lesson1", "lesson6", "lesson8"])
async def test_a_lesson_keeps_six_lines_of_grammar_in_view_and_shows_its_hint_on_a_key(lesson):
    async with using(lesson) as user:
        await user.sees(lambda: " of " in user.status)
        editor, hint = user.screen.editor, user.screen.session.lesson.hint
        assert editor.size.height >= 6 and hint not in user.screen.side.text
        await user.press("f8", "f8", "H")
        await user.sees_listed(hint)
        await user.pilot.pause()
        assert editor.size.height >= 6


async def test_the_charts_notation_does_not_outlast_the_ide():
    for _ in range(2):
        async with using("slash", engine="chart") as user:
            await user.sees_result("accepted")
            await user.press("f8", "f8")
            await user.sees(lambda: "→" in user.screen.steps.text)
            await user.press("N")
            await user.sees(lambda: "→" not in user.screen.steps.text)
