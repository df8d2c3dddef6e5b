import asyncio

import pytest
from textual.events import Key

from gapide.tui.dialogs import FileName, Help, Question
from tests.paths import DATA
from tests.piloting import using

GRAMMAR = "s --> a, [m], b.\na, gap(G), b --> [x], gap(G), [y].\n"


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "mine.gg"
    path.write_text(GRAMMAR)
    return path


@pytest.mark.parametrize("size", [(80, 24), (140, 45)])
@pytest.mark.parametrize(
    ("engine", "steps", "rows"),
    [("top-down", 6, ["Goals", "Pushed back", "Remaining input"]), ("shift-reduce", 7, ["Input", "Stack"])],
)
async def test_type_a_sentence_step_edit_and_save(path, engine, steps, rows, size):
    async with using(path, engine=engine, size=size) as user:
        await user.press(*"x m y", "enter")
        await user.sees_result(f"accepted: 1 parse ({engine}")
        await user.press(*["f8"] * steps)
        await user.sees_step(steps)
        shown = user.screen.steps.text
        assert "gap(G) grows to [m]" in shown and "Gap G           [m]" in shown and "━━━ ╌G╌" in shown
        assert all(row in shown for row in rows)
        assert list(user.screen.editor.marked_lines) == [1]
        await user.press("escape", "n", "n", "b", "f7")
        await user.sees(lambda: user.screen.steps.text == shown)

        await user.press("f3", "end", "backspace", *", [z].")
        await user.sees_result("rejected")
        await user.press("f6", *"x m y z")
        await user.sees_result("accepted")
        await user.press("ctrl+s")
        await user.sees(lambda: not user.screen.session.document.is_modified)
    assert path.read_text().startswith("s --> a, [m], b, [z].\n")


async def test_a_burst_of_keys_is_handled_in_order(tmp_path):
    path = tmp_path / "new.gg"
    async with using(path) as user:
        await user.sees_result("Type a grammar")
        for key in [
            *"s-->[b].",
            "home",
            *"t-->s.",
            "enter",
            "ctrl+s",
            "f6",
            "b",
            "enter",
            "escape",
            "n",
            "n",
            "n",
            "b",
            "t",
        ]:
            user.app.post_message(Key(key, key if len(key) == 1 else None))
        await user.sees(lambda: user.screen.results.has_focus)
        await user.sees_step(2)
        assert (path.read_text(), user.screen.sentence.value) == ("t-->s.\ns-->[b].", "b")


async def test_the_chart_shows_its_edges_and_the_tree_of_a_selected_one():
    async with using("slash", size=(140, 45)) as user:
        await user.sees_result("accepted")
        await user.press(*["f8"] * 12)
        await user.sees_step(12)
        chart = user.screen.chart
        await user.sees(lambda: "v4'" in chart.picture.text)
        rows = [chart.edges.render_line(y).text.split() for y in range(12)]
        assert (rows[10][0], rows[11]) == ("↑11", ["▶12", "v4'", "v4", "-np", "5(#11)", "np", "→", "φ", "•"])
        await user.press("c", "up")
        await user.sees_result("Edge #11")
        assert "[?]s/np" in user.screen.results.text
        assert list(user.screen.editor.marked_lines) == [9]


async def test_the_picker_is_one_key_from_a_parse():
    async with using(None) as user:
        await user.press("enter")
        await user.sees_result("accepted")
        await user.press("f5")
        await user.sees(lambda: "parse 1" in user.screen.steps.text)


async def test_the_engine_picker_starts_from_the_files_choice():
    async with using("cross_serial") as user:
        await user.sees_result("(top-down")
        assert user.screen.engine.value == "top-down"
        await user.press("f2")
        await user.sees_result("(shift-reduce")
        user.screen.engine.focus()
        await user.press("enter", "down", "enter")
        await user.sees_result("(rewrite")


