"""A path's input: symbols that rules have pushed back, and then the words. Gaps take it as it stands.

A symbol that follows a `...` floats. Words are read from beneath it, as in Pereira's extraposition list.
"""

from collections.abc import Iterator, Sequence
from itertools import takewhile

from engines.core.grammar.rules import Delayed, Gap, Rule, Terminal
from engines.core.logic.terms import Term, Var
from engines.core.results.derivation import Application, Symbol
from engines.core.search.dotted.positions import Position
from engines.sdcg.messages import Pushed, input_of
from engines.sdcg.path_state import Live
from engines.sdcg.reductions import Lift
from engines.top_down.phrases import ATTACHED, FIXED, FLOATING, Input


def input_at(live: Live) -> Input:
    return input_of(live.pushed, live.path.pushed, live.path.position)


def floats(live: Live) -> bool:
    return bool(live.pushed) and live.path.pushed[0].place == FLOATING


def ahead(live: Live, words: Sequence[Term]) -> list[Symbol | None]:
    """The first symbol of the input, and if that floats, the word beneath. None stands for the end."""
    path = live.path
    word = Symbol(words[path.position], True) if path.position < len(words) else None
    if not path.pushed:
        return [word]
    return [Symbol(live.pushed[0], path.pushed[0].is_word), *[word] * floats(live)]


def past(live: Live, is_beneath: bool = False) -> Live:
    """Once a symbol that is `ahead` has been taken."""
    path = live.path
    if path.pushed and not is_beneath:
        landed = [Pushed(each.is_word) for each in takewhile(_is_attached, path.pushed[1:])]
        path = path._replace(pushed=(*landed, *path.pushed[1 + len(landed) :]), found=path.found + 1)
        return live._replace(path=path, pushed=live.pushed[1:])
    lifts = (*path.lifts, Lift(path.found, path.found + len(path.pushed))) if is_beneath else path.lifts
    return live._replace(path=path._replace(position=path.position + 1, found=path.found + 1, lifts=lifts))


def _is_attached(symbol: Pushed) -> bool:
    return symbol.place == ATTACHED


def stretches(live: Live, words: Sequence[Term]) -> Iterator[tuple[list[Symbol], Live]]:
    """Each start of the input that a gap may hold, with the path after it."""
    run: list[Symbol] = []
    while True:
        yield run, live
        if not (symbol := ahead(live, words)[0]):
            return
        run, live = [*run, symbol], past(live)


def holding(live: Live, run: Sequence[Symbol]) -> Live:
    frame = live.path.frames[-1]
    live = live.with_frame(frame._replace(runs=(*frame.runs, tuple(each.is_word for each in run))))
    return live._replace(held=(*live.held, ("", *[each.term for each in run])))


def runs_held(live: Live, positions: Sequence[Position]) -> dict[Var, list[list[Symbol]]]:
    """By the gaps of the innermost rule so far."""
    frame, runs = live.path.frames[-1], dict[Var, list[list[Symbol]]]()
    if frame.runs:
        gaps = [item for number in frame.passed if isinstance(item := positions[number].item, Gap)]
        for gap, are_words, terms in zip(gaps, frame.runs, live.held[-len(gaps) :], strict=True):
            runs.setdefault(gap.term, []).append(list(map(Symbol, terms[1:], are_words)))
    return runs


def reduced(live: Live, rule: Rule, positions: Sequence[Position]) -> tuple[Application, Live]:
    """The innermost rule, whose right side has matched. The rest of its left side goes back on the input."""
    path, instance, runs = live.path, live.instances[-1], runs_held(live, positions)
    frame, unread = path.frames[-1], {gap: iter(each) for gap, each in runs.items()}
    after, delayed = [], []
    for item in (item for number in frame.passed if (item := positions[number].item)):
        if type(item) is Delayed:
            delayed.append((instance.term(item), item.span))
        elif type(item) is Gap:
            after += next(unread[item.term])
        else:
            after.append(Symbol(instance.term(item), type(item) is Terminal))
    before, pushed = _left_side(live, rule, runs)
    path = path._replace(frames=path.frames[:-1], found=frame.start + 1, pushed=(*pushed, *path.pushed))
    terms = (*[each.term for each in before[1:]], *live.pushed)
    rest = Live(path, live.asked, terms, live.held[: len(live.held) - len(frame.runs)], live.instances[:-1])
    return Application(rule, frame.start, before, after, frame.choices, delayed), rest


def _left_side(
    live: Live, rule: Rule, runs: dict[Var, list[list[Symbol]]]
) -> tuple[list[Symbol], list[Pushed]]:
    """The nth use of a gap on the left passes on its nth run on the right. Further uses are copies."""
    symbols, pushed, place = list[Symbol](), list[Pushed](), FIXED
    unused = {gap: iter(each) for gap, each in runs.items()}
    for item in rule.pattern:
        if not isinstance(item, Gap):
            made = [Symbol(live.instances[-1].term(item), type(item) is Terminal)]
        elif item.term in runs:
            made = next(unused[item.term], [Symbol(each.term, each.is_word) for each in runs[item.term][0]])
        else:
            made, place = [], FLOATING if item.bracketed else place
        for symbol in made:
            symbols.append(symbol)
            pushed.append(Pushed(symbol.is_word, place))
            place = FIXED if place == FIXED else ATTACHED
    return symbols, pushed[1:]
