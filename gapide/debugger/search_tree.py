"""The part of a backtracking search's tree that leads to one step."""

from collections.abc import Iterator
from enum import StrEnum
from itertools import islice
from typing import NamedTuple

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Rule
from engines.core.search.events import Kind
from gapide.debugger.step_log import StepLog

_MOST_SIBLINGS, _MOST_STEPS_BACK = 6, 5000


class BranchStatus(StrEnum):
    LIVE = "live"
    FAILED = "failed"
    PARSED = "parsed"
    PRUNED = "pruned"


class TreeEntry(NamedTuple):
    """A branch that starts at `step`. One that is over ends at `last`. `what` says what a cut removed."""

    status: BranchStatus
    step: int
    kind: Kind
    rule: Rule | None
    depth: int
    last: int = 0
    what: str = ""


def tree_entries(log: StepLog, grammar: Grammar, number: int, most: int) -> list[TreeEntry]:
    """From the root down: each choice on the live path, after the branches that were tried before it."""
    return list(islice(_upwards(log, grammar, number), most))[::-1]


def _upwards(log: StepLog, grammar: Grammar, now: int) -> Iterator[TreeEntry]:
    def branch(status: BranchStatus, step: int, last: int = 0, what: str = "") -> TreeEntry:
        rule = grammar.rules_by_number.get(log.rule_number(step))
        return TreeEntry(status, step, log.kind(step), rule, depth, last, what)

    number = now
    for _ in range(_MOST_STEPS_BACK):
        if not number:
            return
        origin = log.origin(number)
        depth = log.depth_after(origin)
        removals = [each for each in log.removals.get(origin, ()) if each.step <= now]
        siblings = list(islice(log.earlier_siblings(number), _MOST_SIBLINGS))
        yield from (
            branch(BranchStatus.PRUNED, each.step, what=each.what) for each in removals[::-1][:_MOST_SIBLINGS]
        )
        if number == now or removals or siblings or log.opens(number):
            is_dead_end = log.kind(number) in (Kind.FAIL, Kind.CYCLE)
            yield (
                branch(BranchStatus.FAILED, number, number)
                if is_dead_end
                else branch(BranchStatus.LIVE, number)
            )
        for first, last in siblings:
            yield branch(
                BranchStatus.PARSED if log.parses_between(first, last) else BranchStatus.FAILED, first, last
            )
        number = origin
