"""Using a tool, and following what it finds. The tools are imported on first use, for a quick start."""

from __future__ import annotations

import os
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from engines.core.source import error_at
from gapide.commands.choosing import start_symbol
from gapide.commands.front import Front, Waiting
from gapide.workbench.arguments import whole_number

if TYPE_CHECKING:
    from engines.core.search.collector import Wanted
    from gapide.tools.findings import Finding


_ON_A_SENTENCE = ("why", "compare", "profile", "advise")


async def use_tool(name: str, front: Front, argument: str) -> None:
    from gapide.commands.tools import run_tool

    if name in ("why", "compare") and argument:
        front.session.sentence = argument
    if name in _ON_A_SENTENCE and not argument and front.session.attempt.is_query:
        raise error_at(None, f"{name} needs a sentence; to see how a query goes, step through it")
    front.report_is_on = front.session.subject
    await front.show_report(name, partial(run_tool, name, argument, front.session))


async def answer(front: Front, argument: str) -> None:
    """Narrow the readings, and ask what tells the rest apart."""
    session, findings = front.session, front.report.findings if front.report else ()
    if not argument:
        session.answers = ()
    elif (chosen := _chosen(findings, argument)) and front.report_is_on == session.subject:
        session.answers += (chosen,)
    else:
        raise error_at(
            None, "there is no such answer; ask :why, and then give a question's number and an answer's"
        )
    await use_tool("why", front, "")
    if session.answers and front.report and not any(each.answers for each in front.report.findings):
        front.show_options("answer")


def _chosen(findings: Sequence[Finding], argument: str) -> Wanted | None:
    numbers = [whole_number(each) for each in argument.split()]
    if len(numbers) != 2 or not 1 <= numbers[0] <= len(findings):
        return None
    answers = findings[numbers[0] - 1].answers
    return answers[numbers[1] - 1] if 1 <= numbers[1] <= len(answers) else None


def visit(front: Front, argument: str) -> Waiting:
    """Parse a finding's sentence, or take its start symbol or advice, or go to its step or its line."""
    findings, number = front.report.findings if front.report else (), whole_number(argument, 1)
    if not 1 <= number <= len(findings):
        raise error_at(None, "there is no such finding for the grammar as it stands")
    finding = findings[number - 1]
    if finding.start is not None:
        return start_symbol(front, finding.start)
    if finding.sentence is not None:
        front.parse(finding.sentence)
    elif front.report_is_outdated and (finding.edit or finding.step_pattern):
        raise error_at(None, "the grammar has changed since; run the tool again")
    elif finding.edit:
        front.take_advice(finding.edit)
    elif finding.step_pattern and front.session.sentence and not finding.severity:
        front.move(finding.step_pattern.visit)
    else:
        front.go_to(finding.span)
    return None


async def export(front: Front, argument: str) -> None:
    from gapide.commands import exporting

    await front.grammar()
    path = exporting.export_path(argument, front.session)
    question = f"{path} already exists. Overwrite it?"
    if not os.path.exists(path) or await front.confirm(question, "Overwrite", in_a_script=True):
        await front.run(
            partial(exporting.export, front.session, path, front.parses_on_show(), front.new_runner())
        )
        front.say(f"Wrote {path}.")
