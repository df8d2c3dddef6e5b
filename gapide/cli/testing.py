"""`gapide test`."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress

from engines.core.files import TextFile
from engines.core.grammar.grammar import Grammar
from engines.core.results.result import LIMIT
from engines.core.source import error_at
from engines.run import Options
from gapide.cli.arguments import options_from
from gapide.cli.parsing import checked_grammar
from gapide.cli.terminal import (
    named_inputs,
    read_input,
    write_diagnostics,
    write_goal_output,
    write_json,
    write_lines,
)
from gapide.faults import explained
from gapide.render.lines import Line, Piece
from gapide.safe_writing import check_output, write_output
from gapide.workbench.testing import (
    ERROR,
    FAILED,
    PASSED,
    Case,
    Outcome,
    counted_cases,
    failed_case,
    own_cases,
    run_case,
)

_EXIT_CODES = {ERROR: 2, LIMIT: 3, FAILED: 1, PASSED: 0}


def test(arguments: Namespace) -> int:
    """A grammar that does not load is an error in the report, so that an autograder still gets one."""
    options = options_from(arguments)
    if arguments.junit:
        check_output(arguments.junit, named_inputs(arguments))
    listing = read_input(arguments.file) if arguments.file else None
    grammars: dict[str, Grammar] = {}
    cases: list[Case] = []
    outcomes: list[Outcome] = []
    for name in dict.fromkeys(arguments.grammars):
        listed = counted_cases(name, *listing) if listing else None
        try:
            grammars[name] = checked_grammar(name, options)
            cases += _at_least_one(own_cases(grammars[name]) if listed is None else listed, name, listing)
        except Exception as fault:
            write_diagnostics((error := explained(fault)).diagnostics)
            outcomes.append(failed_case(Case(name, "(the grammar)", None, name), error))
    unloaded = len(outcomes)
    with suppress(KeyboardInterrupt):
        outcomes.extend(_with_progress(_outcomes(cases, grammars, options, arguments.jobs), len(cases)))
    outcomes += [
        Outcome(case, LIMIT, 0, "interrupted", [], "", 0) for case in cases[len(outcomes) - unloaded :]
    ]
    _report(outcomes, unloaded, arguments)
    verdicts = {PASSED, *(outcome.verdict for outcome in outcomes)}
    return next(code for verdict, code in _EXIT_CODES.items() if verdict in verdicts)


def _at_least_one(cases: list[Case], name: str, listing: tuple[TextFile, str] | None) -> list[Case]:
    if not cases:
        advice = "" if listing else '; add :- accept("a sentence"). to it, or give --file'
        raise error_at(None, f"{listing[1] if listing else name} has no tests{advice}")
    return cases


def _outcomes(
    cases: list[Case], grammars: dict[str, Grammar], options: Options, jobs: int
) -> Iterator[Outcome]:
    if min(jobs, len(cases)) > 1:
        from gapide.workbench.parallel import run_in_processes  # slow to import

        texts = {name: grammar.source.text for name, grammar in grammars.items()}
        return run_in_processes(cases, texts, options, min(jobs, len(cases)))
    return (run_case(case, grammars[case.grammar], options) for case in cases)


def _with_progress(outcomes: Iterator[Outcome], total: int) -> Iterable[Outcome]:
    if not sys.stderr.isatty():
        return outcomes
    from rich.console import Console  # slow to import
    from rich.progress import track

    return track(outcomes, "Testing", total, console=Console(stderr=True), transient=True)


def _report(outcomes: list[Outcome], unloaded: int, arguments: Namespace) -> None:
    for outcome in outcomes:
        write_goal_output(outcome.output)
    if arguments.format == "json":
        for outcome in outcomes:
            write_json(_as_json(outcome))
    elif arguments.format == "text":
        write_lines(
            line for outcome in outcomes[unloaded:] if outcome.verdict != PASSED for line in _fault(outcome)
        )
        write_lines([_summary(outcomes)])
    if arguments.format == "junit" or arguments.junit:
        _write_junit(outcomes, arguments)


def _write_junit(outcomes: list[Outcome], arguments: Namespace) -> None:
    from gapide.render.junit import junit_xml

    if arguments.format == "junit":
        sys.stdout.write(junit_xml(outcomes))
    if arguments.junit:
        write_output(arguments.junit, junit_xml(outcomes), named_inputs(arguments))


def _as_json(outcome: Outcome) -> dict[str, object]:
    case = outcome.case
    return {
        "grammar": case.grammar,
        "place": case.place,
        "sentence": case.sentence,
        "expected": case.parses,
        "count": outcome.found,
        "complete": outcome.complete,
        "verdict": outcome.verdict,
        "message": outcome.message,
        "notes": outcome.notes,
    }


def _fault(outcome: Outcome) -> list[Line]:
    case = outcome.case
    said = Piece(f': "{case.sentence}": {outcome.message}')
    first = [Piece(f"{case.place}: "), Piece(outcome.verdict, "error"), said]
    return [first, *([Piece(f"    {note}", "faint")] for note in outcome.notes)]


def _summary(outcomes: list[Outcome]) -> Line:
    counts = Counter(outcome.verdict for outcome in outcomes)
    doubtful = sum(outcome.verdict == PASSED and not outcome.complete for outcome in outcomes)
    parts = [
        f"{counts[PASSED]} passed" + f" ({doubtful} by a search that may be partial)" * bool(doubtful),
        f"{counts[FAILED]} failed",
    ]
    parts += [f"{counts[LIMIT]} at a limit"] * bool(counts[LIMIT]) + [f"{counts[ERROR]} in error"] * bool(
        counts[ERROR]
    )
    return [Piece(", ".join(parts), "good" if counts[PASSED] == len(outcomes) else "error")]
