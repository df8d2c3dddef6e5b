"""Arguments that clash and goals that fail. Each is established by parsing again with it forgiven."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Delayed, Goal, Nonterminal, Rule
from engines.core.logic.operators import ARGUMENT_PRIORITY
from engines.core.logic.terms import NIL, Term, deref, indicator, subterms, variables
from engines.core.logic.unify import first_clash
from engines.core.logic.writer import Writer
from engines.core.results.derivation import Derivation
from engines.core.results.result import REJECTED, drawable
from engines.core.search.events import Kind
from engines.core.source import GapideError, Span
from engines.registry import first_obstacle
from gapide.tools import relaxation
from gapide.tools.findings import Finding, StepPattern
from gapide.tools.relaxation import Witness
from gapide.tools.runner import Case
from gapide.tools.why.furthest_failure import Failure, FurthestFailure
from gapide.tools.why.provenance import extents, mentions, origin

_MOST_CAUSES = 3


def failures(case: Case, furthest: FurthestFailure) -> list[Finding]:
    """From the likeliest suspects to the least likely, until some are found guilty."""
    trials, seen = Trials(case, furthest), furthest.failures
    phrasal = [each for each in seen if not each.is_lexical]
    suspects = [] if len(phrasal) >= 3 and trials.are_all_innocent(phrasal) else phrasal
    return (
        trials.singly(suspects, spares_look_ups=True)
        or trials.singly(list(_partners(phrasal[:_MOST_CAUSES])), is_late=True)
        or trials.look_ups[:1]
        or trials.singly([each for each in seen if each.is_lexical][: case.most_trials // 3])[:1]
        or trials.singly(trials.failed_delayed_goals())
        or Trials(case, furthest, _sharing_engine(case, furthest)).singly(_unseen(case))
        or trials.jointly([other for each in phrasal[:2] for other in _all_of(each.rule)])
    )


class Trials:
    def __init__(self, case: Case, furthest: FurthestFailure, engine: str | None = None) -> None:
        self._case, self._survey, self._engine = case, furthest, engine or furthest.engine
        self.look_ups: list[Finding] = []  # to take a word for some other kind of word explains little

    def are_all_innocent(self, suspects: Sequence[Failure]) -> bool:
        """One search with all of them forgiven may show that none is worth trying."""
        try:
            run = self._case.run(self._relaxed(suspects), None, self._engine, {"gaps": "any"})
            return run.finish().status == REJECTED
        except GapideError:
            return False

    def _relaxed(self, suspects: Sequence[Failure], is_late: bool = False) -> Grammar:
        relax = partial(relaxation.forgiving, items=[each.item for each in suspects], is_late=is_late)
        return relaxation.with_rules(self._case.grammar, (each.rule for each in suspects), relax)

    def forgiven(self, suspects: Sequence[Failure], is_late: bool = False) -> list[Finding]:
        """What a parse needs to be forgiven, if there is one."""
        case, variant = self._case, self._relaxed(suspects, is_late)
        parse = case.parse(variant, None, self._engine, {"gaps": "any"}) if suspects else None
        if parse is None:
            return []
        derivation = drawable(parse)[0]
        return [
            (_failed_goal if isinstance(each.item, (Goal, Delayed)) else _clash)(case, derivation, each)
            for each in relaxation.witnesses(derivation, case.grammar)
        ]

    def singly(
        self, suspects: Sequence[Failure], is_late: bool = False, spares_look_ups: bool = False
    ) -> list[Finding]:
        """Those that need to be forgiven least often come first."""
        found: dict[str, list[Finding]] = {}
        for failure in suspects[: self._case.most_trials]:
            if len(found) < _MOST_CAUSES and (faults := self.forgiven([failure], is_late)):
                faults[0] = _with_proof(faults[0], "With that relaxed, the sentence parses.")
                if spares_look_ups and faults[0].code == "look-up":
                    self.look_ups.append(faults[0])
                else:
                    found.setdefault(faults[0].message, faults)
        return [faults[0] for faults in sorted(found.values(), key=len)]

    def jointly(self, suspects: Sequence[Failure]) -> list[Finding]:
        faults = self.forgiven(suspects)
        proof = "With that relaxed" if len(faults) == 1 else f"With these {len(faults)} relaxed"
        is_few = len(faults) <= _MOST_CAUSES
        if not (faults and is_few):
            return []
        return [*faults[:-1], _with_proof(faults[-1], f"{proof}, the sentence parses.")]

    def failed_delayed_goals(self) -> list[Failure]:
        rules = self._case.grammar.analysis.rules_with(Delayed)
        if self._survey.furthest not in (None, len(self._case.words)):
            return []
        suspects = [each for rule in rules for each in _all_of(rule) if isinstance(each.item, Delayed)]
        spans = {each.span for each in self.forgiven(suspects)}
        return [each for each in suspects if each.item.span in spans]


def _partners(clashes: Sequence[Failure]) -> Iterator[Failure]:
    """The symbol that is met second need not be the wrong one."""
    for rule, item, words in (each for each in clashes if isinstance(each.item, Nonterminal)):
        shared = set(variables(item.term))
        for other in rule.right[: rule.right.index(item)] if item in rule.right else ():
            if isinstance(other, Nonterminal) and shared.intersection(variables(other.term)):
                yield Failure(rule, other, words)


def _sharing_engine(case: Case, furthest: FurthestFailure) -> str:
    """One in which the symbols of a left side share their bindings as it goes."""
    return next(
        (each for each in ("top-down", "rewrite") if not first_obstacle(each, case.grammar)), furthest.engine
    )


def _unseen(case: Case) -> list[Failure]:
    """The first search meets no clash that comes through a slash, or a left side of several symbols."""
    rules = case.grammar.rules if case.has_movement else []
    return [each for rule in rules for each in _all_of(rule) if not each.is_lexical]


def _all_of(rule: Rule) -> list[Failure]:
    return [
        Failure(rule, item, (0, 0))
        for item in rule.right_items
        if isinstance(item, (Goal, Delayed))
        or (isinstance(item, Nonterminal) and tuple in (type(item.term), type(item.slash)))
    ]


def _with_proof(finding: Finding, proof: str) -> Finding:
    return finding._replace(details=[*finding.details, proof])


def _failed_goal(case: Case, derivation: Derivation, witness: Witness) -> Finding:
    (step, rule, item, goal, _), write = witness, _writer(case)
    atomic = dict.fromkeys(each for each in subterms(goal) if type(each) in (str, int))
    values = [part for part in atomic if not mentions(rule.terms, part) and part not in (NIL, *case.words)]
    symbols = [*step.produced, *step.consumed]
    sources = {value: origin(value, case.grammar, derivation, step, symbols) for value in values[:4]}
    start, end = extents(derivation).get(step, (0, 0))
    over = f" on {case.quoted(start, end)}" if end > start else ""
    message = f"The goal {write(goal)} on line {(item.span or rule.span).line} fails{over}."
    details = [f"{write(value)} comes from line {span.line}." for value, span in sources.items() if span]
    called = [span for name, span in case.grammar.clause_spans if name == indicator(goal)]
    related = [*filter(None, sources.values()), *called[:1]]
    step_pattern = StepPattern(Kind.FAIL, None if isinstance(item, Delayed) else rule.number, end)
    code = (
        "look-up" if type(goal) is tuple and any(deref(each) in case.words for each in goal[1:]) else "goal"
    )
    return Finding(code, message, item.span, "", related, range(start + 1, end + 1), details, step_pattern)


def _clash(case: Case, derivation: Derivation, witness: Witness) -> Finding:
    (step, rule, item, needed, present), write = witness, _writer(case)
    wanted, found = first_clash(needed, present) or (needed, present)
    symbols = [*step.consumed, *step.produced]
    own = [each for each in symbols if each.term is present or write(each.term) == write(present)][:1]
    others = [each for each in symbols if each not in own]
    of_found = origin(found, case.grammar, derivation, step, own)
    of_wanted = (
        rule.span if mentions(rule.terms, wanted) else origin(wanted, case.grammar, derivation, step, others)
    )
    start, end = extents(derivation).get(step, (0, 0))
    over = f"In {case.quoted(start, end)}, " if end > start else ""
    verbs = ("has", "is wanted") if item in rule.left else ("needs", "is there")
    message = (
        f"{over}{write(wanted)}{_from(of_wanted)} clashes with {write(found)}{_from(of_found)}: "
        f"the rule on line {(item.span or rule.span).line} {verbs[0]} {write(needed)}, "
        f"but {write(present)} {verbs[1]}."
    )
    related = [each for each in (of_wanted, of_found) if each and each != rule.span]
    step_pattern = StepPattern(Kind.FAIL, None, end)
    return Finding("clash", message, item.span, "", related, range(start + 1, end + 1), (), step_pattern)


def _from(span: Span | None) -> str:
    return f" (line {span.line})" if span else ""


def _writer(case: Case) -> Callable[[Term], str]:
    return lambda term: Writer(case.grammar.program.operators, most_parts=12).write(term, ARGUMENT_PRIORITY)
