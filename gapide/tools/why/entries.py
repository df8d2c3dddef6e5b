"""Which entry of the lexicon a word has in a reading, apart from what the rest of the parse fills in."""

from itertools import islice

from engines.core.budget import Budget, LimitReached
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Goal, Rule, Terminal
from engines.core.logic.compiler import solve
from engines.core.logic.errors import PrologError
from engines.core.logic.program import PrologState
from engines.core.logic.terms import Copier, Term, copy
from engines.core.logic.unify import can_unify, unify
from engines.core.logic.variants import Key, variant_key
from engines.core.results.derivation import Application

_MOST_ENTRIES, _MOST_WORK = 50, 200


class Entries:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._known: dict[tuple[Rule, Key], list[Term] | None] = {}

    def of(self, step: Application) -> Term:
        """The head that the rule and its goals give the word by themselves, or None if that is unclear."""
        rule, word, head = step.rule, step.produced[0].term, step.consumed[0].term
        if rule.is_atomic:
            return head
        if (key := (rule, variant_key(word))) not in self._known:
            self._known[key] = self._heads(rule, word)
        fitting = {variant_key(each): each for each in self._known[key] or () if can_unify(each, head)}
        return next(iter(fitting.values())) if len(fitting) == 1 else fitting.get(variant_key(head))

    def _heads(self, rule: Rule, word: Term) -> list[Term] | None:
        if not (rule.is_context_free and rule.kinds <= {Terminal, Goal}):
            return None
        budget, copier = Budget(), Copier()
        prolog, head = (
            PrologState(self._grammar.program, budget, lambda text: None),
            copier.copy(rule.pattern[0].term),
        )
        goals = [(copier.copy(item.term), item.span) for item in rule.right if isinstance(item, Goal)]
        for item in (each for each in rule.right if isinstance(each, Terminal)):
            unify(copier.copy(item.term), copy(word), prolog.trail)
        try:
            with budget.capped(_MOST_WORK):
                heads = [copy(head) for _ in islice(solve(prolog, goals), _MOST_ENTRIES)]
        except (PrologError, LimitReached):
            return None
        return heads if len(heads) < _MOST_ENTRIES else None
