"""Recording readings, comparing with the saved text, and coverage in the gutter."""

from tests.piloting import using


async def test_readings_are_recorded_and_unused_rules_marked_in_the_gutter(tmp_path):
    (tmp_path / "g.gg").write_text("s(1) --> [a].\ns(2) --> [b].\ns(3) --> [c].\n")
    async with using(tmp_path / "g.gg", "a") as user:
        await user.sees_result("accepted")
        await user.press("shift+f11")
        editor = user.screen.editor
        await user.sees(lambda: editor.text.endswith(':- accept("a", [s(1)]).\n'))
        await user.press("ctrl+t", "U")
        await user.sees_listed("unused: s(2)")
        await user.sees(lambda: [editor.render_line(y).text[1] for y in range(3)] == [" ", "▶", "○"])


async def test_an_unsaved_edit_to_another_file_is_compared_with_the_saved_one(tmp_path):
    (tmp_path / "g.gg").write_text('s(X) --> w(X).\n:- ensure_loaded(w).\n:- accept("a").\n')
    (tmp_path / "w.pl").write_text("w(1) --> [a].\n")
    async with using(tmp_path / "g.gg", "a") as user:
        await user.sees_result("accepted")
        await user.press("f3", "ctrl+pagedown", "right", "right", "7")
        await user.sees_result("s(71)")
        await user.press("ctrl+t", "V")
        await user.sees_listed("+ s(71)")
