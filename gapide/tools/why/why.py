"""Why a sentence has no parse, or how its parses differ."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Iterator, Sequence
from math import gcd, isqrt

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.right_sides import leading, least_costs
from engines.core.grammar.rules import Item, Nonterminal, Terminal, is_symbol
from engines.core.grammar.sentence import Sentence, unknown_words
from engines.core.grammar.undefined import undefined_message
from engines.core.grammar.vocabulary import spelling
from engines.core.logic.terms import Indicator, Term, Var, indicator
from engines.core.logic.writer import Writer
from engines.core.results.result import LIMIT, REJECTED, Parse, drawable
from engines.core.search.collector import Wanted
from engines.core.search.dotted.search import PackingSearch
from engines.core.search.engine import Search
from engines.core.source import Span
from engines.core.wording import counted, listing, nearest
from engines.run import Options, Run
from gapide.tools.check.loops import loop_findings
from gapide.tools.findings import Finding, Report, StepPattern
from gapide.tools.runner import Case, Runner, share_ran_out
from gapide.tools.why import causes, clashes
from gapide.tools.why.ambiguity import choices
from gapide.tools.why.furthest_failure import FurthestFailure

_PARSES_COMPARED, _MOST_EXPECTED, _MOST_CONSTITUENTS = 100, 8, 8
SECONDS_FOR_ONE_LINE = 1.5


def why(
    grammar: Grammar, sentence: str, options: Options, runner: Runner, wanted: Sequence[Wanted] = ()
) -> Report:
    """Half the time is kept for the experiments."""
    sampling = options._replace(max_parses=_PARSES_COMPARED, timeout=options.timeout / 2)
    run = runner.run(grammar, sentence, sampling, _sample_the_forest)
    run.wanted = wanted
    result, case = run.finish(), Case(runner, run)
    data = {key: getattr(result, key) for key in ("tokens", "engine", "status", "count", "complete", "notes")}
    if result.count > 1:
        findings = choices(case, result.parses, result.count)
        sample = f", judging by {len(result.parses)} of them" * (len(result.parses) < result.count)
        total = counted(result.count, "parse")
        total = f"{'at least ' * (result.status == LIMIT)}{total}{' that fit the answers' * bool(wanted)}"
        summary = f"The sentence has {total} ({result.engine}). This tells them apart{sample}:"
    elif wanted:
        findings, summary = [], f"{'One' if result.count else 'No'} parse was found that fits the answers."
    elif result.count:
        findings, summary = [], f"The sentence has one parse ({result.engine})."
        summary = summary if result.complete else f"{result.engine} finds one parse, but there may be more."
    else:
        findings = list(_reasons(case))
        verdict = "is rejected" if result.status == REJECTED else "got no answer"
        summary = f"The sentence {verdict} ({result.engine}). The most likely cause comes first."
    findings[:0] = _cycles(run)
    if result.count:
        findings += [Finding("doubt", note) for note in run.doubts]
    return Report(summary, findings, data=data, status=result.status)


def _cycles(run: Run) -> list[Finding]:
    """What `check` knows about the cycles that the search met."""
    met = {rule.span for rule in run.cycle_rules}
    endless = [each for each in loop_findings(run.grammar) if each.severity == "warning"] if met else []
    return [
        Finding(each.code, f"{each.message[0].upper()}{each.message[1:]}.", each.span, related=each.related)
        for each in endless
        if not met.isdisjoint([each.span, *each.related])
    ]


def add_reason(run: Run, runner: Runner | None = None) -> None:
    """Give a finished run that rejected its sentence a note with the most likely cause."""
    result = run.result
    if (
        result.status == REJECTED
        and not run.wanted
        and not any(note.startswith(("Unknown word", "Why: ")) for note in result.notes[:1])
    ):
        reasons = _reasons(Case(runner or Runner(SECONDS_FOR_ONE_LINE), run))
        result.notes[:0] = [f"Why: {reason.message}" for reason in [next(reasons, None)] if reason]


def _reasons(case: Case) -> Iterator[Finding]:
    """Lazily, so that the first costs no more than it has to."""
    if unknown := list(_unknown_words(case)):
        yield from unknown
        if not case.grammar.vocabulary.is_open:
            return
    for cause in (causes.cuts, causes.blind_spots, causes.islands, causes.bracketing, causes.lost_gaps):
        if found := list(cause(case)):
            yield from found
            return
    if case.result.status != REJECTED:
        yield Finding("limit", share_ran_out(case.result.notes[-1]))
    furthest = FurthestFailure(case)
    yield from _undefined(case, furthest)
    yield from (failures := clashes.failures(case, furthest) if not unknown else [])
    is_telling = furthest.expected or furthest.furthest != len(case.words)
    yield from _furthest(case, furthest) if is_telling or not failures else ()
    yield from _word_edits(case, furthest) if not failures and not unknown else ()
    yield from _constituents(case, furthest)


def _unknown_words(case: Case) -> Iterator[Finding]:
    vocabulary, tokens = case.grammar.vocabulary, case.result.tokens
    notes = [note for note in case.result.notes if note.startswith("Unknown word")]
    for note in unknown_words(Sentence(case.words, tokens, []), vocabulary) if notes else ():
        at = int(note.rpartition('" at position ')[2].replace(";", ".").partition(".")[0]) - 1
        others = [vocabulary.spelt(each) for each in nearest(str(tokens[at]), vocabulary.spellings)]
        better = next(
            (each for each in others if case.parse(None, [*case.words[:at], each, *case.words[at + 1 :]])),
            None,
        )
        details = [f'With "{spelling(better)}" the sentence parses.'] * (better is not None)
        details += [each for each in case.result.notes if "--chars" in each]
        yield Finding("unknown-word", note, words=[at + 1], details=details)


def _undefined(case: Case, furthest: FurthestFailure) -> Iterator[Finding]:
    grammar = case.grammar
    uses = {
        item: rule for rule in grammar.rules for item in rule.right_items if isinstance(item, Nonterminal)
    }
    missing = [
        item for item in uses if item.name not in grammar.nonterminals and item not in furthest.expected
    ]
    if missing and not _can_come_to_words(case, ()):
        for item in (each for each in missing[: case.most_trials] if _can_come_to_words(case, [each.name])):
            cause = undefined_message(item.name, grammar)
            message = f"No sentence gets past line {uses[item].line}: {cause}" + "." * (cause[-1] != "?")
            yield Finding("undefined", message, item.span, step_pattern=StepPattern(rule=uses[item].number))
    for wanted, rule in furthest.expected.items():
        if isinstance(wanted, Nonterminal) and (item := wanted).name not in grammar.nonterminals:
            cause = undefined_message(item.name, grammar)
            message = f"The rule on line {rule.line} cannot go on {_place(case, furthest)}: {cause}"
            yield Finding(
                "undefined",
                message + "." * (message[-1] != "?"),
                item.span,
                step_pattern=StepPattern(rule=rule.number),
            )


def _can_come_to_words(case: Case, granted: Sequence[Indicator]) -> bool:
    rules = case.grammar.rules
    others = (item for rule in rules for item in rule.pattern if item is not rule.head)
    pushed = [item.name for item in others if isinstance(item, Nonterminal)]
    productive = least_costs(rules, lambda item: 0, [*granted, *pushed])
    return any(indicator(start) in productive for start in case.starts)


def _place(case: Case, furthest: FurthestFailure) -> str:
    at = furthest.furthest or 0
    if at >= len(case.words):
        return "at the end of the sentence"
    return f"at word {at + 1}, {case.quoted(at, at + 1)}"


def _furthest(case: Case, furthest: FurthestFailure) -> Iterator[Finding]:
    at = furthest.furthest
    if at is None:
        return
    is_start = all(rule.number < 0 for rule in furthest.expected.values())
    tally = Counter(
        _name(case, item) for item in (_openers(case) if is_start and not at else furthest.expected)
    )
    names = [name for name, _ in tally.most_common(_MOST_EXPECTED)] + ["others"] * (
        len(tally) > _MOST_EXPECTED
    )
    wants = f"expects {listing(names, 'or')}" if names else "has no rule left to go on with"
    if at == len(case.words):
        too_soon = f"The sentence ends too soon: the grammar still {wants}."
        message = too_soon if names else "Every word fits, but no reading is left."
    else:
        where = f"after {case.quoted(0, at)}" if at else "at the start"
        message = f"No parse gets past word {at + 1}, {case.quoted(at, at + 1)}: {where} the grammar {wants}."
    spans = [item.span for item, rule in furthest.expected.items() if item.span and rule.number >= 0]
    first, related = spans[0] if spans else None, spans[1:_MOST_EXPECTED]
    positions = [at + 1] * (at < len(case.words))
    yield Finding("furthest", message, first, "", related, positions, step_pattern=StepPattern(position=at))


def _openers(case: Case) -> list[Item]:
    """The words, and the categories of words, that a sentence may begin with."""
    grammar, found, seen = case.grammar, list[Item](), set(map(indicator, case.starts))
    pending = deque(seen)
    while pending:
        for rule in grammar.rules_by_head.get(pending.popleft(), ()):
            for item in leading(
                rule.right, lambda item: getattr(item, "name", None) in grammar.analysis.nullable
            )[0]:
                rules = grammar.rules_by_head.get(item.name, ()) if isinstance(item, Nonterminal) else ()
                if not any(Nonterminal in each.kinds for each in rules):
                    found += [item] * is_symbol(item)
                elif isinstance(item, Nonterminal) and item.name not in seen:
                    seen.add(item.name)
                    pending.append(item.name)
    return found


def _name(case: Case, item: Item) -> str:
    if isinstance(item, Nonterminal):
        return item.name[0]
    return (
        "a word" if type(item.term) is Var else f"[{Writer(case.grammar.program.operators).write(item.term)}]"
    )


def _word_edits(case: Case, furthest: FurthestFailure) -> Iterator[Finding]:
    """One word too many, too few or out of order, nearest to where the search died."""
    words, at = case.words, furthest.furthest or 0
    places = sorted(range(len(words)), key=lambda place: (abs(place - at), place < at))
    wanted = dict.fromkeys(
        item.term for item in furthest.expected if isinstance(item, Terminal) and type(item.term) is str
    )
    edits: list[tuple[Sequence[Term], int, str]] = []
    for place in places[: case.most_trials]:
        word = f"word {place + 1}, {case.quoted(place, place + 1)},"
        edits.append(([*words[:place], *words[place + 1 :]], place, f"Without {word}"))
        if place:
            swapped = [*words[: place - 1], words[place], words[place - 1], *words[place + 1 :]]
            edits.append((swapped, place, f"With {word} before {case.quoted(place - 1, place)},"))
    edits[1:1] = [
        ([*words[:at], word, *words[at:]], at, f'With "{word}" added {_place(case, furthest)},')
        for word in list(wanted)[:3]
    ]
    for changed, place, change in edits[: case.most_trials]:
        if list(changed) != list(words) and (parse := case.parse(None, changed)):
            spans = _rules_beside(parse, place)
            first, positions = spans[0] if spans else None, [min(place + 1, len(words))]
            yield Finding("word", f"{change} the sentence parses.", first, "", spans[1:], positions)
            return


def _rules_beside(parse: Parse, place: int) -> list[Span]:
    """Those that make the words on either side of a place."""
    derivation = drawable(parse)[0]
    words = derivation.words[max(0, place - 1) : place + 1]
    makers = (step for word in words[::-1] for step in derivation.steps if word in step.produced)
    return list(dict.fromkeys(step.rule.span for step in makers))


def _constituents(case: Case, furthest: FurthestFailure) -> Iterator[Finding]:
    found = furthest.constituents[:_MOST_CONSTITUENTS]
    terms = [Writer(case.grammar.program.operators, most_parts=8).write(each.term) for each in found]
    texts = [f"{term} {case.quoted(each.start, each.end)}" for term, each in zip(terms, found, strict=True)]
    spans = [each.rule.span for each in found if each.rule]
    if len(found) == 1 and (found[0].start, found[0].end) == (0, len(case.words)):
        message = f"The whole sentence is the phrase {texts[0]}, but the start symbol is {case.result.start}."
        if indicator(found[0].term) not in map(indicator, case.starts):
            yield Finding("constituents", message, spans[0] if spans else None)
            return
    if found:
        yield Finding("constituents", "The largest phrases found are:", None, "", spans, details=texts)


def _sample_the_forest(search: Search) -> None:
    """Neighbouring trees differ in one place only, so take them at strides of about the golden ratio."""

    def spread(total: int) -> Iterator[int]:
        stride = total * 6180339887498949 // 10**16 + isqrt(total) // 3 if total > _PARSES_COMPARED else 1
        while gcd(stride, total) != 1:
            stride += 1
        return (number * stride % total for number in range(total))

    if isinstance(search, PackingSearch):
        search.tree_order = spread
