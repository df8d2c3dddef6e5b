"""A reading as its answers to questions about words, attachments and phrases."""

from collections import Counter
from collections.abc import Iterator, Sequence
from enum import IntEnum
from itertools import pairwise
from typing import NamedTuple

from engines.core.grammar.rules import Rule
from engines.core.logic.terms import deref, indicator
from engines.core.logic.writer import Writer, quote
from engines.core.results.derivation import Application, Derivation, Symbol
from engines.core.results.result import Parse, drawable, is_of_characters
from engines.core.wording import listing
from gapide.tools.check.derivable import possibly_empty
from gapide.tools.runner import Case
from gapide.tools.why.entries import Entries
from gapide.tools.why.provenance import extents

Stretch = tuple[int, int]


class Sort(IntEnum):
    """Of two questions that tell as much, the one that comes first here is easier to take in."""

    SHARING, WORD, ATTACHMENT, MAKING, ARGUMENTS = range(5)


class Question(NamedTuple):
    """`rank` tells apart phrases of one name in one place."""

    sort: Sort
    width: int
    start: int
    name: str
    rank: int = 0


class Option(NamedTuple):
    """`start` is that of the phrase which the rule makes."""

    text: str
    rule: Rule
    start: int


class Phrase(NamedTuple):
    """A rule application in its place. `parts` has the stretch of each child, which may be empty."""

    step: Application
    stretch: Stretch
    parts: list[Stretch]

    @property
    def outline(self) -> tuple[object, ...]:
        return self.step.rule.number, self.stretch, *map(_key, self.step.produced)


