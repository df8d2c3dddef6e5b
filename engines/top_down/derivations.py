"""From the log of a finished search to its derivation.

Rules finish bottom-up, and what has been found, followed by the input, is always a sentential form.
So each finished rule is one reduction, and the derivation is those in reverse.
"""

from typing import Any

from engines.core.logic.term_code import DETAIL, Frame
from engines.core.results.derivation import Application, Derivation, Symbol
from engines.core.search.gaps import Run
from engines.core.search.matching import read_log
from engines.top_down.frames import CALLER, CODE, GOAL, LOG_AT_ENTRY, Extraposed, Pushback, Returned, SeedMove


def derivation_from(log: Any, words: list[Symbol]) -> Derivation:
    replay = _replayed(log)
    root = next(entry for entry in replay.found if isinstance(entry, Symbol))
    steps = replay.steps[::-1]
    if replay.has_dots:
        fill_gaps(root, steps)
    return Derivation(root, words, steps)


def reductions_from(log: Any) -> list[Application]:
    """In the order in which they were made, without what each `...` skipped."""
    return _replayed(log).steps


def _replayed(log: Any) -> "_Replay":
    links = []
    while log is not None:
        links.append(log)
        log = log[1]
    replay = _Replay()
    for link in reversed(links):
        replay.read(link)
    return replay


class _Replay:
    def __init__(self) -> None:
        self.found: list[Any] = []
        self.steps: list[Application] = []
        self.has_dots = False
        self._width = 0
        self._seeds: list[Symbol] = []
        self._state_after = {id(None): (0, 0)}

    def read(self, link: tuple[Any, Any]) -> None:
        entry = link[0]
        if type(entry) is list:
            self._finish(entry, [])
        elif type(entry) is Pushback:
            self._finish(entry.frame, entry.pushed)
        elif type(entry) is not SeedMove:
            self._add(entry)
        elif entry.is_taken:
            self._add(self._seeds.pop())
        else:
            self._seeds.append(self.found.pop())
            self._width -= 1
        self._state_after[id(link)] = (len(self.found), self._width)

    def _add(self, entry: Any) -> None:
        self.found.append(entry)
        self._width += entry.start.size - entry.end.size if type(entry) is Run else isinstance(entry, Symbol)

    def _finish(self, frame: Frame | None, pushed: list[Symbol | Extraposed]) -> None:
        while frame:
            detail = frame[DETAIL]
            height, self._width = self._state_after[id(detail[LOG_AT_ENTRY])]
            entries = self.found[height:]
            del self.found[height:]
            after, choices, delayed = read_log(entries)
            head = Symbol(detail[GOAL], False)
            returned = [word for entry in entries if type(entry) is Returned for word in entry.words]
            before = [head, *self._flatten(pushed), *returned]
            self.steps.append(Application(detail[CODE].rule, self._width, before, after, choices, delayed))
            self._add(head)
            frame, pushed = detail[CALLER], []

    def _flatten(self, pushed: list[Symbol | Extraposed]) -> list[Symbol]:
        symbols: list[Symbol] = []
        for each in pushed:
            self.has_dots |= isinstance(each, Extraposed)
            symbols += each.symbols if isinstance(each, Extraposed) else [each]
        return symbols


def fill_gaps(root: Symbol, steps: list[Application]) -> None:
    """Now that floating symbols have their places, put in what each `...` skipped."""
    form = [root]
    for step in steps:
        skipped: list[Symbol] = []
        at = step.position
        produced = set(step.after)
        for symbol in step.before:
            if symbol not in produced:  # a later `...` may even skip one that a comma pushed back
                found_at = form.index(symbol, at)
                skipped += form[at:found_at]
                at = found_at
            at += 1
        step.before, step.after = form[step.position : at], [*step.after, *skipped]
        form[step.position : at] = step.after
