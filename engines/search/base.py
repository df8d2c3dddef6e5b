"""The contract of an engine, and what every engine does with a derivation once it has found one."""

from __future__ import annotations

import sys
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import count
from math import gcd, isqrt
from typing import TYPE_CHECKING, Any, NamedTuple

from engines.budget import LimitReached
from engines.grammar.effects import changes_state
from engines.grammar.grammar import Grammar
from engines.grammar.modes import modes_for
from engines.grammar.rules import ByClauses, Conditional, Delayed, Dynamic, Rule
from engines.logic.compiler import solve
from engines.logic.instantiation import Watch
from engines.logic.program import World
from engines.logic.terms import Term
from engines.results.brackets import crossing
from engines.results.derivation import Application, Derivation
from engines.results.twins import tree_identity
from engines.search.branching import Branching
from engines.search.early_tests import EARLY_TEST, EarlyTests
from engines.search.events import Event, Facts, Kind, Scene
from engines.search.settings import Settings
from engines.source import Span
from engines.wording import on_lines

if TYPE_CHECKING:
    from random import Random


class Purpose(NamedTuple):
    """What the tools ask of a search besides its usual job.

    With `samples`, a forest lists parses from all over itself. `chance` shuffles rewrite's rules.
    `on_open_word` is called when a test depends on a word of the sentence that is a variable.
    """

    most_work: int = sys.maxsize
    stops_at_first: bool = False
    samples: bool = False
    chance: Random | None = None
    on_open_word: Callable[[], object] | None = None


class Task(NamedTuple):
    """`character` turns the characters of a "text" literal into words, when the words are characters."""

    grammar: Grammar
    starts: list[Term]
    words: list[Term]
    settings: Settings
    max_parses: int
    character: Callable[[str], Term] | None = None
    purpose: Purpose = Purpose()


class Obstacle(NamedTuple):
    """Why an engine cannot run a grammar. `reason` completes "the rule ..."."""

    rule: Rule
    reason: str