async def test_errors_are_listed_marked_and_reachable(path):
    path.write_text("s --> t.\nt --> e [a].\ne --> [].\n")
    async with using(path, "a") as user:
        await user.sees_result("2:9: error: a comma")
        assert "✗" in user.screen.editor.render_line(1).text
        await user.press("f8", "f3", ",")
        await user.sees_result("accepted")


async def test_a_runaway_parse_leaves_the_screen_alive_and_escape_stops_it(path):
    path.write_text("s --> [a], {repeat, fail}.")
    async with using(path, "a") as user:
        await user.sees_result("Parsing")
        await user.press("f8")
        await user.sees_step(1)
        await user.press("f5")
        await user.sees(lambda: "running" in user.status)
        await user.press("escape")
        await user.sees_result("interrupted")
        await user.sees(lambda: "running" not in user.status)


async def test_text_is_never_markup(tmp_path):
    path = tmp_path / "[b].gg"
    path.write_text("s --> [b], ['[/]'], {write('[red]\\e[2J')}.")
    async with using(path, "b [/]") as user:
        await user.sees_result("[red]\ufffd[2J")
        await user.press("f5")
        await user.sees(lambda: "parse 1" in user.screen.steps.text)


async def test_saving_keeps_the_encoding_and_line_ends(path):
    path.write_bytes("s --> [é].\r\n".encode("cp1252"))
    async with using(path, "é") as user:
        await user.sees_result("accepted")
        await user.press("f3", "%", "ctrl+s")
        await user.sees(lambda: path.read_bytes() == "%s --> [é].\r\n".encode("cp1252"))


async def test_a_change_on_disk_is_not_overwritten_silently(path):
    async with using(path, "x m y") as user:
        await user.sees_result("accepted")
        await user.press("f3", "%")
        await user.sees(lambda: user.screen.session.document.is_modified)
        path.write_text("theirs")
        await user.press("ctrl+s")
        await user.sees_dialog(Question)
        await user.press("enter")
    assert path.read_text() == "theirs"


async def test_a_bundled_grammar_is_saved_as_a_copy(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with using("anbncn") as user:
        await user.sees_result("accepted")
        await user.press("ctrl+s")
        await user.sees_dialog(FileName)
        await user.press("enter")
        await user.sees(lambda: user.screen.session.document.name == "anbncn.gg")
    assert "bs --> [b]." in (tmp_path / "anbncn.gg").read_text()


@pytest.mark.parametrize(("keys", "start"), [(["enter"], "%s"), (["right", "enter"], "s ")])
async def test_quitting_asks_about_changes(path, keys, start):
    async with using(path, "x m y") as user:
        await user.sees_result("accepted")
        await user.press("f3", "%", "ctrl+q")
        await user.sees_dialog(Question)
        await user.press(*keys)
        for _ in range(3000):
            if user.app.return_code is None:
                await asyncio.sleep(0.01)
    assert (user.app.return_code, path.read_text()[:2]) == (0, start)


async def test_help_and_the_command_palette(path):
    async with using(path, "x m y") as user:
        await user.sees_result("accepted")
        await user.press("f1")
        await user.sees_dialog(Help)
        await user.press("escape", "ctrl+p", *"contin")
        await user.sees(lambda: any(each.option_count for each in user.app.screen.query("CommandList")))
        await user.press("enter")
        await user.sees(lambda: "parse 1" in user.screen.steps.text)


async def test_the_first_parse_is_shown_while_the_rest_are_counted():
    sentence = "every owl" + " in every wood" * 14 + " hoots"
    async with using(DATA / "speed" / "beta.pl", sentence, "chart") as user:
        await user.sees_result("so far (chart). Counting…")
        assert "1. s(\n     all(" in user.screen.results.text and not user.screen.session.attempt.result
        await user.press("escape")
        await user.sees_result("found before stopping")
        assert "1. s(\n     all(" in user.screen.results.text
