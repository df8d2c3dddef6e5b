"""A tool's report as text."""

from collections.abc import Iterator
from itertools import compress

from engines.core.source import Diagnostic
from gapide.render.diagnostics import diagnostic_lines
from gapide.render.lines import Line, Piece, cell_width, printable
from gapide.render.listings import Entry
from gapide.tools.findings import Finding, Report, Table

_DIFF_STYLES = {"+": "good", "-": "error", "@": "faint"}


def report_entries(report: Report, with_files: bool = True) -> list[Entry]:
    """A report of diagnostics ends with its summary, as a compiler's does. Any other opens with it."""
    summary = [Entry([[Piece(report.summary, "term")]])] * bool(report.summary)
    tables = [entry for table in report.tables for entry in _table_entries(table)]
    findings = [
        entry
        for number, each in enumerate(report.findings, 1)
        for entry in _entries(each, number, with_files)
    ]
    is_diagnostic = with_files and any(each.severity for each in report.findings)
    return [*findings, *summary] if is_diagnostic else [*summary, *tables, *findings]


def _entries(finding: Finding, number: int, with_files: bool) -> list[Entry]:
    """Each answer to a question can be chosen."""
    lines, count = _finding_lines(finding, number, with_files), len(finding.answers)
    if not count:
        return [Entry(lines, finding.span, ("visit", str(number)))]
    answers = [Entry([lines[at]], None, ("answer", f"{number} {at}")) for at in range(1, count + 1)]
    rest = [Entry([line]) for line in lines[count + 1 :]]
    return [Entry(lines[:1], finding.span, ("visit", str(number))), *answers, *rest]


def _finding_lines(finding: Finding, number: int, with_files: bool) -> list[Line]:
    if finding.severity:
        return diagnostic_lines(Diagnostic(finding.severity, finding.message, finding.span), with_files)
    is_diff = finding.edit is not None
    details = [
        [Piece("   " * (not is_diff) + each, _DIFF_STYLES.get(each[:1], "") if is_diff else "")]
        for each in finding.details
    ]
    said = " ".join([finding.message, *finding.details])
    is_placed = finding.span and f"line {finding.span.line}" not in said and "lines " not in finding.message
    shown = finding.span if is_placed and not is_diff else None
    place = [Piece(f"  (line {shown.line})", "faint")] if shown else []
    return [[Piece(f"{number}. ", "faint"), Piece(finding.message), *place], *details]


def _table_entries(table: Table) -> Iterator[Entry]:
    """Columns of numbers are set flush right."""
    rows = [[printable(str(cell)) for cell in row] for row in (table.header, *table.rows)]
    is_used = [any(column[1:]) or not table.rows for column in zip(*rows, strict=True)]
    rows = [list(compress(row, is_used)) for row in rows]
    widths = [max(map(cell_width, column)) for column in zip(*rows, strict=True)]
    numeric = [
        all(cell.replace(",", "").replace(".", "").isdigit() or cell in ("", "many") for cell in column[1:])
        for column in zip(*rows, strict=True)
    ]
    for at, row in enumerate(rows):
        pads = [" " * (width - cell_width(cell)) for cell, width in zip(row, widths, strict=True)]
        text = "  ".join(
            pad + cell if is_number else cell + pad
            for cell, pad, is_number in zip(row, pads, numeric, strict=True)
        )
        span = table.spans[at - 1] if at and table.spans else None
        yield Entry([[Piece(text.rstrip(), "" if at else "label")]], span, is_row=True)
    yield Entry([[]])
