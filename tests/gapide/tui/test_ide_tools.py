"""The tools in the IDE, where findings lead to lines and steps."""

from gapide.bundled import bundled_grammars
from tests.piloting import using


async def test_a_rejection_is_explained_and_the_cause_leads_to_its_step():
    async with using("agreement", "every dog bark") as user:
        await user.sees_result("Why: In")
        await user.press("f10")
        await user.sees_listed("clashes with pl")
        await user.press("enter")
        await user.sees(lambda: user.status.split()[1] not in ("0", ""))
        assert user.screen.session.attempt.debugger.current.kind == "fail"


async def test_a_warning_leads_to_its_line(tmp_path):
    (tmp_path / "g.gg").write_text("s --> [a].\n\nlost --> [b].\n")
    async with using(tmp_path / "g.gg", "a") as user:
        await user.sees_result("accepted")
        await user.press("ctrl+l")
        await user.sees_listed("lost cannot be reached")
        await user.press("enter")
        await user.sees(lambda: user.screen.editor.cursor_location[0] == 2)


async def test_a_profile_heats_the_gutter_and_advice_edits_the_grammar(tmp_path):
    with open(bundled_grammars()["cross_serial"]) as bundled:
        (tmp_path / "g.gg").write_text(bundled.read())
    async with using(tmp_path / "g.gg", "a a b c c d", "top-down") as user:
        await user.sees_result("accepted")
        await user.press("ctrl+t", "f")
        await user.sees_listed("successes")
        assert max(user.screen.editor.heat.values()) == 1
        await user.press("A")
        await user.sees_listed("These controls")
        await user.press("enter")
        await user.sees(lambda: "gap(-G)" in user.screen.editor.text)


async def test_a_misplaced_sentence_that_is_corrected_with_an_arrow_takes_no_advice(tmp_path):
    with open(bundled_grammars()["cross_serial"]) as bundled:
        (tmp_path / "g.gg").write_text(text := bundled.read())
    async with using(tmp_path / "g.gg", "a a b c c d", "top-down") as user:
        await user.sees_result("accepted")
        await user.press("ctrl+t", "A")
        await user.sees_listed("These controls")
        await user.press("a", "d", "left", "enter")
        await user.sees(lambda: any("press F6" in each.message for each in user.screen.app._notifications))
        assert user.screen.editor.text == text
