"""Test outcomes as JUnit XML, which autograders and CI servers read."""

from collections.abc import Sequence
from itertools import groupby
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from gapide.render.lines import escaped
from gapide.workbench.testing import FAILED, PASSED, Outcome


def junit_xml(outcomes: Sequence[Outcome]) -> str:
    root = Element("testsuites", _totals(outcomes))
    for grammar, group in groupby(outcomes, lambda outcome: outcome.case.grammar):
        members = list(group)
        suite = SubElement(root, "testsuite", _totals(members), name=escaped(grammar))
        suite.extend([_case(outcome) for outcome in members])
    indent(root)
    return str(tostring(root, "us-ascii", xml_declaration=True), "ascii") + "\n"


def _totals(outcomes: Sequence[Outcome]) -> dict[str, str]:
    verdicts = [outcome.verdict for outcome in outcomes]
    return {
        "tests": str(len(verdicts)),
        "failures": str(verdicts.count(FAILED)),
        "errors": str(len(verdicts) - verdicts.count(PASSED) - verdicts.count(FAILED)),
        "time": f"{sum(outcome.seconds for outcome in outcomes):.3f}",
    }


def _case(outcome: Outcome) -> Element:
    case = outcome.case
    seconds = f"{outcome.seconds:.3f}"
    names = {"classname": escaped(case.grammar), "name": escaped(case.sentence), "time": seconds}
    element = Element("testcase", names)
    if outcome.verdict != PASSED:
        tag = "failure" if outcome.verdict == FAILED else "error"
        fault = SubElement(element, tag, message=escaped(outcome.message), type=outcome.verdict)
        fault.text = _lines([case.place, *outcome.notes])
    if outcome.output:
        SubElement(element, "system-err").text = _lines(outcome.output.split("\n"))
    return element


def _lines(lines: Sequence[str]) -> str:
    return "\n".join(map(escaped, lines))
