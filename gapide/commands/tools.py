"""The tools by name, for all three fronts."""

from __future__ import annotations

import os

from engines.grammar.grammar import Grammar
from engines.registry import first_obstacle
from engines.results.result import ACCEPTED, LIMIT
from engines.run import Options, chosen_engine
from engines.source import GapideError, error_at
from engines.wording import counted
from gapide.tools import advice, generate
from gapide.tools.check import check, failed_to_load
from gapide.tools.compare import compare
from gapide.tools.findings import Finding, Report
from gapide.tools.lab import Lab
from gapide.tools.profile import DEFAULT_LARGEST, is_family, profile
from gapide.tools.why import why
from gapide.workbench.arguments import whole_number
from gapide.workbench.loading import open_grammar
from gapide.workbench.session import Session


def run_tool(name: str, argument: str, session: Session, lab: Lab) -> Report:
    """The argument is a sentence or a family of them, but for generate and differ."""
    try:
        grammar, options = session.grammar(), session.options
    except GapideError as error:
        return failed_to_load(error)
    if name == "check":
        return check(grammar)
    if name == "generate":
        return _generated(grammar, argument.split(), options, lab)
    if name == "differ":
        if not argument:
            raise error_at(None, "give the other grammar")
        other = open_grammar(os.path.expanduser(argument), options, lab.budget())
        return generate.difference(grammar, other, options, lab, generate.DEFAULT_COMPARED_LENGTH)
    sentence = argument or session.sentence
    if not (sentence and sentence.strip()):
        raise error_at(None, "type a sentence first")
    if name == "advise":
        return _advised(Report(""), grammar, sentence, options, lab, advice.DEFAULT_LENGTH)
    if name == "growth" and not is_family(sentence):
        raise error_at(None, "give a family of sentences, such as a^n b^n c^n")
    if name in ("profile", "growth"):
        return profile(grammar, sentence, options, lab, DEFAULT_LARGEST)
    return (why if name == "why" else compare)(grammar, sentence, options, lab)


def profile_and_advise(
    grammar: Grammar,
    sentence: str,
    options: Options,
    lab: Lab,
    largest: int,
    advises: bool | None,
    length: int,
) -> Report:
    """With None, advice is given where there are gaps, and an engine that honours controls."""
    report = profile(grammar, sentence, options, lab, largest)
    if advises is None:
        can_use_controls = not all(first_obstacle(engine, grammar) for engine in ("top-down", "shift-reduce"))
        advises = bool(grammar.analysis.gap_rules) and can_use_controls
    if advises and report.data:
        return _advised(report, grammar, report.data["sentence"], options, lab, length)
    return report


def _advised(
    report: Report, grammar: Grammar, sentence: str, options: Options, lab: Lab, length: int
) -> Report:
    adviser = advice.Adviser(
        grammar, sentence, options._replace(engine=chosen_engine(grammar, options.engine)), lab
    )
    finding, data = adviser.advise(length)
    return report._replace(findings=[*report.findings, finding], data={**(report.data or {}), "advice": data})


def _generated(grammar: Grammar, words: list[str], options: Options, lab: Lab) -> Report:
    """`N`, `random`, `N random` or `N random SEED`."""
    at = words.index("random") if "random" in words else len(words)
    count = whole_number("".join(words[:at]), generate.DEFAULT_COUNT)
    seed = whole_number("".join(words[at + 1 :]), 0) if at < len(words) else None
    source = generate.Generator(grammar, options, lab)
    texts = list(source.texts(count, generate.DEFAULT_LENGTH, seed))
    order = "shortest first" if seed is None else f"at random, with seed {seed}"
    stopped = len(texts) < count and not lab.seconds_left
    summary = f"{counted(len(texts), 'sentence')}, {order}." + " The search was cut short." * stopped
    return Report(
        summary,
        [*(Finding("sentence", text, sentence=text) for text in texts), *source.warnings()],
        status=LIMIT if stopped else ACCEPTED,
    )
