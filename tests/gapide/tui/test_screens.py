"""Snapshots of the main screens, with their colours. GAPIDE_UPDATE_SCREENS=1 writes them anew."""

import asyncio
import os
import string

import pytest

from tests.paths import DATA
from tests.piloting import using

FOLDER = DATA / "screens"
SMALL, LARGE = (80, 24), (200, 60)
SCREENS = {
    "into-goals": ("questions", "top-down", (160, 45), [*["f8"] * 19, "f11"]),
    "picker": (None, None, SMALL, []),
    "result": ("relatives", None, SMALL, []),
    "help": ("relatives", None, SMALL, ["f1"]),
    "top-down": ("cross_serial_cut", None, SMALL, ["f8"] * 14),
    "search-tree": ("cross_serial_cut", None, LARGE, [*["f8"] * 18, "x"]),
    "shift-reduce": ("cross_serial_commit", "shift-reduce", SMALL, ["f8"] * 12),
    "rewrite": ("anbncn", "rewrite", SMALL, ["f8"] * 4),
    "chart": ("slash", "chart", SMALL, ["f8"] * 12),
    "sax": ("japanese", "sax", SMALL, ["j", "3", "1", "enter"]),
    "pax": ("attachment", "pax", SMALL, ["j", "4", "0", "enter"]),
    "sdcg": ("senses", "sdcg", LARGE, ["f5"]),
    "tree": ("questions", None, (160, 45), ["ctrl+t", "down", "down", "down"]),
    "another-file": ("questions", None, SMALL, ["f8"] * 8),
    "lesson": ("lesson1", None, SMALL, ["f8"] * 3),
    "game": ("attachment", "shift-reduce", SMALL, ["y"]),
}


def text_on(app):
    """The screen, and then a letter for each style in each of its cells."""
    strips, letters = app.screen._compositor.render_strips(), {}

    def letter(style):
        colours = [each.get_truecolor().hex if each else "-" for each in (style.color, style.bgcolor)]
        look = " ".join(
            [*colours, *(each for each in ("bold", "underline", "reverse") if getattr(style, each))]
        )
        return letters.setdefault(look, (string.ascii_letters + string.digits)[len(letters)])

    cells = ["".join(letter(each.style) * each.cell_length for each in strip) for strip in strips]
    legend = [f"{mark} {look}" for look, mark in letters.items()]
    return "\n".join([*(strip.text.rstrip() for strip in strips), "", *cells, "", *legend]) + "\n"


@pytest.mark.parametrize("name", SCREENS)
async def test_a_screen_is_as_it_was(name, tmp_path, monkeypatch):
    grammar, engine, size, keys = SCREENS[name]
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("NO_COLOR", raising=False)

    path = FOLDER / f"{name}.txt"
    async with using(grammar, engine=engine, size=size) as user:
        if grammar:
            await user.sees(lambda: " of " in user.status)
            await user.sees(lambda: "…" not in str(user.screen.verdict.content))

        await user.press(*keys)
        if os.environ.get("GAPIDE_UPDATE_SCREENS"):
            await asyncio.sleep(1.5)
            path.write_text(text_on(user.app), "utf-8")
        for _ in range(1000):  # work happens in threads, so the screen settles in its own time
            if text_on(user.app) == path.read_text("utf-8"):
                break
            await asyncio.sleep(0.02)
        assert text_on(user.app) == path.read_text("utf-8")
