"""Reductions as plain values. Applied in turn to the sentence, they give the derivation backwards."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from engines.core.grammar.grammar import Grammar
from engines.core.logic.program import PrologState
from engines.core.logic.terms import Term
from engines.core.logic.unify import unify
from engines.core.logic.variants import Key, term_of_key, variant_key
from engines.core.results.derivation import Application, Derivation, Symbol

_NEW_NONTERMINAL, _NEW_WORD = -1, -2


class Record(NamedTuple):
    """`left` has, for each symbol made, its index in the right side if it passed through a gap.

    `terms` is the key of the right side, the left side, the delayed goals and the dif/2 pairs. Each record
    has its own copy, and unifying them along the derivation ties their variables together again.
    """

    rule: int
    position: int
    left: tuple[int, ...]
    terms: Key
    choices: tuple[int, ...]
    sites: tuple[tuple[str, int, int] | None, ...]


def is_word_made(source: int) -> bool:
    """For an entry of `Record.left` that passed through no gap."""
    return source == _NEW_WORD


def pairs(difs: Iterable[tuple[Term, Term]]) -> Term:
    return ("", *[("dif", *pair) for pair in difs])


def post(prolog: PrologState, difs: Term) -> None:
    prolog.keep_apart((left, right) for _, left, right in difs[1:])


def record_of(step: Application, offset: int, prolog: PrologState) -> Record:
    prolog.budget.check()
    passing = {symbol: at for at, symbol in enumerate(step.after)}
    left = tuple(passing.get(each, _NEW_WORD if each.is_word else _NEW_NONTERMINAL) for each in step.before)
    sides = [("", *[symbol.term for symbol in side]) for side in (step.after, step.before)]
    terms = variant_key(("", *sides, ("", *[goal for goal, _ in step.delayed]), pairs(prolog.difs)))
    sites = tuple(span.plain if span else None for _, span in step.delayed)
    return _shared(Record(step.rule.number, offset + step.position, left, terms, step.choices, sites))


@lru_cache(4096)
def _shared(record: Record) -> Record:
    """The answers that wait in queues have most of their reductions in common."""
    return record


def derivation_of(
    records: Sequence[Record], start: Term, words: Sequence[Term], grammar: Grammar, prolog: PrologState
) -> Derivation:
    """The bindings go on the trail, and the caller undoes them."""
    sentence = [Symbol(word, True) for word in words]
    form, steps = list(sentence), []
    for rule, position, left, terms, choices, sites in records:
        prolog.budget.check()
        _, taken, made, goals, difs = term_of_key(terms)
        after = form[position : position + len(taken) - 1]
        unify(taken, ("", *[symbol.term for symbol in after]), prolog.trail)
        post(prolog, difs)
        before = [
            after[at] if at >= 0 else Symbol(term, is_word_made(at))
            for at, term in zip(left, made[1:], strict=True)
        ]
        form[position : position + len(after)] = before
        delayed = list(zip(goals[1:], map(grammar.span_of, sites), strict=True))
        steps.append(Application(grammar.rules_by_number[rule], position, before, after, choices, delayed))
    unify(start, form[0].term, prolog.trail)
    return Derivation(form[0], sentence, steps[::-1])
