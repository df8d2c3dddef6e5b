"""The few choices that tell the readings of a sentence apart."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from engines.core.grammar.rules import Choice, Goal, Rule
from engines.core.logic.terms import deref, indicator
from engines.core.logic.writer import Writer
from engines.core.results.derivation import Application, Derivation, Symbol
from engines.core.results.result import Parse, drawable
from engines.core.search.collector import Wanted
from engines.core.wording import counted, on_lines
from gapide.tools.findings import Finding, StepPattern
from gapide.tools.runner import Case
from gapide.tools.why.provenance import extents

_MOST_CHOICES, _MOST_OPTIONS = 8, 5
# Of two questions that tell as much, the one that comes first here is easier to take in.
_WORD, _ATTACHMENT, _MAKING, _ARGUMENTS = range(4)


class Question(NamedTuple):
    sort: int
    width: int
    start: int
    name: str


class Option(NamedTuple):
    text: str
    rule: Rule


def choices(case: Case, parses: Sequence[Parse], count: int) -> list[Finding]:
    """Each is the one that splits the most readings that those before it leave together."""
    hosts: dict[str, Option] = {}  # one attachment may come about by several rules
    answers = [
        {
            question: hosts.setdefault(option.text, option) if question.sort == _ATTACHMENT else option
            for question, option in _answers(case, drawable(parse)[0])
        }
        for parse in parses
    ]
    asked = sorted({each for found in answers for each in found})
    questions = [each for each in asked if len({found.get(each) for found in answers}) > 1]
    groups: list[Hashable] = [()] * len(parses)
    findings: list[Finding] = []

    def merit(question: Question) -> tuple[bool, bool, int]:
        options = [found.get(question) for found in answers]
        gain = len(set(zip(groups, options, strict=True))) - len(set(groups))
        is_plain = None not in options and question.sort <= _ATTACHMENT
        return bool(gain) and is_plain, bool(gain) and question.sort != _ARGUMENTS, gain

    while questions and len(findings) < _MOST_CHOICES:
        best = max(questions, key=merit)
        if not merit(best)[-1]:
            break
        groups = list(zip(groups, (found.get(best) for found in answers), strict=True))
        findings.append(_finding(case, best, [found.get(best) for found in answers], count))
    findings.sort(key=lambda each: each.words[0] if each.words else 0)
    return findings + list(_twins(parses, answers))


def _fits(case: Case, question: Question, option: Option | None, derivation: Derivation) -> bool:
    found = dict(_answers(case, derivation, question.start)).get(question)
    is_by_text = found and option and question.sort == _ATTACHMENT
    return found.text == option.text if found and option and is_by_text else found == option


def _answers(
    case: Case, derivation: Derivation, place: int | None = None
) -> Iterator[tuple[Question, Option]]:
    """With a `place`, those about the phrases that start elsewhere may be left out."""
    spans, writer = extents(derivation), Writer(case.grammar.program.operators, most_parts=12)
    makers = {symbol: step for step in derivation.steps for symbol in step.produced}

    def name(symbol: Symbol) -> str:
        return f"[{writer.write(symbol.term)}]" if symbol.is_word else str(indicator(deref(symbol.term))[0])

    def shown(node: Symbol | Application, label: str) -> str:
        return f"{label} {case.quoted(*spans[node])}" if node in spans and label[:1] != "[" else label

    for step in derivation.steps:
        if not step.consumed or step.slashed:
            continue
        head, children = step.consumed[0], step.produced
        start, end = spans.get(step, (0, 0))
        if place not in (None, start) and all(spans.get(each, (None,))[0] != place for each in children):
            continue
        ties = [shown(makers[each], f"{name(each)} in") for each in step.consumed[1:] if each in makers]
        parts = [shown(each, name(each)) + " (the gap)" * _is_gap(each, derivation) for each in children]
        making = (" + ".join(parts) or "nothing") + "".join(f", tied to the {each}" for each in ties)
        yield Question(_MAKING, end - start, start, name(head)), Option(making, step.rule)
        term = Writer(case.grammar.program.operators, most_parts=12).write(head.term)
        is_lexical = len(children) == 1 and children[0].is_word and not ties
        of_phrase = Question(_ARGUMENTS, end - start, start, name(head))
        yield Question(_WORD, 1, start, "") if is_lexical else of_phrase, Option(term, step.rule)
        for at, (before, child) in enumerate(pairwise(children)):
            if not before.is_word and child in spans and spans[child][0] > start:
                words = case.quoted(start, spans[child][0])
                host = f"in the {name(head)} that begins {words}" if at else f"to the {name(before)} {words}"
                host += f", inside {name(head)}" * (not at and name(before) != name(head))
                yield Question(_ATTACHMENT, 0, spans[child][0], ""), Option(host, step.rule)


def _is_gap(symbol: Symbol, derivation: Derivation) -> bool:
    return symbol in derivation.consumers and derivation.consumers[symbol].slashed is not None


def _finding(case: Case, question: Question, options: list[Option | None], count: int) -> Finding:
    sort, width, start, name = question
    words = case.quoted(start, start + width)
    message = {
        _WORD: f"What is word {start + 1}, {words}?",
        _ATTACHMENT: f"Where does the phrase at word {start + 1}, {case.quoted(start, start + 1)}, attach?",
        _MAKING: f"What is the {name} {words} made of?",
        _ARGUMENTS: f"Which arguments has the {name} {words}?",
    }[sort]
    tally = Counter(options).most_common()
    details, answers = [], []
    for option, times in tally[:_MOST_OPTIONS]:
        percent = max(1, round(100 * times / len(options)))
        share = f"{times} of {count}" if count == len(options) else f"about {percent}%"
        answer = f"{option.text} (line {option.rule.line})" if option else "there is no such phrase"
        details.append(f"{share}: {answer}")
        answers.append(
            Wanted(f"{message} {answer[0].upper()}{answer[1:]}.", partial(_fits, case, question, option))
        )
    details += [f"and {counted(len(tally) - _MOST_OPTIONS, 'other way')}"] * (len(tally) > _MOST_OPTIONS)
    first, *others = dict.fromkeys(option.rule for option, _ in tally if option)
    places = range(start + 1, start + max(1, width) + 1)
    related, pattern = [rule.span for rule in others], StepPattern(rule=first.number)
    return Finding("choice", message, first.span, "", related, places, details, pattern, answers=answers)


def _twins(parses: Sequence[Parse], answers: list[dict[Question, Option]]) -> Iterator[Finding]:
    seen: set[Hashable] = set()
    for parse, found in zip(parses, answers, strict=True):
        if (key := frozenset(found.items())) in seen:
            used = dict.fromkeys(step.rule for step in drawable(parse)[0].steps)
            rules = [rule for rule in used if not rule.kinds.isdisjoint((Goal, Choice))] or list(used)
            lines = on_lines(rule.line for rule in rules)
            message = f"Some readings look alike: a goal or a disjunction on {lines} succeeds more than once."
            yield Finding("twins", message, rules[0].span, related=[rule.span for rule in rules[1:]])
            return
        seen.add(key)
