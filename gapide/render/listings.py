"""Lists that both fronts show: tests, breakpoints, the search tree and a student's moves."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from engines.core.grammar.grammar import Grammar
from engines.core.search.events import Kind
from engines.core.source import Span
from engines.core.wording import counted, shortened
from gapide.debugger.breakpoints import USAGE, Breakpoint
from gapide.debugger.games import Game
from gapide.debugger.search_tree import BranchStatus, TreeEntry, tree_entries
from gapide.debugger.time_travel import Debugger
from gapide.render.lines import Line, Piece
from gapide.workbench.lessons import HINT, Lesson
from gapide.workbench.testing import ERROR, FAILED, PASSED, TestRun

_MOST_TREE_ENTRIES = 60
_STATUS_SIGNS = {
    BranchStatus.LIVE: Piece("● ", "keyword"),
    BranchStatus.FAILED: Piece("├✗ ", "error"),
    BranchStatus.PARSED: Piece("├✓ ", "good"),
    BranchStatus.PRUNED: Piece("├✂ ", "warning"),
}


class Entry(NamedTuple):
    """`span` is its place in the grammar, and `command` what choosing it does, as a name and an argument."""

    lines: list[Line]
    span: Span | None = None
    command: tuple[str, str] | None = None
    is_row: bool = False  # of a table, and so cut short rather than wrapped


def remark(text: str, style: str = "faint") -> Entry:
    return Entry([[Piece(text, style)]])


def test_entries(tests: TestRun | None) -> list[Entry]:
    """Those that did not pass come first."""
    if not tests or not tests.grammar.expectations:
        return [remark("The grammar has no tests. The command keep makes one of the present sentence.")]
    entries = []
    for at, test in enumerate(tests.grammar.expectations):
        sentence, parses = test.sentence, test.parses
        outcome = tests.outcomes[at] if at < len(tests.outcomes) else None
        marks = {None: Piece("… ", "faint"), PASSED: Piece("✓ ", "good"), FAILED: Piece("✗ ", "error")}
        wanted = "accepted" if parses is None else counted(parses, "parse") if parses else "rejected"
        wanted = counted(len(test.readings), "reading") if test.readings else wanted
        mark = marks.get(outcome.verdict if outcome else None, Piece("? ", "warning"))
        comment = Piece(f"  {(outcome and outcome.message) or wanted}", "faint")
        line = [mark, Piece(shortened(sentence, 300)), comment]
        details = [[Piece(f"  {each}", "faint")] for each in outcome.differences] if outcome else []
        entries.append(Entry([line, *details], test.span, ("parse", sentence)))
    return sorted(entries, key=lambda entry: entry.lines[0][0].style not in ("error", "warning"))


def test_summary(tests: TestRun | None) -> Line:
    if not tests or not tests.grammar.expectations:
        return []
    passed, total = sum(each.verdict == PASSED for each in tests.outcomes), len(tests.grammar.expectations)
    if tests.outcomes and all(each.verdict == ERROR for each in tests.outcomes):
        return [Piece("tests cannot run", "warning")]
    if len(tests.outcomes) > passed:
        return [Piece(f"✗ {passed}/{total} tests", "error")]
    return [
        Piece(f"✓ {total} tests", "good") if passed == total else Piece(f"… {passed}/{total} tests", "faint")
    ]


def lesson_entries(
    lesson: Lesson | None, tests: TestRun | None, how_to_get_hint: str = "Enter here shows it."
) -> list[Entry]:
    """The tests that its exercise has yet to pass come last."""
    if lesson is None:
        return [remark("This grammar is not a lesson. Load one of lesson1 to lesson9.")]
    entries, trials = [], count(1)
    for text, trial in lesson.paragraphs:
        label, colon, rest = text.partition(":") if trial or text.startswith("Exercise:") else ("", "", text)
        number = str(next(trials)) if trial else ""
        line = [Piece(f"{number}. " * bool(trial) + label + colon, "keyword"), Piece(rest)]
        entries.append(Entry([line], None, ("lesson", number) if trial else None))
    if lesson.hint and not (tests and tests.grammar.expectations and tests.all_pass):
        entries.append(
            Entry(
                [[Piece("Hint:", "keyword"), Piece(f" {how_to_get_hint}", "faint")]], None, ("lesson", HINT)
            )
        )
    if tests and tests.grammar.expectations:
        unsolved = [each for each in test_entries(tests) if each.lines[0][0].style != "good"]
        solved = remark("✓ Every test passes, so the exercise is solved.", "good")
        entries += [solved] if tests.all_pass else unsolved
    return entries


def breakpoint_entries(points: Sequence[Breakpoint]) -> list[Entry]:
    entries = [
        Entry([[Piece(f"{number}. ", "faint"), Piece(point.describe())]], None, ("clear", str(number)))
        for number, point in enumerate(points, 1)
    ]
    return entries or [remark(f"There are none. The command break takes {USAGE}.")]


def search_entries(debugger: Debugger | None, grammar: Grammar | None) -> list[Entry]:
    if not (debugger and grammar and debugger.number):
        return [remark("Take a step to see the search tree.")]
    if not debugger.log.is_tree:
        return [remark("This engine never backtracks, so it has no search tree.")]
    found = tree_entries(debugger.log, grammar, debugger.number, _MOST_TREE_ENTRIES)
    depths = sorted({branch.depth for branch in found})
    indents = {depth: at * min(len(depths), 12) // len(depths) for at, depth in enumerate(depths)}
    return [_branch_entry(branch, indents[branch.depth], branch.step == debugger.number) for branch in found]


def _branch_entry(branch: TreeEntry, indent: int, is_current: bool) -> Entry:
    what = f"{branch.kind.value} line {branch.rule.line}" if branch.rule else branch.kind.value
    steps = f"steps {branch.step}-{branch.last}" if branch.last > branch.step else f"step {branch.step}"
    is_about_rule = branch.kind in (Kind.TRY, Kind.REDUCE, Kind.REWRITE) or branch.status is BranchStatus.LIVE
    text = f"{what}: {shortened(branch.rule.text, 60)}" if branch.rule and is_about_rule else what
    if branch.status is BranchStatus.PRUNED:
        text, steps = branch.what, f"cut at step {branch.step}"
    sign = [Piece("│" * indent, "branch"), _STATUS_SIGNS[branch.status]]
    line = [*sign, Piece(text, "term" if is_current else ""), Piece(f"  {steps}", "faint")]
    return Entry([line], branch.rule.span if branch.rule else None, ("jump", str(branch.step)))


def game_entries(game: Game) -> list[Entry]:
    if game.is_won:
        return [remark(f"You have found a parse, in {counted(len(game.played), 'move')}.", "good")]
    entries = [
        Entry([[Piece(f"{number}. ", "keyword"), Piece(move.text)]], move.span, ("move", str(number)))
        for number, move in enumerate(game.moves, 1)
    ]
    return entries or [remark("No move is left, so undo one.", "warning"), *map(remark, game.obstacles)]
