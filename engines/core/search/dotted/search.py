"""What the engines that pack have in common."""

from abc import abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

from engines.core.logic.unify import undo
from engines.core.results.derivation import Derivation
from engines.core.search.dotted.automaton import Automaton
from engines.core.search.dotted.mover import Mover
from engines.core.search.engine import Search
from engines.core.search.events import Event, Kind, Scene
from engines.core.search.forest import Forest, Phrase, Tree
from engines.core.wording import figure

_MOST_MOVES_KEPT = 200_000
_ENTANGLED = "Symbols that one rule made disagree on a variable, so this reading is dropped."

A = TypeVar("A", bound=Automaton[Any])


class PackingSearch(Search):
    """`tree_order` gives the numbers of so many trees in the order to list them in."""

    works_bottom_up = True
    tree_order: Callable[[int], Iterable[int]] = range

    @abstractmethod
    def scene(self, text: str) -> Scene:
        """The finished chart or streams."""

    def doubt_beforehand(self) -> None:
        self.doubt_for_ignoring_cuts()
        self.doubt_for_changing_state()

    @contextmanager
    def automaton(self, key: Hashable, mover: Mover, make: Callable[[], A]) -> Iterator[A]:
        """Its moves are kept for later sentences, unless they need a note or a listener holds on to them."""
        key = (self.name, key, self.shortcuts, self.early_tests.modes)
        spare: list[A] = [] if self.listening else self.grammar.derived(key, list)
        automaton = spare.pop() if spare else make()
        automaton.mover = mover
        yield automaton
        if automaton.size < _MOST_MOVES_KEPT and not (self.prolog.has_had_effects or self.early_tests.rules):
            spare.append(automaton)

    def unpack(
        self, forest: Forest, root: Phrase, derive: Callable[[Tree], Derivation | None], tally: str
    ) -> Iterator[Event]:
        """List a root's trees while that is needed, and count the rest. `tally` follows the count."""
        total, parses, prolog = forest.count(root), self.parses, self.prolog
        for done, number in enumerate(self.tree_order(total)):
            if parses.only_counts:
                parses.count += total - done
                text = (
                    f"The rest of the forest is counted without listing it: {figure(parses.count)} {tally}."
                )
                yield from self.tell(Kind.PARSE, None, partial(self.scene, text))
                return
            prolog.budget.check()
            mark = len(prolog.trail)
            if found := derive(forest.tree(root, number)):
                yield from self.accept(lambda: found, self.scene)
            else:
                yield from self.tell(Kind.FAIL, None, partial(self.scene, _ENTANGLED))
            undo(prolog.trail, mark)
