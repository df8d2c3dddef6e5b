"""Ways to break a bundled grammar, in its rules or in the clauses behind its goals."""

import re
from collections import defaultdict
from random import Random
from typing import NamedTuple

from engines.core.grammar.rules import Nonterminal, Terminal
from engines.core.logic.terms import indicator
from engines.core.source import GapideError, OtherFiles, Span
from engines.run import Options
from gapide.tools.generate.generate import Generator
from gapide.tools.runner import Runner, stop_at_first
from gapide.workbench.loading import grammar_from_text, open_grammar

_ENOUGH_TESTS = 10


class Break(NamedTuple):
    """`text` replaces `part` of the rule or clause at `whole`. It may drop a `word`."""

    whole: Span
    part: Span
    text: str
    word: str | None = None

    def is_named_by(self, finding):
        """By its own place, or by a line or a word that its text names. Its other places do not count."""
        source, text = self.whole.source, " ".join([finding.message, *finding.details])
        named = [(int(line), file) for line, file in re.findall(r"\bline (\d+)(?: of (\w+\.\w+))?", text)]
        if span := finding.span:
            named.append((span.line, span.source.name.rpartition("/")[2] * span.source.is_consulted))
        file = source.name.rpartition("/")[2] * source.is_consulted
        lines = range(self.whole.line, source.locate(self.whole.end - 1)[0] + 1)
        names_word = finding.code in ("unknown-word", "word") and f'"{self.word}"' in finding.message.lower()
        return any(line in lines and its_file == file for line, its_file in named) or names_word

    def __str__(self):
        return f"{self.whole} {self.whole.text[:70]!r}: {self.part.text!r} -> {self.text!r}"


def _at(span, offset):
    return Span(span.source, offset, offset)


def _symbols(grammar):
    for rule in grammar.rules:
        for item in rule.left + rule.right_items:
            if isinstance(item, Nonterminal) and item.span.text.startswith(item.name[0]):
                yield rule, item


def _clauses(grammar):
    return [each for own in grammar.program.predicates.values() for each in own.clauses if each.span]


def _flipped(places):
    """An argument becomes an atom that another rule or clause has in that place."""
    atoms = defaultdict(dict)
    for _, place, argument in places:
        atoms[place][argument.text] = None
    for whole, place, argument in places:
        yield from (
            Break(whole, argument, other) for other in list(atoms[place])[:6] if other != argument.text
        )


def renamings(grammar):
    for rule, item in _symbols(grammar):
        yield Break(rule.span, _at(item.span, item.span.start + len(item.name[0])), "x")


def flips(grammar):
    places = [
        (rule.span, (item.name, at), item.syntax[at].span)
        for rule, item in _symbols(grammar)
        for at in range(1, item.name[1] + 1)
        if item.slash is None and type(item.term[at]) is str and item.term[at].isalpha()
    ]
    return _flipped(places)


def dropped_words(grammar):
    for rule in grammar.rules:
        for item in rule.right_items:
            if isinstance(item, Terminal) and type(item.term) is str:
                yield Break(rule.span, item.span, "", item.term)


def added_cuts(grammar):
    for span in (rule.span for rule in grammar.rules if "-->" in rule.span.text):
        yield Break(span, _at(span, span.start + span.text.index("-->") + 3), " !,")
        yield Break(span, _at(span, span.end - 1), ", !")


def flipped_facts(grammar):
    """Only in a column of few values, which holds features rather than words."""
    places = []
    for clause in _clauses(grammar):
        span, head = clause.span, re.match(r"\w+\(([\w, ]+)[,)]", clause.span.text)
        for at, found in enumerate(re.finditer(r"\w+", head[1]) if head else ()):
            start = span.start + head.start(1) + found.start()
            if found[0][0].islower():
                places.append(
                    (span, (indicator(clause.head), at), Span(span.source, start, start + len(found[0])))
                )
    values = defaultdict(set)
    for _, place, argument in places:
        values[place].add(argument.text)
    flipped = _flipped([each for each in places if len(values[each[1]]) <= 6])
    return (each._replace(word=each.part.text) for each in flipped)


def swapped_arguments(grammar):
    for clause in _clauses(grammar):
        for goal in clause.body.operands(",") if clause.body.term != "true" else ():
            if (
                type(goal.term) is tuple
                and len(goal.term) > 2
                and goal.span.text.startswith(goal.term[0] + "(")
            ):
                one, other = goal[1].span, goal[2].span
                yield Break(clause.span, one._replace(end=other.end), f"{other.text}, {one.text}")


def renamed_clauses(grammar):
    for clause in _clauses(grammar):
        name = indicator(clause.head)[0]
        if clause.span.text.startswith(name):
            yield Break(clause.span, _at(clause.span, clause.span.start + len(name)), "x")


KINDS = (renamings, flips, dropped_words, added_cuts, flipped_facts, swapped_arguments, renamed_clauses)


def broken(original, breaks):
    """None if it no longer loads."""
    texts = {name: source.text for name, source in original.sources.items()}
    for each in sorted(breaks, key=lambda each: -each.part.start):
        source, start, end = each.part
        texts[source.name] = texts[source.name][:start] + each.text + texts[source.name][end:]
    name = original.source.name
    try:
        return grammar_from_text(texts.pop(name), name, earlier=original, others=OtherFiles(texts, {}))
    except GapideError:
        return None


def _parse(grammar, sentence):
    try:
        return Runner(60).run(grammar, sentence, Options(), stop_at_first, 20_000).finish()
    except GapideError:
        return None


def is_lost(grammar, sentence):
    return bool(grammar and (result := _parse(grammar, sentence)) and result.status == "rejected")


class Victim:
    """Only breaks that lose a sentence count: nobody looks for one that changes nothing."""

    def __init__(self, name):
        self.name, self.grammar = name, (grammar := open_grammar(name))
        self.sentences = [each.sentence for each in grammar.expectations if each.parses != 0]
        if len(self.sentences) < _ENOUGH_TESTS:
            self.sentences += Generator(grammar, Options(), Runner(60)).texts(6, 7, 0)
        self.sentences.sort(key=len)
        self._breaks = {kind: list(kind(grammar)) for kind in KINDS}

    def singly(self, kind, tries):
        chance, breaks = Random(f"{self.name} {kind.__name__}"), self._breaks[kind]
        for each in chance.sample(breaks, min(len(breaks), tries)):
            grammar = broken(self.grammar, [each])
            sentences = chance.sample(self.sentences, min(len(self.sentences), 12))
            if lost := next((sentence for sentence in sentences if is_lost(grammar, sentence)), None):
                yield grammar, lost, [each]

    def in_pairs(self, singles):
        """Each of the two loses the sentence by itself."""
        for at, (_, sentence, (one,)) in enumerate(singles):
            for grammar, _, (other,) in singles[at + 1 :] + singles[:at]:
                if one.whole != other.whole and is_lost(grammar, sentence):
                    if is_lost(both := broken(self.grammar, [one, other]), sentence):
                        yield both, sentence, [one, other]
                    break