class Readings:
    """The listed `parses` show which parts of a rule share their words."""

    def __init__(self, case: Case, parses: Sequence[Parse]) -> None:
        self._case, self._entries = case, Entries(case.grammar)
        self.unit = "character" if is_of_characters(parses[0]) else "word"
        splits: dict[object, list[tuple[Phrase, list[Phrase]]]] = {}
        for phrases in (list(_phrases(drawable(parse)[0])) for parse in parses):
            for phrase in phrases:
                splits.setdefault(phrase.outline, []).append((phrase, phrases))
        self._sharers = {outline: run for outline, ways in splits.items() if (run := self._sharing_run(ways))}

    def quoted(self, start: int, end: int) -> str:
        if self.unit == "word":
            return self._case.quoted(start, end)
        text = "".join(map(str, self._case.result.tokens[start:end]))
        return quote(text if len(text) <= 30 else f"{text[:18]}…{text[-10:]}", '"')

    def _sharing_run(self, ways: list[tuple[Phrase, list[Phrase]]]) -> range | None:
        """The children whose words vary, if they are all of one kind, or if those at both ends are optional.

        Each way comes with all the phrases of its reading.
        """
        first, splits = ways[0][0], {tuple(phrase.parts) for phrase, _ in ways}
        moving = [at for at, part in enumerate(first.parts) if any(each[at] != part for each in splits)]
        if not moving[1:]:
            return None
        run = range(moving[0], moving[-1] + 1)
        names = [_key(first.step.produced[at]) for at in run]
        if len(set(names)) == 1 and names[0] != _key(first.step.consumed[0]):
            return run
        if not possibly_empty(self._case.grammar).issuperset((names[0], names[-1])):
            return None
        borders = {each[at][1] for each in splits for at in run}
        return None if any(_goes_deeper(phrase, run, borders, reading) for phrase, reading in ways) else run

    def answers(self, derivation: Derivation, place: int | None = None) -> dict[Question, Option]:
        """With a `place`, those about the phrases that start elsewhere may be left out."""
        found: dict[Question, Option] = {}
        phrases = list(_phrases(derivation))
        makers = {symbol: phrase for phrase in phrases for symbol in phrase.step.produced}
        for phrase in phrases:
            if place in (None, phrase.stretch[0]) or any(start == place for start, _ in phrase.parts):
                for question, text in self._about(phrase, derivation, makers):
                    while question in found:
                        question = question._replace(rank=question.rank + 1)
                    found[question] = Option(text, phrase.step.rule, phrase.stretch[0])
        return found

    def _about(
        self, phrase: Phrase, derivation: Derivation, makers: dict[Symbol, Phrase]
    ) -> Iterator[tuple[Question, str]]:
        step, (start, end), parts = phrase
        (head, *tied), children = step.consumed, step.produced
        name = self._name(head)
        ties = [
            self._shown(f"{self._name(each)} in", makers[each].stretch) for each in tied if each in makers
        ]
        making = self._making(phrase, derivation) + "".join(f", tied to the {each}" for each in ties)
        yield Question(Sort.MAKING, end - start, start, name), making
        writer = Writer(self._case.grammar.program.operators, most_parts=12)
        entry = self._entries.of(step) if len(children) == 1 and children[0].is_word and not tied else None
        if entry is not None:
            yield Question(Sort.WORD, 1, start, ""), writer.write(entry)
        elif not step.rule.is_plain_sequence:  # any other rule only passes arguments on
            yield Question(Sort.ARGUMENTS, end - start, start, name), writer.write(head.term)
        if run := self._sharers.get(phrase.outline):
            names = [self._label(children[at], parts[at]) for at in run]
            left, right = parts[run[0]][0], parts[run[-1]][1]
            shares = (self._part(children[at], parts[at]) for at in run)
            sharers = f"{', '.join(names)} on line {step.rule.line}"
            yield Question(Sort.SHARING, right - left, left, sharers), " + ".join(shares)
        yield from self._attachments(phrase, name)

    def _attachments(self, phrase: Phrase, name: str) -> Iterator[tuple[Question, str]]:
        """What follows a word such as an operator is not asked about, unless only words come before it."""
        start, children = phrase.stretch[0], zip(phrase.step.produced, phrase.parts, strict=True)
        filled = [(child, part[0]) for child, part in children if part[0] < part[1]]
        for at, ((before, _), (child, middle)) in enumerate(pairwise(filled)):
            follows_words = not child.is_word and all(each.is_word for each, _ in filled[: at + 1])
            if middle > start and (follows_words or not before.is_word):
                words, other = self.quoted(start, middle), self._name(before)
                host = f"to the {other} {words}" + f", inside {name}" * (other != name)
                host = f"in the {name} that begins {words}" if at or follows_words else host
                yield Question(Sort.ATTACHMENT, 0, middle, ""), host

    def _making(self, phrase: Phrase, derivation: Derivation) -> str:
        shown, empty = [], Counter[str]()
        for child, part in zip(phrase.step.produced, phrase.parts, strict=True):
            consumer = derivation.consumers.get(child)
            if consumer and consumer.slashed is not None:
                shown.append(f"{self._name(child)} (the gap)")
            elif part[0] == part[1] and not child.is_word and child in derivation.expansions:
                empty[self._name(child)] += 1
            else:
                shown.append(self._label(child, part) if part[0] == part[1] else self._part(child, part))
        names = [f"{'both ' * (times == 2)}{'every ' * (times > 2)}{name}" for name, times in empty.items()]
        return (" + ".join(shown) or "nothing") + (f", with {listing(names)} empty" if names else "")

    def _name(self, symbol: Symbol) -> str:
        if symbol.is_word:
            return f"[{Writer(self._case.grammar.program.operators, most_parts=12).write(symbol.term)}]"
        return str(indicator(deref(symbol.term))[0])

    def _label(self, symbol: Symbol, stretch: Stretch) -> str:
        is_character = symbol.is_word and self.unit != "word" and stretch[0] < stretch[1]
        return self.quoted(*stretch) if is_character else self._name(symbol)

    def _part(self, symbol: Symbol, stretch: Stretch) -> str:
        label = self._label(symbol, stretch)
        return label if symbol.is_word else self._shown(label, stretch)

    def _shown(self, label: str, stretch: Stretch) -> str:
        return f"{label} {self.quoted(*stretch) if stretch[0] < stretch[1] else '(empty)'}"


def _goes_deeper(phrase: Phrase, run: range, borders: set[int], reading: list[Phrase]) -> bool:
    """Whether some of the words in question belong to a phrase inside a child, and so attach to that."""
    for at in run:
        for border in (each for each in borders if phrase.parts[at][0] < each < phrase.parts[at][1]):
            lowest = next(each for each in reading if each.stretch[0] < border < each.stretch[1])
            if _key(lowest.step.consumed[0]) != _key(phrase.step.produced[at]):
                return True
    return False


def _key(symbol: Symbol) -> tuple[str, int]:
    return ("", -1) if symbol.is_word else indicator(deref(symbol.term))


def _phrases(derivation: Derivation) -> Iterator[Phrase]:
    """Inner ones first. A node with no words stands just after the last word before it in the tree."""
    stretches, words, at = dict(extents(derivation)), set(derivation.words), 0
    for node in derivation.tree_order():
        if node in words:
            at = stretches[node][1]
        stretches.setdefault(node, (at, at))
        if isinstance(node, Application) and node.consumed and not node.slashed:
            yield Phrase(node, stretches[node], [stretches[each] for each in node.produced])
