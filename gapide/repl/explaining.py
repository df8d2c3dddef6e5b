"""The REPL's commands for the tools."""

from __future__ import annotations

import os

from engines.source import GapideError, error_at
from gapide import exporting, toolbox
from gapide.render.reports import report_entries
from gapide.render.results import headline, note_lines, parse_lines
from gapide.repl.stepping import SteppingCommands
from gapide.tools.findings import Report
from gapide.tools.lab import Lab
from gapide.tools.why import add_reason
from gapide.workbench.commands import whole_number


class ExplainingCommands(SteppingCommands):
    _report = Report("")
    _reported_text = ""

    def lab(self) -> Lab:
        lab = Lab(self.session.options.timeout)
        self.on_interrupt = lab.stop
        return lab

    def use_tool(self, name: str, argument: str) -> None:
        if name in ("why", "compare") and argument:
            self.session.sentence = argument
        self._report = toolbox.run_tool(name, argument, self.session, self.lab())
        self._reported_text = self.session.document.text
        self.out.entries(report_entries(self._report))

    def do_visit(self, argument: str) -> None:
        findings, number = self._report.findings, whole_number(argument, 1)
        if not 1 <= number <= len(findings) or self._reported_text != self.session.document.text:
            raise error_at(None, "there is no such finding for the grammar as it stands")
        finding = findings[number - 1]
        if finding.edit:
            self.session.set_text(finding.edit.applied_to(self.session.document.text))
            self.out.say("Changed the grammar.", "faint")
        elif finding.sentence is not None:
            self.do_parse(finding.sentence)
        elif finding.spot and self.session.sentence:
            self.move(finding.spot.visit)
        elif finding.span:
            self.out.say(f"{finding.span}: {finding.span.source.lines[finding.span.line - 1]}")
        else:
            self.out.say("That finding has no step or line to go to.", "faint")

    def do_parse(self, argument: str) -> None:
        """With no sentence, the last one again."""
        session = self.session
        session.sentence = argument or session.sentence
        session.catch_up(afresh=True)
        session.grammar()
        for attempt in session.attempts:
            attempt.printed.echo = self.out.goal_output
            if self.was_interrupted:
                attempt.stop()
            attempt.parse()
            if attempt.errors:
                raise GapideError(attempt.errors)
            if attempt.result is None or attempt.run is None:
                raise error_at(None, "type a sentence first")
            add_reason(attempt.run)
            self.out.lines([headline(attempt.result), *note_lines(attempt.result)])
            self.out.lines(parse_lines(attempt.result, self.out.width))

    def do_export(self, argument: str) -> None:
        self.session.grammar()
        path = exporting.export_path(argument, self.session)
        if (
            os.path.exists(path)
            and self.confirm
            and not self.confirm(f"{path} already exists. Overwrite it?")
        ):
            return
        self.session.attempt.parse()
        result = self.session.attempt.result
        exporting.export(self.session, path, result.parses if result else [], self.lab())
        self.out.say(f"Wrote {path}.", "faint")
