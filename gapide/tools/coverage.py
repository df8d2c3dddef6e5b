"""The rules that no accepted test uses."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from engines.core.grammar.call_graph import calls, names_called
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import ByClauses, Conditional, Delayed, Dynamic, Goal, Nonterminal, Rule, walk
from engines.core.logic.terms import Indicator, Term
from engines.core.results.result import ACCEPTED, LIMIT
from engines.core.source import error_at
from engines.core.wording import counted, figure, on_lines
from engines.run import Options
from gapide.tools.findings import Finding, Report
from gapide.tools.runner import Runner
from gapide.workbench.testing import ERROR, Outcome, own_cases, run_case

_UNUSED_HEAT = -1.0  # below that of any rule that did some work
_CALLING_BODIES = frozenset(["phrase", "call_dcg", ":"])


class Coverage(NamedTuple):
    """`unseen` rules may be run by goals or look-aheads, which leave no trace in a parse.

    `doubtful` counts the tests that may have parses with other rules.
    """

    total: int
    unused: list[Rule]
    unseen: list[Rule]
    doubtful: int

    @property
    def used(self) -> int:
        return self.total - len(self.unused) - len(self.unseen)

    @property
    def summary(self) -> str:
        return f"The accepted tests use {figure(self.used)} of {counted(self.total, 'rule')}."

    @property
    def verdict(self) -> str:
        return "perhaps unused" if self.doubtful else "unused"

    @property
    def notes(self) -> list[str]:
        notes = []
        if self.unseen:
            lines = on_lines(rule.line for rule in self.unseen)
            notes.append(f"A goal or a look-ahead may run the rules on {lines}, so those are not judged.")
        if self.doubtful and self.unused:
            tests = counted(self.doubtful, "test")
            notes.append(f"Not every parse of {tests} was seen, and the others may use more rules.")
        return notes

    def to_dict(self) -> dict[str, object]:
        return {
            "rules": self.total,
            "used": self.used,
            "unused": [place_of(rule) for rule in self.unused],
            "not_judged": [place_of(rule) for rule in self.unseen],
            "complete": not (self.unseen or (self.doubtful and self.unused)),
        }


def coverage_of(grammar: Grammar, outcomes: Iterable[Outcome]) -> Coverage:
    """From cases that were run with `notes_rules`."""
    accepting = [each for each in outcomes if each.case.parses != 0]
    numbers = {number for each in accepting for number in each.rules}
    used = [rule for rule in grammar.rules if rule.number in numbers]
    written = [rule for rule in grammar.rules if ByClauses not in rule.kinds]
    called = _called_unseen(grammar, used)
    rest = [rule for rule in written if rule.number not in numbers]
    return Coverage(
        len(written),
        [rule for rule in rest if rule.head_name not in called],
        [rule for rule in rest if rule.head_name in called],
        sum(each.verdict == ERROR or not each.has_all_rules for each in accepting),
    )


def coverage(grammar: Grammar, options: Options, runner: Runner) -> Report:
    """By the grammar's own tests."""
    cases = [each._replace(notes_rules=True) for each in own_cases(grammar) if each.parses != 0]
    if not cases:
        raise error_at(None, "the grammar has no test of a sentence that it should accept")
    found = coverage_of(grammar, [run_case(each, grammar, options, runner.run) for each in cases])
    findings = [Finding("unused", f"{found.verdict}: {rule.text}", rule.span) for rule in found.unused]
    heat = {(rule.span.source.name, int(rule.line)): _UNUSED_HEAT for rule in found.unused}
    status = ACCEPTED if runner.seconds_left else LIMIT
    return Report(" ".join([found.summary, *found.notes]), findings, (), found.to_dict(), status, heat)


def place_of(rule: Rule) -> str:
    return f"{rule.span.source.name}:{rule.line:d}"


def _called_unseen(grammar: Grammar, used: Sequence[Rule]) -> set[Indicator]:
    """The nonterminals that these rules can come to run, with no step of the parse to show it."""
    found: set[Indicator] = set()
    pending = set(_run_aside(grammar, used))
    while pending := pending - found:
        found |= pending
        rules = [rule for name in pending for rule in grammar.rules_by_head.get(name, ())]
        below = (item.name for rule in rules for item in rule.right_items if isinstance(item, Nonterminal))
        pending = {*below, *_run_aside(grammar, rules)}
    return found


def _run_aside(grammar: Grammar, rules: Sequence[Rule]) -> Iterator[Indicator]:
    items = [item for rule in rules if not rule.is_atomic for item in rule.left + rule.right_items]
    for condition in (item.condition for item in items if isinstance(item, Conditional)):
        yield from (item.name for item in walk(condition) if isinstance(item, Nonterminal))
    called = calls(grammar, [item.syntax for item in items if isinstance(item, (Goal, Delayed))])
    yield from ((name[0], name[1] - 2) for name in called if name and name not in grammar.program.predicates)
    takes_bodies = any(name is None or name[0] in _CALLING_BODIES for name in called)
    if takes_bodies or any(isinstance(item, (Dynamic, ByClauses)) for item in items):
        # A body is then data, which any argument, goal or fact may hold.
        heads = (
            each.head
            for name in called
            if name in grammar.program.predicates
            for each in grammar.program.predicates[name].clauses
        )
        data = [item.term for item in items if not isinstance(item, Nonterminal)]
        data += _arguments([*heads, *(item.term for item in items if isinstance(item, Nonterminal))])
        names = names_called(grammar, data)
        yield from (name for name in grammar.rules_by_head if name[0] in names)


def _arguments(terms: Iterable[Term]) -> Iterator[Term]:
    return (argument for term in terms if type(term) is tuple for argument in term[1:])
