"""Test outcomes with a row for each grammar: as a table, and as CSV for a spreadsheet."""

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from engines.core.results.result import LIMIT
from gapide.render.lines import Line, Piece, cell_width, escaped
from gapide.workbench.testing import ERROR, FAILED, PASSED, Outcome

_HEADER = ("grammar", "tests", "passed", "failed", "limit", "error", "partial", "problem")
# Some spreadsheets part cells at a semicolon, skip spaces and quotes, or take the full-width signs too.
_BEFORE_A_FORMULA = re.compile(r"""(?:^|(?<=;))(?=[\s"]*[=+\-@\uff1d\uff0b\uff0d\uff20])""")


class Marks(NamedTuple):
    """A grammar that was not run has its `fault`, and as many `tests` as it was to be given, or else one."""

    grammar: str
    outcomes: Sequence[Outcome]
    tests: int
    fault: Outcome | None = None


def summary_line(outcomes: Sequence[Outcome]) -> Line:
    counts, doubtful = Counter(outcome.verdict for outcome in outcomes), _doubtful(outcomes)
    parts = [
        f"{counts[PASSED]} passed" + f" ({doubtful} by a search that may be partial)" * bool(doubtful),
        f"{counts[FAILED]} failed",
    ]
    parts += [f"{counts[LIMIT]} at a limit"] * bool(counts[LIMIT])
    parts += [f"{counts[ERROR]} in error"] * bool(counts[ERROR])
    return [Piece(", ".join(parts), "good" if counts[PASSED] == len(outcomes) else "error")]


def row_lines(rows: Sequence[Marks]) -> list[Line]:
    width = max(cell_width(row.grammar) for row in rows)
    return [
        [
            Piece(f"{row.grammar}: " + " " * (width - cell_width(row.grammar))),
            *(
                [Piece(f"0 passed, not run: {_first_line(row.fault.message)}", "error")]
                if row.fault
                else summary_line(row.outcomes)
            ),
        ]
        for row in rows
    ]


def gradebook_csv(rows: Sequence[Marks]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(_HEADER)
    for row in rows:
        counts = Counter(outcome.verdict for outcome in row.outcomes)
        if row.fault:
            counts[row.fault.verdict] = row.tests
        faults = (
            f'"{each.case.sentence}": {each.message}' for each in row.outcomes if each.verdict != PASSED
        )
        problem = _first_line(row.fault.message if row.fault else next(faults, ""))
        figures = [counts[verdict] for verdict in (PASSED, FAILED, LIMIT, ERROR)]
        writer.writerow([_inert(row.grammar), row.tests, *figures, _doubtful(row.outcomes), _inert(problem)])
    return text.getvalue()


def _inert(text: str) -> str:
    """A student chooses the name of the file, and much of each message."""
    return _BEFORE_A_FORMULA.sub("'", escaped(text))


def _first_line(message: str) -> str:
    lines = message.split("\n")
    return next((line for line in lines if "error: " in line), lines[0])


def _doubtful(outcomes: Sequence[Outcome]) -> int:
    return sum(outcome.verdict == PASSED and outcome.is_doubtful for outcome in outcomes)
