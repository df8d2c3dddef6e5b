"""Draws the pictures of the README and the tutorial, from the real program."""

import asyncio
import os
import re
import tempfile
from pathlib import Path

from engines.run import Options
from gapide.theming import load_theme
from gapide.tui.app import Ide
from gapide.workbench.document import Document
from gapide.workbench.session import Session

PICTURES = {
    "ide": ("cross_serial_cut", "a a b c c d", None, "dark", (130, 34), ["f8"] * 18),
    "why": ("agreement", "every dog bark", None, "light", (80, 24), ["f10"]),
    "chart": ("slash", "the man who she loved died", "chart", "projector", (80, 24), ["f8"] * 22),
}
# The keys that lead from each picture to the next.
TUTORIAL = {
    "rejected": ["T", "enter", "escape"],
    "tree": ["e", *["f8"] * 16],
    "failure": ["e", "shift+f9", *"fail if Word == cats", "enter", "f5"],
    "goal": ["f11", *["f8"] * 5],
    "fixed": ["shift+f4", *"words.pl:7", "enter", "end", *["backspace"] * 12, *"Stem, noun)."],
}
DOCS = Path(__file__).resolve().parent


async def draw(document, sentence, engine, theme, size, scenes):
    app = Ide(Session(document, sentence, Options(engine)), theme=load_theme(theme))
    async with app.run_test(size=size) as pilot:
        await pilot.pause(1)
        for name, keys in scenes.items():
            for key in keys:
                await pilot.pause(0.1)
                await pilot.press(key)
            await pilot.pause(1)
            app.clear_notifications()
            await pilot.pause(0.2)
            # The fonts would be fetched from the web.
            picture = re.sub(r"@font-face \{.*?\}", "", app.export_screenshot(), flags=re.DOTALL)
            (DOCS / f"{name}.svg").write_text(picture.replace("Fira Code", "DejaVu Sans Mono"), "utf-8")


with tempfile.TemporaryDirectory() as os.environ["GAPIDE_HOME"]:
    for name, (grammar, *options, keys) in PICTURES.items():
        asyncio.run(draw(Document.bundled(grammar), *options, {name: keys}))
    os.chdir(DOCS / "tutorial")
    scenes = {f"tutorial/{name}": keys for name, keys in TUTORIAL.items()}
    asyncio.run(draw(Document.open("pets.gg"), None, None, "dark", (80, 24), scenes))
