"""Each bundled grammar is broken in one way, and check or why must point at the break.

GAPIDE_MUTANTS sets how many breaks of each kind a grammar gets.
"""

import os
import re
from itertools import islice
from random import Random

from engines.core.grammar.rules import Nonterminal, Terminal
from engines.core.source import GapideError
from engines.run import Options
from gapide.bundled import bundled_grammars
from gapide.tools.check.check import check
from gapide.tools.generate.generate import Generator
from gapide.tools.runner import Runner, stop_at_first
from gapide.tools.why.why import why
from gapide.workbench.loading import grammar_from_text, open_grammar
from gapide.workbench.session import Edit

MUTANTS = int(os.environ.get("GAPIDE_MUTANTS", "1"))
MOST_TRIES = 6


def symbols(grammar):
    for rule in grammar.rules:
        for item in rule.left + rule.right_items:
            if isinstance(item, Nonterminal) and item.span.text.startswith(item.name[0]):
                yield rule, item


def renamings(grammar):
    for rule, item in symbols(grammar):
        end = item.span.start + len(item.name[0])
        yield rule, Edit(end, end, "x"), None


def flips(grammar):
    """An argument becomes an atom that another rule has in that place."""
    places = [
        (rule, (item.name, at), item.syntax[at])
        for rule, item in symbols(grammar)
        if item.slash is None
        for at in range(1, item.name[1] + 1)
    ]
    atoms = {}
    for _, place, argument in places:
        if type(argument.term) is str and argument.term.isalpha():
            atoms.setdefault(place, {})[argument.term] = None
    for rule, place, argument in places:
        for other in atoms.get(place, ()) if type(argument.term) is str else ():
            if other != argument.term:
                yield rule, Edit(argument.start, argument.end, other), None


def dropped_words(grammar):
    for rule in grammar.rules:
        for item in rule.right_items:
            if isinstance(item, Terminal) and type(item.term) is str:
                yield rule, Edit(item.span.start, item.span.end, ""), item.term


def added_cuts(grammar):
    for rule in grammar.rules:
        if "-->" in rule.span.text:
            start = rule.span.start + rule.span.text.index("-->") + 3
            yield rule, Edit(start, start, " !,"), None
            yield rule, Edit(rule.span.end - 1, rule.span.end - 1, ", !"), None


def status(grammar, sentence):
    try:
        return Runner(60).run(grammar, sentence, Options(), stop_at_first, 20_000).finish().status
    except GapideError:
        return "error"


def mutants(name, kind):
    """Only those that lose a sentence: nobody looks for a break that changes nothing."""
    original, chance = open_grammar(name), Random(f"{name} {kind.__name__}")
    sentences = [each.sentence for each in original.expectations if each.parses != 0][:12]
    sentences += Generator(original, Options(), Runner(60)).texts(6, 7, 0)
    breaks = list(kind(original))
    for rule, edit, word in chance.sample(breaks, min(len(breaks), MOST_TRIES * MUTANTS)):
        try:
            grammar = grammar_from_text(edit.applied_to(original.source.text), name)
        except GapideError:
            continue
        if lost := next((each for each in sentences if status(grammar, each) == "rejected"), None):
            yield grammar, lost, range(rule.line, original.source.locate(rule.span.end - 1)[0] + 1), word


def points_at(finding, lines, word):
    """By its own place, or by a line or a word that its text names. Its other places do not count."""
    text = " ".join([finding.message, *finding.details])
    named = [int(each) for each in re.findall(r"\bline (\d+)", text)]
    places = [finding.span.line, *named] if finding.span else named
    names_word = finding.code in ("unknown-word", "word") and f'"{word}"' in finding.message
    return any(each in lines for each in places) or names_word


def test_the_first_findings_point_at_the_break():
    tried, missed = 0, []
    for name in bundled_grammars():
        for kind in (renamings, flips, dropped_words, added_cuts):
            for grammar, sentence, lines, word in islice(mutants(name, kind), MUTANTS):
                warnings = [each for each in check(grammar).findings if each.severity != "note"]
                findings = [*warnings[:3], *why(grammar, sentence, Options(), Runner(60)).findings[:3]]
                tried += 1
                if not any(points_at(each, lines, word) for each in findings):
                    missed.append(f"{name}: {grammar.source.lines[lines[0] - 1]} ({lines[0]}) on {sentence}")
    print(f"{tried - len(missed)} of {tried}", *missed, sep="\n")
    assert tried >= 40 and len(missed) <= tried / 10, missed