class Search(ABC):
    """One engine's search for the parses of one sentence. It yields events only when `listening`."""

    merges_twins = False  # whether it sees for itself when two of NLTK's rules make one tree
    # A search that backtracks names the steps that open a level of nesting, and any that closes one.
    opening_kinds: frozenset[Kind] = frozenset()
    closing_kind: Kind | None = None
    # If a student can play it, these are the moves. A listener sets `refuses` to have the last step fail.
    move_kinds: frozenset[Kind] = frozenset()
    is_guided = refuses = False
    name: str
    works_bottom_up = False

    def __init__(self, task: Task, world: World, listening: bool) -> None:
        self.task = task
        self.grammar = grammar = task.grammar
        self.world = world
        self.listening = listening
        self.shortcuts = not listening if task.settings.shortcuts is None else task.settings.shortcuts
        self.branching = Branching(world.trail) if listening and self.opening_kinds else None
        self.count = 0
        self.figures: dict[str, Any] = {}  # what a concurrent engine measured
        self.derivations: list[Derivation] = []
        # Set when part of the search was given up, so that finding nothing proves nothing.
        self.gave_up = False
        self.pruning_rules: set[Rule] = set()  # those whose cuts removed an alternative
        self._doubts: dict[str, set[Rule]] = {}
        self._known: set[Hashable] = set()
        self._has_delayed: bool = grammar.derived(
            "delayed", lambda: bool(grammar.analysis.rules_with(Delayed))
        )

        self._finds_twins = grammar.has_features and not self.merges_twins
        if self.works_bottom_up:
            self.early_tests = EarlyTests(modes_for(grammar, task.starts, task.words), world)
        elif task.purpose.on_open_word:
            world.watch, world.has_watches = Watch(("", *task.words), task.purpose.on_open_word), True
        self.only_counts = False
        self.note_whether_listing_is_over()

    @staticmethod
    @abstractmethod
    def obstacle(rule: Rule) -> str | None:
        """Why this engine cannot run the rule, to complete "the rule ..."."""

    @abstractmethod
    def explore(self) -> Iterator[Event]:
        """Find every parse, passing each to `accept`."""

    @property
    @abstractmethod
    def finds_duplicates(self) -> bool:
        """Whether the search can reach one derivation graph more than once."""

    def doubt_beforehand(self) -> None:  # noqa: B027 (an engine may have none)
        """Record the doubts that are known without searching."""

    def order_of(self, total: int) -> Iterator[int]:
        """The numbers of a forest's trees, in the order to list them in."""
        stride = (
            total * 6180339887498949 // 10**16 + isqrt(total) // 3
            if self.task.purpose.samples and total > self.task.max_parses
            else 1
        )
        stride = next(each for each in count(stride) if gcd(each, total) == 1)
        return (number * stride % total for number in range(total))

    def doubt(self, note: str, rules: Iterable[Rule] = ()) -> None:
        """Record why the answer may be partial. `{lines}` in the note stands for the rules' lines."""
        self._doubts.setdefault(note, set()).update(rules)

    def doubt_for_ignoring_cuts(self) -> None:
        if rules := self.grammar.analysis.cut_rules:
            self.doubt(
                f"{self.name} ignores cuts ({{lines}}), so it may find parses that they remove.", rules
            )

    def doubt_for_changing_state(self) -> None:
        if self.grammar.analysis.has_goals and changes_state(self.grammar):
            self.doubt(f"Goals change the database, and {self.name} does not run them in Prolog's order.")

    def plain_doubts(self) -> tuple[tuple[str, tuple[int, ...]], ...]:
        """Each note with the numbers of its rules, for a message to another process."""
        self.doubts()
        return tuple(
            (note, tuple(sorted(rule.number for rule in rules))) for note, rules in self._doubts.items()
        )

    def doubts(self) -> list[str]:
        if self.works_bottom_up and self.early_tests.rules:
            self.doubt(f"{self.name} {EARLY_TEST}", self.early_tests.rules)
        if self.pruning_rules:
            self.doubt("Cuts on {lines} removed alternatives, so other parses may exist.", self.pruning_rules)
        return [
            note.replace("{lines}", on_lines(rule.line for rule in rules)) if rules else note
            for note, rules in sorted(self._doubts.items())
        ]

    def accept(self, build: Callable[[], Derivation], scene: Callable[[str], Scene]) -> Iterator[Event]:
        """Count a finished derivation. It is built only if it has to be inspected or listed."""
        if self.only_counts:
            yield from self._count(scene)
            return
        derivation = build()
        if objection := self._objection(derivation):
            yield from self.tell(Kind.FAIL, None, lambda: scene(objection))
            return
        count_before = self.count
        for _ in solve(self.world, self._delayed_goals(derivation)):
            self.keep(derivation)
            yield from self._count(scene)
            if self.task.purpose.stops_at_first:
                raise LimitReached("one parse is enough")
        if self.count == count_before:
            yield from self.tell(
                Kind.FAIL, None, lambda: scene("A delayed goal fails, so this reading is dropped.")
            )

    def keep(self, derivation: Derivation) -> None:
        if len(self.derivations) < self.task.max_parses:
            self.derivations.append(derivation.frozen(keeps_goals=self.task.purpose.stops_at_first))
            self.note_whether_listing_is_over()

    def tell(
        self, kind: Kind, rule: Rule | None, scene: Callable[[], Scene], facts: Callable[[], Facts] = Facts
    ) -> tuple[Event, ...]:
        return (Event(kind, rule, None, scene, facts),) if self.listening else ()

    def steps(self) -> Iterator[Event]:
        self.doubt_beforehand()
        return self.branching.numbered(self.explore()) if self.branching else self.explore()

    def note_whether_listing_is_over(self) -> None:
        needs = (self.finds_duplicates, self._finds_twins, self._has_delayed, self.grammar.analysis.has_dots)
        self.only_counts = not any(needs) and len(self.derivations) >= self.task.max_parses

    def _count(self, scene: Callable[[str], Scene]) -> tuple[Event, ...]:
        self.count += 1
        return self.tell(
            Kind.PARSE, None, lambda: scene(f"The whole sentence is covered: parse {self.count}.")
        )

    def _objection(self, derivation: Derivation) -> str | None:
        if self.grammar.analysis.has_dots and (rules := crossing(derivation)):
            lines = on_lines(rule.line for rule in rules)
            return f"The ... gaps of {lines} cross, which the bracketing constraint forbids."
        if self.finds_duplicates or self._finds_twins:
            identity = tree_identity(derivation) if self._finds_twins else derivation.identity()
            if identity in self._known:
                return "This is an earlier parse again, reached in another way."
            self._known.add(identity)
        return None

    def _delayed_goals(self, derivation: Derivation) -> list[tuple[Term, Span | None]]:
        if not self._has_delayed:
            return []
        steps = [node for node in derivation.tree_order() if isinstance(node, Application)]
        if self.task.settings.delayed == "top_down":
            steps.reverse()
        return [goal for step in steps for goal in step.delayed]


def slash_obstacle(rule: Rule) -> str | None:
    return "has a slash category" if rule.has_slash else None


def procedural_obstacle(rule: Rule) -> str | None:
    """The forms of a DCG that have a meaning only in a left-to-right, top-down search."""
    if Dynamic in rule.kinds:
        return "calls a body that is known only while parsing"
    if ByClauses in rule.kinds:
        return "is a Prolog clause that stands for a nonterminal"
    items = rule.right_items if Conditional in rule.kinds else ()
    looks_ahead = any(isinstance(item, Conditional) and item.looks_ahead for item in items)
    return "tests the input with \\+ or ->" if looks_ahead else None
