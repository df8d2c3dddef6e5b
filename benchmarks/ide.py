"""How long the IDE takes to answer, and how much memory a long run takes.

usage: ide.py [FOLDER]    (with atis.cfg, from NLTK's data)
"""

from __future__ import annotations

import asyncio
import gc
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from statistics import median
from time import perf_counter

import pexpect
from common import print_table, report
from textual.events import Key

from engines.core.files import TextFile
from engines.registry import ENGINE_NAMES
from engines.run import Options
from gapide.tui.app import Ide
from gapide.tui.workspace import Workspace
from gapide.workbench.document import Document
from gapide.workbench.session import Session

AMBIGUOUS = "s --> [a], s, s ; [a].\n"
ATIS_SENTENCE = "what is the cheapest one way flight from columbus to indianapolis ."
# For over 100,000 steps. The others never finish, and on more words the black sheep of sdcg hardly starts.
LENGTHS = {"chart": 171, "sax": 171, "pax": 141, "sdcg": 23}
LONGER = {"chart": 391, "sax": 391, "pax": 361, "sdcg": 27}  # for over a million
BARE_TEXTUAL = """
from textual.app import App
from textual.widgets import Label
class Bare(App):
    def compose(self): yield Label("accepted")
Bare().run()
"""
LONG_RUN = """
import sys
from engines.run import Options
from gapide.workbench.attempt import Attempt
options = Options(sys.argv[2], None, {"memory": 8000}, 900)
attempt = Attempt("g.gg", sys.argv[1], "a " * int(sys.argv[3]), options)
attempt.load()
attempt.debugger.run_until(lambda number: number == 1_000_000)
assert attempt.debugger.number == 1_000_000
print([line.split()[1] for line in open("/proc/self/status") if "VmHWM" in line][0])
"""


def first_screen(*arguments: str) -> float:
    """From starting the program in a pseudo-terminal until it shows a result. The best of five."""
    times = []
    for _ in range(5):
        start = perf_counter()
        child = pexpect.spawn(sys.executable, list(arguments), dimensions=(24, 80))
        child.expect("accepted")
        times.append(perf_counter() - start)
        child.close(force=True)
    return min(times)


async def until(condition: Callable[[], object]) -> None:
    while not condition():
        await asyncio.sleep(0.003)


async def after_key(app: Ide, key: str, condition: Callable[[], object]) -> float:
    """The milliseconds until the key has had its effect, and the screen has been drawn."""
    drawn, start = asyncio.Event(), perf_counter()
    app.post_message(Key(key, key if len(key) == 1 else None))
    await until(condition)
    app.screen.call_after_refresh(drawn.set)
    await drawn.wait()
    return 1000 * (perf_counter() - start)


async def stepping(engine: str) -> tuple[list[float], list[float]]:
    """The times of ten steps back and ten forwards: at step 20, and just after a jump to step 100,000."""
    sentence = "a " * LENGTHS.get(engine, 41)
    app = Ide(
        Session(
            Document("g.gg", None, TextFile(AMBIGUOUS)), sentence, Options(engine, timeout=60, max_parses=1)
        )
    )
    async with app.run_test(size=(140, 45)):
        await until(lambda: app.workspace and app.workspace.session.attempt.debugger)
        screen = app.workspace
        assert screen
        await asyncio.sleep(0.5)
        screen.session.stop()  # the parse for the result would never end
        await until(lambda: screen.session.attempt.result)
        times = []
        for target in (20, 100_000):
            screen.action_perform("jump", str(target))
            await until(lambda: shows_step(screen, target))  # noqa: B023
            numbers = [*range(target - 1, target - 11, -1), *range(target - 9, target + 1)]
            keys = ["f7"] * 10 + ["f8"] * 10
            times.append(
                [
                    await after_key(app, key, lambda n=n: shows_step(screen, n))
                    for key, n in zip(keys, numbers, strict=True)
                ]
            )
        return times[0], times[1]


def shows_step(screen: Workspace, number: int) -> bool:
    return str(screen.status.content).split()[:2] == ["step", str(number)]


async def editing(document: Document, sentence: str | None, name: str) -> tuple[float, list[float]]:
    """The seconds to the first result, and the time from each of nine letters to its result.

    They are typed at the end of the first `name` in the text, which changes a rule.
    """
    app, start = Ide(Session(document, sentence, Options())), perf_counter()
    async with app.run_test(size=(140, 45)):
        await until(lambda: app.workspace and "accepted" in app.workspace.results.text)
        screen, opened, times = app.workspace, perf_counter() - start, []
        assert screen
        screen.editor.focus()
        before = document.text[: document.text.index(name) + len(name)].split("\n")
        screen.editor.move_cursor((len(before) - 1, len(before[-1])))
        for _ in range(9):
            await asyncio.sleep(1.5)  # the tests have run by then
            shown = screen.results._result
            times.append(await after_key(app, "x", lambda: screen.results._result not in (shown, None)))  # noqa: B023
        return opened, times


def edits(folder: str | None) -> list[tuple[bool, str]]:
    cases = [
        ("english", Document.bundled("english"), None, "Sem = command", 100),
        ("questions", Document.bundled("questions"), None, "sentence(statement", 100),
    ]
    if folder:
        cases.append(
            ("ATIS", Document.open(str(Path(folder, "atis.cfg"))), ATIS_SENTENCE, "ADJ_CD -> seven", 300)
        )
    rows, claims = [], []
    for name, document, sentence, edited, most in cases:
        opened, times = asyncio.run(editing(document, sentence, edited))
        rows.append([name, f"{opened:.1f}", f"{median(times):.0f}", f"{max(times):.0f}"])
        claims.append((median(times) < most, f"an edit to {name} shows its result within {most} ms"))
    print_table(["grammar", "first result, s", "edit to result, ms", "slowest"], rows)
    return claims


def peak_megabytes(engine: str) -> float:
    command = [sys.executable, "-c", LONG_RUN, AMBIGUOUS, engine, str(LONGER.get(engine, 41))]
    return int(subprocess.check_output(command)) / 1024


def main() -> int:
    os.environ["GAPIDE_HOME"] = tempfile.mkdtemp()
    ours, bare = first_screen("-m", "gapide", "relatives"), first_screen("-c", BARE_TEXTUAL)
    print(f"The first screen takes {ours:.2f} s, which is {ours / bare:.1f} times an empty Textual app.\n")
    claims, rows = [(ours < 1, "the first screen takes under 1 s")], []
    gc.freeze()  # as the command does
    claims += edits(sys.argv[1] if sys.argv[1:] else None)
    for engine in ENGINE_NAMES:
        gc.collect()
        (early, late), megabytes = asyncio.run(stepping(engine)), peak_megabytes(engine)
        rows.append(
            [
                engine,
                *(f"{each:.0f}" for each in (median(early), median(late), max(late))),
                f"{median(late) / median(early):.1f}",
                f"{megabytes:.0f}",
            ]
        )
        is_quick = median(late) <= 25 and max(late) <= 100
        claims.append((is_quick, f"{engine}: a step at step 100,000 takes 25 ms, and never over 100"))
        claims.append((megabytes < 500, f"{engine}: a million steps take under 500 MB"))
    print_table(
        ["engine", "at step 20, ms", "at step 100,000, ms", "slowest there", "ratio", "a million steps, MB"],
        rows,
    )
    return report(claims)


if __name__ == "__main__":
    raise SystemExit(main())
