"""One go at the text of a grammar and a sentence. An edit to either starts a new one."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Sequence

from engines.grammar.grammar import Grammar
from engines.results.result import Result
from engines.run import Options, Run
from engines.source import Diagnostic, GapideError
from gapide.workbench.debugger import Debugger
from gapide.workbench.loading import grammar_from_text
from gapide.workbench.printed import Printed


class Attempt:
    """Call `load`, then `parse`. Both may be slow, and any thread may call `stop` or `close` meanwhile.

    A `sentence` of None is replaced by that of the grammar's first test.
    """

    def __init__(
        self, name: str, text: str, sentence: str | None, options: Options, earlier: Attempt | None = None
    ) -> None:
        self.name = name
        self.text = text
        self.sentence = sentence
        self.options = options
        is_same_text = earlier is not None and (earlier.name, earlier.text) == (name, text)
        self.grammar: Grammar | None = earlier.grammar if earlier and is_same_text else None
        self.errors: Sequence[Diagnostic] = ()
        self.result: Result | None = None
        self.printed = Printed()
        self.debugger: Debugger | None = None
        self.moves: deque[Callable[[Debugger], None]] = deque()
        self._run: Run | None = None
        self._is_closed = False
        self._is_loaded = False
        self.took_sample = False

    @property
    def diagnostics(self) -> list[Diagnostic]:
        return [*self.errors, *(self.grammar.warnings if self.grammar else ())]

    def load(self) -> None:
        if self._is_loaded:
            return
        self._is_loaded = True
        try:
            grammar = self.grammar = self.grammar or grammar_from_text(self.text, self.name)
            if self.sentence is None and grammar.expectations:
                self.sentence, self.took_sample = grammar.expectations[0].sentence, True
            if (sentence := self.sentence) and sentence.strip():
                self._run = Run(grammar, sentence, self.options, self.printed.add)
                self.debugger = Debugger(lambda: Run(grammar, sentence, self.options, lambda text: None))
        except GapideError as error:
            self.errors = error.diagnostics

    def parse(self) -> None:
        if self._run is None:
            return
        if self._is_closed:
            self._run.interrupt()
        try:
            self.result = self._run.finish()
        except GapideError as error:
            self.errors = error.diagnostics

    def make_moves(self) -> None:
        self.load()
        while True:
            try:
                move = self.moves.popleft()
            except IndexError:  # testing first would race with `stop`
                return
            if self.debugger:
                move(self.debugger)

    def stop(self) -> None:
        self.moves.clear()
        if self._run:
            self._run.interrupt()
        if self.debugger:
            self.debugger.stop()

    def close(self) -> None:
        self._is_closed = True
        self.moves.clear()
        if self._run:
            self._run.interrupt()
        if self.debugger:
            self.debugger.close()
