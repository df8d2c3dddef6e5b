"""Draws the README's picture of the IDE, from the real program."""

import asyncio
import re
from pathlib import Path

from engines.run import Options
from gapide.tui.app import Ide
from gapide.workbench.document import Document


async def main() -> None:
    app = Ide(Document.bundled("cross_serial_cut"), "a a b c c d", Options())
    async with app.run_test(size=(130, 34)) as pilot:
        await pilot.pause(1)
        await pilot.press(*["f8"] * 18)
        await pilot.pause(1)
        picture = app.export_screenshot()
    picture = re.sub(r"@font-face \{.*?\}", "", picture, flags=re.DOTALL)  # they would fetch a web font
    Path(__file__).with_name("ide.svg").write_text(picture.replace("Fira Code", "DejaVu Sans Mono"), "utf-8")


asyncio.run(main())
