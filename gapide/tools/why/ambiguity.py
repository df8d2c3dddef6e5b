"""The few choices that tell the readings of a sentence apart."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from functools import partial
from itertools import combinations

from engines.core.grammar.call_graph import calls
from engines.core.grammar.rules import Choice, Goal, Rule
from engines.core.results.derivation import Derivation
from engines.core.results.result import Parse, drawable
from engines.core.search.collector import Wanted
from engines.core.wording import counted, on_lines
from gapide.tools.check.repeats import alternative_keys, repeated_clauses, repeated_rules
from gapide.tools.findings import Finding, StepPattern
from gapide.tools.runner import Case
from gapide.tools.why.readings import Option, Question, Readings, Sort

_MOST_CHOICES, _MOST_OPTIONS = 8, 5
Answers = dict[Question, Option]


def choices(case: Case, parses: Sequence[Parse], count: int) -> list[Finding]:
    """Each is the one that splits the most readings that those before it leave together."""
    if not parses:
        return []
    readings, hosts = Readings(case, parses), dict[tuple[Question, str], Option]()
    answers = [
        {  # one attachment may come about by several rules
            question: hosts.setdefault((question, option.text), option)
            if question.sort == Sort.ATTACHMENT
            else option
            for question, option in readings.answers(drawable(parse)[0]).items()
        }
        for parse in parses
    ]
    asked = sorted({each for found in answers for each in found})
    options = {each: [found.get(each) for found in answers] for each in asked}
    options = {question: given for question, given in options.items() if len(set(given)) > 1}
    groups: list[Hashable] = [()] * len(parses)
    chosen: list[Question] = []
    while options and len(chosen) < _MOST_CHOICES:
        merits = {question: _merit(question, given, groups) for question, given in options.items()}
        best = max(merits, key=merits.__getitem__)
        if not merits[best]:
            break
        groups = list(zip(groups, options[best], strict=True))
        chosen.append(best)
    chosen.sort(key=lambda each: each.start)
    findings = [_finding(readings, each, options[each], count) for each in chosen]
    return findings + list(_twins(case, parses, answers))


def _merit(question: Question, options: list[Option | None], groups: list[Hashable]) -> tuple[int, ...]:
    """Empty if it tells nothing. A missing phrase, or other arguments, mostly follow from the rest."""
    pairs = set(zip(groups, options, strict=True))
    if len(pairs) == len(set(groups)):
        return ()
    given = [group for group, option in pairs if option]
    gain, is_of_all = len(given) - len(set(given)), None not in options
    if not gain:
        return 0, len(pairs)
    if question.sort == Sort.ARGUMENTS:  # they come from below, so the smallest phrase has the choice
        return 1, -question.width, gain
    if question.sort == Sort.ATTACHMENT and len({each.start for each in options if each}) == 1:
        return 2, gain  # the phrase stays where it is, and what is around it differs
    if not is_of_all:
        return 2, gain
    return {Sort.SHARING: 5, Sort.MAKING: 3}.get(question.sort, 4), gain


def _fits(readings: Readings, question: Question, option: Option | None, derivation: Derivation) -> bool:
    found = readings.answers(derivation, question.start).get(question)
    if not (found and option):
        return found is option
    is_by_text = question.sort == Sort.ATTACHMENT
    return found.text == option.text and (is_by_text or found.rule.number == option.rule.number)


def _message(readings: Readings, question: Question, options: list[Option], is_sample: bool) -> str:
    sort, width, start, name, _ = question
    words, place = readings.quoted(start, start + max(width, 1)), f"{readings.unit} {start + 1}"
    phrase = (
        f"the {name} {words}"
        if width
        else f"the empty {name} {f'after {readings.unit} {start}' if start else 'at the start'}"
    )
    if sort == Sort.SHARING:
        return f"{name} can share {words} in {'at least ' * is_sample}{counted(len(options), 'way')}."
    asking = {
        Sort.WORD: f"What is {place}, {words}?",
        Sort.ATTACHMENT: f"Where does the phrase at {place}, {words}, attach?",
        Sort.MAKING: f"What is {phrase} made of?",
        Sort.ARGUMENTS: f"Which arguments has {phrase}?",
    }[sort]
    for one, other in combinations(sorted(options[:_MOST_OPTIONS], key=lambda each: each.rule.number), 2):
        if one.text == other.text and not alternative_keys(one.rule).isdisjoint(alternative_keys(other.rule)):
            repeat = f"The rule on line {other.rule.line} repeats line {one.rule.line}"
            if one.rule.line == other.rule.line:
                repeat = f"Line {one.rule.line} has one rule twice"
            if len({each.text for each in options}) > 1:
                return f"{asking} {repeat}."
            return f"{repeat}, so {words if sort == Sort.WORD else phrase} is found again."
    return asking


def _finding(readings: Readings, question: Question, options: list[Option | None], count: int) -> Finding:
    tally = Counter(options).most_common()
    given = [option for option, _ in tally if option]
    message = _message(readings, question, given, count > len(options))
    details, answers = [], []
    for option, times in tally[:_MOST_OPTIONS]:
        percent = max(1, round(100 * times / len(options)))
        share = f"{times} of {count}" if count == len(options) else f"about {percent}%"
        answer = f"{option.text} (line {option.rule.line})" if option else "another choice settles this"
        details.append(f"{share}: {answer}")
        shown = answer if option and question.sort != Sort.ATTACHMENT else answer[0].upper() + answer[1:]
        answers.append(Wanted(f"{message} {shown}.", partial(_fits, readings, question, option)))
    details += [f"and {counted(len(tally) - _MOST_OPTIONS, 'other way')}"] * (len(tally) > _MOST_OPTIONS)
    first, *others = dict.fromkeys(option.rule for option in given)
    is_placed = question.width or question.sort == Sort.ATTACHMENT
    places = range(question.start + 1, question.start + max(1, question.width) + 1) if is_placed else range(0)
    related, pattern = [rule.span for rule in others], StepPattern(None, first.number, min(places, default=0))
    return Finding("choice", message, first.span, "", related, places, details, pattern, answers=answers)


def _twins(case: Case, parses: Sequence[Parse], answers: list[Answers]) -> Iterator[Finding]:
    seen: set[Hashable] = set()
    for parse, found in zip(parses, answers, strict=True):
        if (key := frozenset(found.items())) in seen:
            used = dict.fromkeys(step.rule for step in drawable(parse)[0].steps)
            rules = [rule for rule in used if not rule.kinds.isdisjoint((Goal, Choice))] or list(used)
            lines = on_lines(rule.line for rule in rules)
            message = f"Some readings look alike: a goal or a disjunction on {lines} succeeds more than once."
            repeats = _repeats(case, rules)
            related = [*(rule.span for rule in rules[1:]), *(each.span for each in repeats if each.span)]
            details = [each.message for each in repeats]
            yield Finding("twins", message, rules[0].span, related=related, details=details)
            return
        seen.add(key)


def _repeats(case: Case, rules: list[Rule]) -> list[Finding]:
    """The repeated alternatives of these rules, and the repeated clauses that their goals may call."""
    goals = [item.syntax for rule in rules for item in rule.right_items if isinstance(item, Goal)]
    called = set(filter(None, calls(case.grammar, goals)))
    return [*repeated_rules(rules), *repeated_clauses(case.grammar, called)][:_MOST_OPTIONS]
