"""The contract of an engine."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from engines.core.grammar.call_graph import changes_state
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.modes import modes_for
from engines.core.grammar.rules import ByClauses, Conditional, Dynamic, Rule
from engines.core.logic.program import PrologState
from engines.core.results.derivation import Derivation
from engines.core.search.binding_order import EARLY_TEST, EarlyTests
from engines.core.search.collector import ParseCollector
from engines.core.search.events import Event, Facts, Kind, Scene
from engines.core.search.loop_check import INFINITE, Cycle
from engines.core.search.settings import Task
from engines.core.search.standing import Standing
from engines.core.wording import on_lines

if TYPE_CHECKING:
    from engines.core.grammar.threading.possible_lists import PossibleLists
    from engines.core.logic.moments import Moment
    from engines.core.logic.tracing import Activation
    from engines.core.search.goal_steps import GoalSteps

_NOT_PEREIRAS = (
    "may differ from Pereira's translation where ... meets the commas on {lines}; top-down follows it."
)


class Obstacle(NamedTuple):
    """Why an engine cannot run a grammar. `reason` completes "the rule ..."."""

    rule: Rule
    reason: str


class Search(ABC):
    """One engine's search for the parses of one sentence. It yields events only when `listening`."""

    merges_equal_trees = False  # whether it sees for itself when two of NLTK's rules make one tree
    follows_pereira = False  # whether it runs an extraposition grammar as his translation does
    finds_best_first = False  # whether the most probable parses are the first that it finds
    collector = ParseCollector
    name: str
    works_bottom_up = False
    goal_steps: "GoalSteps | None" = None

    has_grown = False  # whether it has met a growing cycle or a huge term
    work_once_growing = 0  # for a trial, which those make too costly to go on with

    def __init__(self, task: Task, prolog: PrologState, listening: bool) -> None:
        self.task = task
        self.grammar = grammar = task.grammar
        self.prolog, prolog.given = prolog, task.words
        self.listening = listening
        self.shortcuts = not listening if task.settings.shortcuts is None else task.settings.shortcuts
        self.parses = self._collector()(
            task, prolog, grammar.has_features and not self.merges_equal_trees, self.finds_duplicates
        )
        self.figures: dict[str, Any] = {}  # what a concurrent engine measured
        self.remarks: list[str] = []  # notes on how it ran, which cast no doubt on the answer
        # Set when part of the search was given up, so that finding nothing proves nothing.
        self.gave_up = False
        self._doubts: dict[str, set[Rule]] = {}
        analysis = grammar.analysis
        if analysis.is_extraposition_grammar and self.follows_pereira:
            self.parses.trust_bracketing()
        elif analysis.is_extraposition_grammar and analysis.comma_rules:
            self.doubt(f"{self.name} {_NOT_PEREIRAS}", analysis.comma_rules)
        if grammar.threads and grammar.threads.written.analysis.slash_rules:
            self._doubt_for_endless_slashes(grammar.threads.written)
        if self.works_bottom_up:
            self.early_tests = EarlyTests(modes_for(grammar, task.starts, task.words), prolog)

    def _collector(self) -> type[ParseCollector]:
        if self.finds_best_first or not self.grammar.has_probabilities:
            return self.collector
        from engines.core.search.ranking import RankedParses  # few grammars have probabilities

        return RankedParses

    @staticmethod
    @abstractmethod
    def obstacle(rule: Rule) -> str | None:
        """Why this engine cannot run the rule, to complete "the rule ...". It must run every bare rule."""

    @staticmethod
    def prefers_threads(grammar: Grammar) -> bool:
        """Whether to thread the gaps of a grammar that can be threaded, though it could run as written."""
        return False

    @abstractmethod
    def explore(self) -> Iterator[Event]:
        """Find every parse, passing each to `accept`."""

    @property
    def finds_duplicates(self) -> bool:
        """Whether the search can reach one derivation graph more than once."""
        return False

    def doubt_beforehand(self) -> None:  # noqa: B027 (an engine may have none)
        """Record the doubts that are known without searching."""

    def doubt(self, note: str, rules: Iterable[Rule] = ()) -> None:
        """Record why the answer may be partial. `{lines}` in the note stands for the rules' lines."""
        self._doubts.setdefault(note, set()).update(rules)
        if note == Cycle.GROWING.value:
            self.note_growth()

    def note_growth(self) -> None:
        self.has_grown = True
        if self.work_once_growing:
            self.prolog.budget.lower_cap(self.work_once_growing)

    def _doubt_for_endless_slashes(self, written: Grammar) -> None:
        from engines.core.grammar.threading.nesting import most_nested, open_slash_rules

        if most_nested(written, self.task.words) == math.inf:
            note = "The slashes on {lines} can nest without end, and were cut off (see --set laps=N)."
            self.doubt(note, open_slash_rules(written))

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

    @property
    def ran_early_test(self) -> bool:
        return self.works_bottom_up and bool(self.early_tests.rules)

    @property
    def cut_as_prolog(self) -> bool:
        """Whether cuts removed alternatives, and just those that they remove in Prolog."""
        return False

    @property
    def is_only_endless(self) -> bool:
        """Whether its one doubt is that there are infinitely many parses, which no engine can mend."""
        return len(self.doubts()) == 1 and INFINITE in self._doubts

    @property
    def cycle_rules(self) -> set[Rule]:
        """Those on a cycle that it did not follow to the end."""
        notes = (INFINITE, *(each.value for each in Cycle))
        return {rule for note in notes for rule in self._doubts.get(note, ())}

    def doubts(self) -> list[str]:
        if self.ran_early_test:
            self.doubt(f"{self.name} {EARLY_TEST}", self.early_tests.rules)
        return [
            note.replace("{lines}", on_lines(rule.line for rule in rules)) if rules else note
            for note, rules in sorted(self._doubts.items())
        ]

    def accept(self, build: Callable[[], Derivation], scene: Callable[[str], Scene]) -> Iterator[Event]:
        """Count a finished derivation. It is built only if it has to be inspected or listed."""
        for objection in self.parses.offer(build):
            if not objection:
                self.after_parse(build)
            if self.listening:
                text = objection or f"The whole sentence is covered: parse {self.parses.count}."
                event = Event(Kind.FAIL if objection else Kind.PARSE, None, None, partial(scene, text))
                event.derivation = None if objection else lambda: self.parses.as_written(build())
                yield event

    def after_parse(self, build: Callable[[], Derivation]) -> None:  # noqa: B027 (most have nothing to do)
        """One has been counted, and its bindings are still in place."""

    def tell(
        self, kind: Kind, rule: Rule | None, scene: Callable[[], Scene], facts: Callable[[], Facts] = Facts
    ) -> tuple[Event, ...]:
        return (Event(kind, rule, None, scene, facts),) if self.listening else ()

    def steps(self) -> Iterator[Event]:
        self.doubt_beforehand()
        events = self.goal_steps.among(self.explore()) if self.goal_steps else self.explore()
        if not (self.listening and self.grammar.threads):
            return events
        from engines.core.search.written_steps import written_steps  # only stepping needs it

        return written_steps(events, self.grammar)

    def step_into_goals(self) -> None:
        """Call this before `steps`."""
        from engines.core.search.goal_steps import GoalSteps  # only stepping needs it

        self.goal_steps = GoalSteps(self.grammar, self.prolog, self, self.task.words)

    def built_so_far(self) -> Standing:
        """For the steps inside a goal."""
        return Standing()

    def scene_around(self, goal: "Activation", moment: "Moment") -> Scene | None:
        """Of a rule whose goal has paused the search's own machine."""
        return None


def lists_for(task: Task, prefers_words: bool = False) -> "PossibleLists | None":
    """With `...` threaded, the moved symbols that each nonterminal can meet."""
    if not task.grammar.threads or task.grammar.threads.written.analysis.slash_rules:
        return None
    from engines.core.grammar.threading.possible_lists import possible_lists  # few runs need it

    return possible_lists(task.grammar, task.starts, task.words, prefers_words)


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
