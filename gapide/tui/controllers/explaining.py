"""Running the tools, and following their findings."""

from __future__ import annotations

import os
from functools import partial
from typing import TYPE_CHECKING

from engines.source import error_at
from gapide.render.listings import remark
from gapide.tui.background import in_background
from gapide.tui.controllers.base import Controller
from gapide.tui.dialogs import Question
from gapide.workbench.commands import whole_number
from gapide.workbench.session import Edit

if TYPE_CHECKING:
    from gapide.tools.findings import Report
    from gapide.tools.lab import Lab
    from gapide.workbench.attempt import Attempt


class Explaining(Controller):
    """The tools are imported when they are first used, to keep the first screen quick."""

    _lab: Lab | None = None
    _reasoning: Lab | None = None
    _report: Report | None = None
    _reported_text = ""

    @property
    def is_outdated(self) -> bool:
        return self._reported_text != self.screen.editor.text

    def add_reason(self, attempt: Attempt) -> None:
        """In the background."""
        from gapide.tools.lab import Lab
        from gapide.tools.why import SECONDS_FOR_ONE_LINE, add_reason

        self._reasoning = Lab(SECONDS_FOR_ONE_LINE)
        if attempt.run:
            add_reason(attempt.run, self._reasoning)

    def stop_reasoning(self) -> None:
        if self._reasoning:
            self._reasoning.stop()

    def stop(self) -> bool:
        """Whether a tool was running."""
        lab, self._lab = self._lab, None
        if lab:
            lab.stop()
        return lab is not None

    async def use_tool(self, name: str, argument: str) -> None:
        from gapide.render.reports import report_entries
        from gapide.toolbox import run_tool
        from gapide.tools.lab import Lab

        screen, reports = self.screen, list["Report"]()
        if name == "differ" and not argument:
            return self.ask(name, "Compare with", "the file of another grammar")
        if name == "growth" and not argument:
            return self.ask(name, "Family", "such as a^n b^n c^n, or i saw stars (with lenses)^n")
        self.stop()
        if self.session.game:
            self.session.game = None
            screen.panes.show_step()
        screen.catch_up()
        async with screen.turn:
            await in_background(self.session.load)
        lab = self._lab = Lab(self.session.options.timeout)
        text, screen.panes.findings = self.session.document.text, (name, [remark("Working… Esc stops.")])
        screen.panes.open_list("findings")
        try:
            await in_background(lambda: reports.append(run_tool(name, argument, self.session, lab)))
        finally:
            if self._lab in (lab, None):
                self._lab, self._report, self._reported_text = None, reports[0] if reports else None, text
                screen.panes.findings = (
                    name,
                    report_entries(reports[0], with_files=False) if reports else [],
                )
                screen.editor.heat = (
                    dict(reports[0].heat or {}) if reports and text == screen.editor.text else {}
                )
                screen.editor.repaint()
                screen.panes.show_lists()
                if screen.app.letters_typed == 1:  # whoever waits for the report meant its letter
                    screen.app.letters_typed = 0
        return None

    def do_visit(self, argument: str) -> None:
        """Take a finding's advice, or parse its sentence, or go to its step, or else to its line."""
        screen, findings, number = (
            self.screen,
            self._report.findings if self._report else (),
            whole_number(argument, 1),
        )
        if not 1 <= number <= len(findings):
            raise error_at(None, "there is no such finding")
        finding = findings[number - 1]
        if finding.sentence is not None:
            screen.action_perform("parse", finding.sentence)
        elif self.is_outdated and (finding.edit or finding.spot):
            raise error_at(None, "the grammar has changed since; run the tool again")
        elif finding.edit:
            screen.follow_entry(partial(self._take_advice, finding.edit))
        elif finding.spot and not finding.severity:
            screen.stepping.make(finding.spot.visit)
        elif finding.span:
            screen.edit_at(finding.span)

    def _take_advice(self, edit: Edit) -> None:
        self.screen.editor.make_edit(edit)
        self.screen.say("Changed the grammar. In the editor, ctrl+z undoes that.")

    async def do_export(self, argument: str) -> None:
        """The parse that is on show."""
        from gapide.exporting import export, export_path
        from gapide.tools.lab import Lab

        if not argument:
            return self.ask("export", "Export to", "a file that ends in .svg, .dot, .tex, .txt or .html")
        path, result = export_path(argument, self.session), self.session.attempt.result
        question = Question(f"{path} already exists.", ["Cancel", "Overwrite"])
        if not os.path.exists(path) or await self.screen.app.push_screen_wait(question) == "Overwrite":
            parses = result.parses[self.screen.results.number :][:1] if result else []
            await in_background(lambda: export(self.session, path, parses, Lab(self.session.options.timeout)))
            self.screen.say(f"Wrote {path}")
        return None
