"""Each turn of PAX explained and pictured."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

from engines.core.logic.terms import Term
from engines.core.processes.history import History
from engines.core.processes.process import HOST, Address
from engines.core.processes.runtime import Turn
from engines.core.search.dotted.categories import NO_CATEGORY
from engines.core.search.dotted.instances import progress_of, values_of
from engines.core.search.events import Event, Facts, Kind, Progress, Scene
from engines.core.search.marks import MOST_MARKS, Mark, Role, Row
from engines.core.search.pictures import Process, ProcessMap, StreamState
from engines.core.search.settings import Task
from engines.core.search.standing import Built, Standing, newest_first
from engines.core.streams.notation import Describer, clash_of, failed_goal_of
from engines.core.streams.places import Place, between_words
from engines.core.streams.states import Link, State
from engines.core.streams.steps import Steps
from engines.core.wording import counted
from engines.pax.messages import Entry, SymbolAt, Written, stream_at

_MOST_LISTED = 60
_MOST_PROCESSES = 200
_READERS = ("symbol", "gg")


class PaxView:
    def __init__(self, task: Task, steps: Steps) -> None:
        self.history = History(task.settings.processors)
        self._steps = steps
        self._text = Describer(steps, task.grammar.program.operators)
        self._categories = [steps.categories.word(word) for word in task.words]
        self._words = [Mark(self._text.symbol(each)) for each in self._categories]
        self._rules = task.grammar.rules_by_number
        self._inner_names: dict[Place, str] = {}
        self._phrases: list[Built] = []

    def standing(self) -> Standing:
        return newest_first(self._phrases)

    def events(self, turn: Turn) -> Iterator[Event]:
        """The turn itself, then each rule that it completes, moves on or fails in."""
        self.history.record(turn)
        moment, subject = len(self.history.turns), turn.address[1]
        category = None if turn.address[0] == "stream" else self._steps.categories[subject.category]
        made = [note for note in turn.notes if note[0] == "made"]
        for symbol in (symbol for _, _, chain in made for symbol in chain[:-1]):
            self._inner_names[symbol.end] = f"T{len(self._inner_names) + 1}"

        def event(kind: Kind, number: int, text: Callable[[], str], facts: Callable[[], Facts]) -> Event:
            scene = partial(self._scene, turn, moment, text, self.standing())
            return Event(kind, self._rules.get(number), None, scene, facts, True, number >= 0)

        facts = Facts(_stretch(turn), [category.term] if category else ())
        explain = self._explain_reader if category else self._explain_stream
        yield event(Kind.MESSAGE, -1, partial(explain, turn), facts._replace)
        for _, number, chain in made:
            terms = [self._steps.categories[symbol.category].term for symbol in chain]
            text = f"{self._name(turn.address)} starts processes for {' '.join(map(self._symbol, chain))}."
            start, end = chain[0].start.low, chain[-1].end.high
            self._phrases += [
                Built(term, start, end)
                for term, symbol in zip(terms, chain, strict=True)
                if symbol.category != NO_CATEGORY
            ]
            made_facts = facts._replace(
                symbols=terms, progress=partial(_completion, number, start, end, terms)
            )
            yield event(Kind.REDUCE, number, partial(str, text), made_facts._replace)
        for written in _written(turn):
            entry, (left, symbol, _) = written
            state = self._steps.state(entry.state)
            is_gap = not symbol or turn.address[0] == "gg"
            kind = Kind.GAP if is_gap else Kind.TYPE_TWO if left else Kind.TYPE_ONE
            explanation = partial(self._explain_entry, turn, entry)
            yield event(kind, state.rule.number, explanation, partial(_facts, facts, state, kind, written))
        for _, number, refusal in (note for note in turn.notes if note[0] == "refused"):
            text = (
                f"{self._name(turn.address)} cannot move a rule on: {self._text.refusal(refusal, category)}."
            )
            with_clash = partial(
                facts._replace, clash=clash_of(refusal, category), failed_goal=failed_goal_of(refusal)
            )
            yield event(Kind.FAIL, number, partial(str, text), with_clash)

    def last_scene(self, text: str) -> Scene:
        picture = partial(self._picture, len(self.history.turns), True)
        return Scene(
            text,
            (0, len(self._words)),
            self._words[: 2 * MOST_MARKS],
            picture=picture,
            standing=self.standing(),
        )

    def _scene(self, turn: Turn, moment: int, explain: Callable[[], str], standing: Standing) -> Scene:
        start, end = _stretch(turn)
        first = max(0, start - MOST_MARKS)
        form = [
            word._replace(role=Role.MATCHED) if start <= at < end else word
            for at, word in enumerate(self._words[first : start + MOST_MARKS], first)
        ]
        consumed = turn.message[1] if turn.message[0] == "read" else ()
        rows = [
            Row(title, [Mark(self._entry(each), role) for each in entries[:_MOST_LISTED]])
            for title, entries, role in (
                ("Consumed", consumed, Role.MATCHED),
                ("Produced", [entry for entry, _ in _written(turn)], Role.NEW),
            )
            if entries
        ]
        return Scene(
            explain(), (start, end), form, (), rows, None, partial(self._picture, moment, False), standing
        )

    def _stream(self, place: Place) -> str:
        return self._inner_names.get(place) or f"S{place.name}"

    def _symbol(self, symbol: SymbolAt) -> str:
        return self._text.symbol(self._steps.categories[symbol.category])

    def _name(self, address: Address) -> str:
        if address[0] == "stream":
            return self._stream(address[1])
        return ("gg over " if address[0] == "gg" else "") + self._symbol(address[1])

    def _entry(self, entry: Entry) -> str:
        return self._text.identifier(self._steps.state(entry.state))

    def _explain_entry(self, turn: Turn, entry: Entry) -> str:
        return (
            f"{self._name(turn.address)} writes {self._entry(entry)} to {self._stream(turn.address[1].end)}."
        )

    def _explain_reader(self, turn: Turn) -> str:
        name, symbol = self._name(turn.address), turn.address[1]
        start, end = self._stream(symbol.start), self._stream(symbol.end)
        if turn.message[0] == "start":
            return f"{name} starts, and suspends on {start}."
        written = _written(turn)
        done = f"writes {counted(len(written), 'identifier')} to {end}" if written else "has nothing to write"
        counts = [note[1] for note in turn.notes if note[0] == "filtered"]
        filtered = [f"; prediction filtered out {counted(count, 'rule')}" for count in counts]
        ending = (
            f"{start} is closed, so it is done{''.join(filtered)}" if turn.is_last else "It suspends again"
        )
        return f"{name} wakes on {start} and {done}. {ending}."

    def _explain_stream(self, turn: Turn) -> str:
        name, kind = self._name(turn.address), turn.message[0]
        woken = sum(message[0] == "read" for _, message in turn.sent)
        if kind == "subscribe":
            answer = "which has something for it" if woken else "which has nothing for it yet"
            return f"{self._name(turn.sender)} joins the readers of {name}, {answer}."
        parts = {
            "open": f"{name} opens with begin" if kind == "open" and turn.message[-1] else f"{name} opens",
            "close": f"All is quiet, so nothing more can reach {name}",
        }
        text = parts.get(kind) or f"{name} hears from {self._name(turn.sender)}"
        closes = any(to == HOST and message[0] == "closed" for to, message in turn.sent)
        effects = ["closes"] * closes + [f"wakes {counted(woken, 'reader')}"] * bool(woken)
        return f"{text}." + f" It {' and '.join(effects)}." * bool(effects)

    def _picture(self, moment: int, is_over: bool) -> ProcessMap:
        history, length = self.history, len(self._words)
        turn = None if is_over else history.turns[moment - 1]

        def process(address: Address) -> Process:
            symbol, status = address[1], history.status(address, moment, is_over)
            has_turn = turn is not None and address == turn.address
            return Process(self._label(address), symbol.start.low, symbol.end.high, status, has_turn)

        def word(at: int) -> Process:
            ends = between_words(at), between_words(at + 1)
            return process(("symbol", SymbolAt(*ends, self._categories[at].key, int(Link.SENTENCE))))

        def stream(at: int) -> StreamState:
            last = history.last_turn(address := stream_at(between_words(at)), moment)
            size, _, is_closed = last.notes[-1][1:] if last else (0, 0, False)
            return StreamState(f"S{at}", size, is_closed, turn is not None and address == turn.address)

        latest = history.latest(_READERS, moment, _MOST_PROCESSES)
        phrases = [process(each) for each in latest if each[0] == "gg" or each[1].link != Link.SENTENCE]
        started = sum(history.started(kind, moment) for kind in _READERS)
        done = sum(history.ended(kind, moment) for kind in _READERS)
        focus = _stretch(turn)[1] if turn else length
        return ProcessMap(length, word, stream, phrases, focus, started, done, history.parallelism(moment))

    def _label(self, address: Address) -> str:
        """A stream inside a left side has no place between the words, so its processes name it."""
        symbol: SymbolAt = address[1]
        start, end = symbol.start, symbol.end
        name = "gg" if address[0] == "gg" and symbol.link == Link.SENTENCE else self._name(address)
        return (
            f"{self._stream(start)}⇒" * start.is_in_chain + name + f"⇒{self._stream(end)}" * end.is_in_chain
        )


def _stretch(turn: Turn) -> tuple[int, int]:
    subject = turn.address[1]
    return (
        (subject.low, subject.high) if turn.address[0] == "stream" else (subject.start.low, subject.end.high)
    )


def _completion(number: int, start: int, end: int, terms: list[Term]) -> list[Progress]:
    return [Progress(number, (start, None, end), None, ("rule", terms[0]), True)]


def _facts(of_turn: Facts, state: State, kind: Kind, written: Written) -> Facts:
    (entry, (left, symbol, _)), rule, bindings = written, state.rule, state.key.bindings
    assert of_turn.words
    words = (entry.origin.low, symbol.start.low if symbol else None, of_turn.words[1])
    gap = (len(state.key.runs[-1][1]), int(state.gap is not None)) if kind is Kind.GAP else None
    return of_turn._replace(
        values=values_of(rule, bindings),
        gap=gap,
        earlier=partial(values_of, rule, left.state.bindings if left else ()),
        progress=partial(progress_of, rule, bindings, words, bool(state.finished)),
    )


def _written(turn: Turn) -> list[Written]:
    return [each for _, message in turn.sent if message[0] == "write" for each in message[1]]
