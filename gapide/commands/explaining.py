"""Using a tool, and following what it finds. The tools are imported on first use, for a quick start."""

import os
from functools import partial

from engines.core.source import error_at
from gapide.commands.front import Front
from gapide.workbench.arguments import whole_number


async def use_tool(name: str, front: Front, argument: str) -> None:
    from gapide.commands.tools import run_tool

    if name in ("why", "compare") and argument:
        front.session.sentence = argument
    await front.show_report(name, partial(run_tool, name, argument, front.session))


def visit(front: Front, argument: str) -> None:
    """Parse a finding's sentence, or take its advice, or go to its step, or else to its line."""
    findings, number = front.report.findings if front.report else (), whole_number(argument, 1)
    if not 1 <= number <= len(findings):
        raise error_at(None, "there is no such finding for the grammar as it stands")
    finding = findings[number - 1]
    if finding.sentence is not None:
        front.parse(finding.sentence)
    elif front.reported_text != front.session.document.text and (finding.edit or finding.step_pattern):
        raise error_at(None, "the grammar has changed since; run the tool again")
    elif finding.edit:
        front.take_advice(finding.edit)
    elif finding.step_pattern and front.session.sentence and not finding.severity:
        front.move(finding.step_pattern.visit)
    else:
        front.go_to(finding.span)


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
