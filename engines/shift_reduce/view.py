"""A configuration as a picture: the input, the stack, and the sentential form that they make."""

from collections.abc import Iterator, Sequence
from itertools import islice

from engines.core.grammar.grammar import Grammar
from engines.core.logic.machine import Machine
from engines.core.logic.moments import Moment, Recollection
from engines.core.logic.term_code import DETAIL, Frame
from engines.core.results.derivation import Application, Symbol
from engines.core.search.events import Facts, Kind, Scene
from engines.core.search.explanation import Explainer
from engines.core.search.marks import ELLIPSIS, MOST_MARKS, Mark, Role, Row
from engines.core.search.matching import MatchStep, RuleCode, log_entries, match_facts, read_log
from engines.core.search.standing import Built, Level, Standing, frame_level
from engines.core.search.symbol_lists import Cell, cells_between
from engines.core.source import Span
from engines.shift_reduce.code import Reduction
from engines.shift_reduce.configuration import Configuration, Constituent
from engines.shift_reduce.empties import EmptyCode, EmptyPhrase


def configuration_scene(grammar: Grammar, state: Configuration, text: str) -> Scene:
    explainer = Explainer(grammar.program.operators)
    stack = [cell.symbol for cell in islice(cells_between(state.stack), MOST_MARKS)]
    return _scene(text, _words(stack), _marks(explainer, state.input), _marks(explainer, state.stack))


def dead_end_scene(grammar: Grammar, state: Configuration) -> Scene:
    stack = Explainer(grammar.program.operators).symbols(
        [cell.symbol for cell in islice(cells_between(state.stack), 40)]
    )
    return configuration_scene(
        grammar, state, f"No move is left from {stack}, which is not the start symbol."
    )


def shift_scene(grammar: Grammar, state: Configuration) -> Scene:
    explainer, symbol = Explainer(grammar.program.operators), state.stack.symbol
    stack = _marks(explainer, state.stack, [symbol])
    return _scene(
        f"Shift {explainer.symbol(symbol)}.", _words([symbol]), _marks(explainer, state.input), stack
    )


def matching_scene(grammar: Grammar, state: Configuration, machine: Machine, match_step: MatchStep) -> Scene:
    code, frame, entries = match_step.code, machine.frame, log_entries(machine.log)
    explainer = Explainer(grammar.program.operators, [(code, frame)])
    if isinstance(code, EmptyCode):
        text = _empty_phrase_text(explainer, machine, match_step)
        return configuration_scene(grammar, state, text)
    text = explainer.explain(match_step, frame, machine.log, machine.cursor.symbol)
    if len(entries) <= 1 and match_step.kind is Kind.MATCH:
        text = f"Try the rule on line {code.rule.line}. {text}"
    stack = explainer.matched(entries, code) + _marks(explainer, machine.cursor)
    words = _matched_words(state, read_log(entries)[0])
    return _scene(text, words, _marks(explainer, state.input), stack, explainer.gaps(code, frame))


def _empty_phrase_text(explainer: Explainer, machine: Machine, match_step: MatchStep) -> str:
    wanted, line = explainer.term(machine.frame[DETAIL].term), match_step.code.rule.line
    if match_step.kind is Kind.CYCLE:
        return f"Try {wanted} as an empty phrase. {match_step.detail.explanation}"
    if match_step.item or match_step.kind is Kind.CUT:
        step = explainer.explain(match_step, machine.frame, machine.log, None)
        return f"Try {wanted} as an empty phrase. {step}"
    if match_step.kind is Kind.MATCH:
        return f"Take {wanted} as empty, by the rule on line {line}."
    return f"{wanted} does not fit the left side on line {line}, so that rule cannot leave it empty."


def reduction_scene(grammar: Grammar, state: Configuration, code: Reduction, machine: Machine) -> Scene:
    assert state.reductions
    step = state.reductions[0]
    explainer = Explainer(grammar.program.operators, [(code, machine.frame)])
    text = f"Reduce {explainer.symbols(step.after)} to {explainer.symbols(step.before)}."
    if empty := [symbol for symbol in step.after if isinstance(symbol, EmptyPhrase)]:
        text += f" Empty here: {explainer.symbols(empty)}."
    if code.returning is not None:
        text += " What follows the cut stays on the stack."
    if code.rule.committed:
        text += " No other move will be tried instead."
    waiting, stack = (_marks(explainer, pile, step.consumed) for pile in (state.input, state.stack))
    return _scene(text, _words(step.after), waiting, stack, explainer.gaps(code, machine.frame))


def standing_of(
    state: Configuration,
    moment: Moment,
    code: RuleCode | None = None,
    frame: Frame | None = None,
    at: Span | None = None,
) -> Standing:
    def phrases() -> Iterator[Built]:
        then, reductions = Recollection(moment), state.reductions
        while reductions:
            step, reductions = reductions
            for symbol in step.consumed:
                if isinstance(symbol, Constituent):
                    yield Built(then.term(symbol.term), *_words([symbol]))

    def levels() -> list[Level]:
        return [frame_level(code, frame, at, Recollection(moment))] if code and frame else []

    return Standing(levels if code else None, None, phrases)


def shift_facts(state: Configuration) -> Facts:
    return Facts(_words([state.stack.symbol]), [state.stack.symbol.term])


def matching_facts(state: Configuration, machine: Machine, match_step: MatchStep) -> Facts:
    matched = [each for each in log_entries(machine.log) if isinstance(each, Symbol)]
    return match_facts(match_step, machine.frame, machine, _matched_words(state, matched))


def reduction_facts(step: Application, code: Reduction, machine: Machine) -> Facts:
    values = {written: machine.frame[slot] for written, slot in code.scope.slots.items()}
    return Facts(_words(step.after), [symbol.term for symbol in step.consumed], values)


def _scene(
    text: str, words: tuple[int, int], waiting: list[Mark], stack: list[Mark], gaps: Sequence[Row] = ()
) -> Scene:
    waiting = waiting[::-1]
    return Scene(text, words, waiting + stack, gaps, [Row("Input", waiting), Row("Stack", stack)])


def _marks(explainer: Explainer, pile: Cell, new: Sequence[Symbol] = ()) -> list[Mark]:
    symbols = [cell.symbol for cell in islice(cells_between(pile), MOST_MARKS)]
    marks = [Mark(explainer.symbol(symbol), Role.NEW if symbol in new else Role.PLAIN) for symbol in symbols]
    return [*marks, ELLIPSIS] if pile.size > MOST_MARKS else marks


def _matched_words(state: Configuration, matched: Sequence[Symbol]) -> tuple[int, int]:
    return _words([each for each in matched if isinstance(each, Constituent)] or [state.stack.symbol])


def _words(symbols: Sequence[Symbol]) -> tuple[int, int]:
    origins = [symbol.origin for symbol in symbols if isinstance(symbol, Constituent)]
    return min((each.start for each in origins), default=0), max((each.end for each in origins), default=0)
