"""Finds the tests that a bottom-up engine runs on other bindings than Prolog would."""

from collections.abc import Callable, Sequence
from functools import partial

from engines.core.grammar.modes import Modes
from engines.core.grammar.rules import Item, Rule
from engines.core.logic.instantiation import Watch
from engines.core.logic.program import PrologState
from engines.core.logic.terms import Term

EARLY_TEST = "ran the test on {lines} before its arguments were bound as in Prolog; try top-down."


class EarlyTests:
    """`rules` gathers those in which a test did depend on such a binding."""

    def __init__(self, modes: Modes, prolog: PrologState) -> None:
        self.modes = modes
        self.rules: set[Rule] = set()
        prolog.has_watches = True

    def watch(
        self, rule: Rule, goal: Item, filled: Callable[[Term], Term], gaps: Sequence[Term] = ()
    ) -> Watch | None:
        """`filled` gives a part of the rule with its bindings. `gaps` wait for slashes to bind them."""
        inputs, tied = self.modes.open_terms(rule, goal)
        if rule in self.rules or not (inputs or tied or gaps):
            return None
        return Watch(("", filled(("", *inputs, *tied)), *gaps), partial(self.rules.add, rule))

    def note_if_impure(self, rule: Rule, goal: Item) -> None:
        """For a goal that may see bindings which Prolog makes only after it. No watch can tell, since those
        may keep it from ever reaching its test."""
        if self.modes.is_impure(goal):
            self.rules.add(rule)

    def watch_in_item(
        self, rule: Rule, goal: Item, filled: Callable[[Term], Term], gaps: Sequence[Term] = ()
    ) -> Watch | None:
        """For the engines that run the goals before a rule's first symbol after that symbol."""
        if self.modes.is_overtaken(rule, goal):
            self.note_if_impure(rule, goal)
        return self.watch(rule, goal, filled, gaps)
