"""The open rules and the partial tree of a turn's path, inside the paths whose requests it serves."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Item
from engines.core.logic.terms import Term
from engines.core.logic.variants import term_of_key
from engines.core.processes.process import Address
from engines.core.processes.runtime import Turn
from engines.core.search.dotted.instances import Instance
from engines.core.search.dotted.positions import Position, positions_of
from engines.core.search.events import Progress
from engines.core.search.standing import Growth, Level, Sprout, Standing, leaf, rule_level, wanted
from engines.sdcg.messages import Answer, Request
from engines.sdcg.path_state import Outcome, Path
from engines.sdcg.reductions import Lift, Record, is_word_made


class Nest(NamedTuple):
    """A path, and the one that waits for it."""

    path: Path
    outer: Nest | None


class Branch(NamedTuple):
    """`earlier` is the innermost path before the turn. `finished` are rules that no path has taken in yet."""

    nest: Nest | None
    finished: Sequence[Record] = ()
    earlier: Path | None = None


class _Open(NamedTuple):
    at: Position
    start: int
    instance: Instance


class Branches:
    """It must hear of every turn."""

    def __init__(self, grammar: Grammar, words: Sequence[Term]) -> None:
        self._grammar, self._words, self._positions = grammar, words, positions_of(grammar).all
        self._askers: dict[tuple[Address, int], Nest] = {}
        self._served: dict[Address, Nest | None] = {}
        self._requests_made = Counter[Address]()

    def of(self, turn: Turn) -> Branch:
        address, (kind, *contents) = turn.address, turn.message
        last = contents[-1] if contents else None
        for request in (last, *(note[1] for note in turn.notes if note[0] == "serving")):
            if isinstance(request, Request):
                self._served[address] = self._askers.get((request.client, request.number))
        if kind in ("answer", "finished"):
            asker = (contents[0], contents[1]) if address[0] == "master" else (address, contents[0])
            return Branch(self._askers.get(asker), last.records if isinstance(last, Answer) else ())
        if kind == "follow":
            outcome = turn.sent[-1][1][1]
            return _after(outcome, contents[0], self._outer(turn.sender, outcome))
        if not isinstance(last, Outcome):
            return Branch(self._served.get(address))
        outer = self._outer(address, last)
        if last.need:
            self._requests_made[address] += 1
            self._askers[address, self._requests_made[address]] = Nest(last.need[0], outer)
        return _after(last, None, outer)

    def at_reductions(self, turn: Turn) -> Iterator[Branch]:
        """As the turn stood when it finished each of its rules."""
        notes = [note for note in turn.notes if note[0] == "reduced"]
        for count, (*_, path) in enumerate(notes, 1):
            if path:
                outer = self._outer(turn.sender, turn.sent[-1][1][1])
                yield Branch(Nest(path._replace(records=()), outer), path.records)
            else:
                yield Branch(self._served.get(turn.address), [note[1] for note in notes[:count]])

    def _outer(self, handler: Address, outcome: Outcome) -> Nest | None:
        return self._askers[handler, outcome.growth] if outcome.growth else self._served.get(handler)

    def standing(self, branch: Branch) -> Standing:
        return Standing(lambda: self._levels(branch), lambda: self._trees(branch))

    def progress(self, branch: Branch) -> list[Progress]:
        opened = [
            Progress(at.rule.number, None, start, instance.filled(at.rule.terms))
            for at, start, instance in self._open_rules(branch.nest)
        ]
        return opened + [
            Progress(each.rule, None, each.position, ("rule", *term_of_key(each.terms)[2][1:2]))
            for each in _history(branch)
            if isinstance(each, Record)
        ]

    def _open_rules(self, nest: Nest | None) -> Iterator[_Open]:
        """Innermost first."""
        while nest:
            path, nest = nest
            for frame, values in zip(path.frames[::-1], term_of_key(path.terms)[:4:-1], strict=True):
                at = self._positions[frame.position]
                yield _Open(at, frame.start, Instance(at.rule, values=values[1:]))

    def _levels(self, branch: Branch) -> Iterator[Level]:
        before = self._open_rules(Nest(branch.earlier, None)) if branch.earlier else ()
        earlier = {(each.at.rule, each.start): each.instance.values for each in before}
        own = len(branch.nest.path.frames) if branch.nest and branch.earlier else 0
        for number, (at, start, instance) in enumerate(self._open_rules(branch.nest)):
            written = at.rule.variables
            was = (
                dict(zip(written, earlier.get((at.rule, start), ()), strict=False)) if number < own else None
            )
            yield rule_level(
                at.rule,
                at.item.span if at.item else None,
                dict(zip(written, instance.values, strict=True)),
                was,
            )

    def _trees(self, branch: Branch) -> list[Sprout]:
        form, end = [leaf(word, True) for word in self._words], branch.nest.path.found if branch.nest else 0
        for record in _history(branch):
            for lift in record.lifts if isinstance(record, Record) else [record]:
                lift.apply(form)
            if isinstance(record, Lift):
                continue
            _, taken, made, *_ = term_of_key(record.terms)
            children = form[record.position : record.position + len(taken) - 1]
            left = [
                children[at] if at >= 0 else leaf(term, is_word_made(at))
                for at, term in zip(record.left, made[1:], strict=True)
            ]
            own = [each for at, each in enumerate(children) if at not in record.left]
            is_last = bool(branch.finished) and record is branch.finished[-1]
            left[0] = Sprout(made[1], Growth.FOUND, own, is_last)
            form[record.position : record.position + len(children)] = left
        end = branch.finished[-1].position + 1 if branch.finished else end
        inner, is_current = list[Sprout](), not branch.finished
        for at, start, instance in self._open_rules(branch.nest):
            is_under_way = bool(inner) or not is_current
            to_come = wanted(_items_from(at.next if is_under_way and at.item else at), instance.filled)
            children = [*form[start:end], *inner, *to_come]
            inner = [Sprout(instance.term(at.rule.pattern[0]), Growth.OPEN, children, is_current)]
            end, is_current = start, False
        return [*form[:end], *inner]


def _after(outcome: Outcome, earlier: Path | None, outer: Nest | None) -> Branch:
    if outcome.answer and not outcome.need:
        return Branch(outer, outcome.answer.records)
    path = outcome.need[0] if outcome.need else outcome.forks[0] if outcome.forks else earlier
    return Branch(Nest(path, outer) if path else outer, (), earlier)


def _history(branch: Branch) -> list[Record | Lift]:
    records, nest = list[Record | Lift](branch.finished), branch.nest
    while nest:
        records[:0], nest = (*nest.path.records, *nest.path.lifts), nest.outer
    return records


def _items_from(at: Position) -> Iterator[Item]:
    while at.item and not at.branches:
        yield at.item
        at = at.next
