"""One path of an or-parallel search. It never backtracks: at a fork, each alternative becomes a path."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from engines.core.grammar.process_network import SYNTACTIC
from engines.core.grammar.rules import Delayed, Goal, Nonterminal, Rule, Terminal
from engines.core.logic.compiler import solve
from engines.core.logic.terms import Term, conjunction, deref, indicator, make_list
from engines.core.logic.unify import identical, undo, unify
from engines.core.logic.variants import Key, term_of_key, variant_key
from engines.core.results.derivation import Application, Symbol
from engines.core.search.dotted.instances import Instance
from engines.core.search.dotted.positions import Position, positions_of
from engines.core.source import Span
from engines.sdcg.messages import ALONE, Answer, Request
from engines.sdcg.network import Network
from engines.sdcg.reductions import Record, pairs, post, record_of
from engines.top_down.phrases import rules_worth_trying


class Frame(NamedTuple):
    """A rule under way: its position, how many parts of the goal there are done, and the positions passed."""

    position: int
    start: int
    part: int = 0
    passed: tuple[int, ...] = ()


class Path(NamedTuple):
    """`terms` is the key of the request's terms, the pushed-back symbols, the dif/2 pairs and each frame's
    variables. With no frame, the request's phrase is still to be found, or else `is_found`."""

    terms: Key
    frames: tuple[Frame, ...]
    pushed: tuple[bool, ...]
    position: int
    found: int
    to_the_end: bool
    records: tuple[Record, ...] = ()
    cost: int = 0
    is_found: bool = False

    @property
    def rule_place(self) -> int | None:
        return self.frames[-1].position if self.frames else None


class Outcome(NamedTuple):
    """`need` is a path to park, with the master that it waits for and its request."""

    forks: tuple[Path, ...] = ()
    answer: Answer | None = None
    need: tuple[Path, str, Request] | None = None


class _Live(NamedTuple):
    """A path whose terms have been rebuilt. Its own `terms` is stale."""

    path: Path
    asked: Term
    pushed: tuple[Term, ...]
    instances: tuple[Instance, ...]


def first_path(request: Request) -> Path:
    _, _, pushed, difs = asked = term_of_key(request.terms)
    terms = variant_key(("", asked, pushed, difs))
    return Path(terms, (), request.pushed, request.position, request.found, request.to_the_end)


class PathFollower:
    """`note` hears of each rule finished, and of each path that is blocked."""

    def __init__(self, network: Network, note: Callable[..., None]) -> None:
        self._network, self._layout, self._note = network, network.layout, note
        self._grammar, self._words = network.task.grammar, network.task.words
        self._positions = positions_of(self._grammar)
        self._prolog = network.new_state()

    def follow(self, path: Path, answer: Answer | None) -> Outcome:
        """Go on, with the answer that the path waited for, to its next fork, request or end."""
        try:
            live: _Live | Outcome = self._thawed(path)
            assert isinstance(live, _Live)
            if answer:
                live = self._answered(live, answer)
            while isinstance(live, _Live):
                self._prolog.budget.check()
                live = self._step(live)
            return live
        finally:
            undo(self._prolog.trail, 0)

    def _step(self, live: _Live) -> _Live | Outcome:
        path = live.path
        if not path.frames:
            return self._result(live) if path.is_found else self._expand(live, live.asked[1])
        at = self._at(live)
        if at.item is None:
            return self._reduce(live, at)
        if isinstance(at.item, Terminal):
            return self._take(live, at) or self._blocked(live, live.instances[-1].term(at.item), is_word=True)
        if isinstance(at.item, Delayed):
            return _moved(live, at.next, passed=at)
        if isinstance(at.item, Goal):
            return self._goal(live, at)
        if isinstance(at.item, Nonterminal):
            return self._call(live, at)
        return self._fork(live, (_moved(live, branch) for branch in at.branches), None)

    def _at(self, live: _Live) -> Position:
        return self._positions.all[live.path.frames[-1].position]

    def _unify(self, one: Term, other: Term) -> bool:
        trail, mark = self._prolog.trail, len(self._prolog.trail)
        if unify(one, other, trail) and not any(identical(*pair) for pair in self._prolog.difs):
            return True
        undo(trail, mark)
        if self._network.listening and type(deref(one)) is tuple:
            self._note("clash", variant_key(("", one, other)))
        return False

    def _ahead(self, live: _Live) -> Symbol | None:
        path = live.path
        if path.pushed:
            return Symbol(live.pushed[0], path.pushed[0])
        return Symbol(self._words[path.position], True) if path.position < len(self._words) else None

    def _take(self, live: _Live, at: Position) -> _Live | None:
        """Match the next symbol of the input as it stands."""
        ahead, path = self._ahead(live), live.path
        assert at.item
        if not ahead or ahead.is_word != isinstance(at.item, Terminal):
            return None
        if not self._unify(live.instances[-1].term(at.item), ahead.term):
            return None
        path = path._replace(
            pushed=path.pushed[1:], position=path.position + (not path.pushed), found=path.found + 1
        )
        return _moved(live._replace(path=path, pushed=live.pushed[1:]), at.next, passed=at)

    def _call(self, live: _Live, at: Position) -> _Live | Outcome:
        """A pushed-back symbol is one alternative, and the rules are the others."""
        assert isinstance(at.item, Nonterminal)
        mark = len(self._prolog.trail)
        taken = self._take(live, at)
        forks = (self._frozen(taken),) if taken else ()
        undo(self._prolog.trail, mark)
        goal, server = live.instances[-1].term(at.item), self._layout.phrases.get(at.item.name)
        outcome = self._ask(live, goal, server) if server else self._expand(live, goal)
        if not forks:
            return outcome
        if isinstance(outcome, _Live):
            return Outcome((*forks, self._frozen(outcome)))
        return outcome._replace(forks=(*forks, *outcome.forks))

    def _expand(self, live: _Live, goal: Term) -> _Live | Outcome:
        name, path = indicator(goal := deref(goal)), live.path
        useful = self._network.useful_rules(goal, list(map(Symbol, live.pushed, path.pushed)), path.position)
        if useful is not None and not useful:
            return self._blocked(live, goal)
        if name in self._layout.alone:
            return self._ask(live, goal, ALONE)
        rules: Sequence[Rule] = self._grammar.rules_by_head.get(name, ())
        if self._network.shortcuts:
            rules = rules_worth_trying(self._grammar, name, self._ahead(live))
        rules = [rule for rule in rules if useful is None or rule in useful]
        if len(rules) == 1:
            return self._enter(live, goal, rules[0]) or self._blocked(live, goal)
        return self._fork(live, (self._enter(live, goal, rule) for rule in rules), goal)

    def _enter(self, live: _Live, goal: Term, rule: Rule) -> _Live | None:
        instance, path = Instance(rule), live.path
        if not self._unify(goal, instance.term(rule.pattern[0])):
            return None
        frames = (*path.frames, Frame(self._positions.first[rule].number, path.found))
        return live._replace(path=path._replace(frames=frames), instances=(*live.instances, instance))

    def _fork(self, live: _Live, alternatives: Iterator[_Live | None], goal: Term) -> Outcome:
        """An alternative that fails on its opening words is not worth a message."""
        forks, mark = [], len(self._prolog.trail)
        for alternative in alternatives:
            while alternative and isinstance((at := self._at(alternative)).item, Terminal):
                alternative = self._take(alternative, at)
            forks += [self._frozen(alternative)] if alternative else []
            undo(self._prolog.trail, mark)
        if forks:
            return Outcome(tuple(forks))
        return self._blocked(live, goal or live.instances[-1].term(self._at(live).rule.pattern[0]))

    def _goal(self, live: _Live, at: Position) -> _Live | Outcome:
        goal, server, site = self._parts(at)[live.path.frames[-1].part]
        goal = live.instances[-1].filled(goal)
        if server:
            return self._ask(live, goal, server, site)
        after, prolog = self._past_part(live, at), self._prolog
        forks = tuple(self._frozen(after) for _ in solve(prolog, [(goal, site)]))
        return Outcome(forks) if forks else self._blocked(live, ("{}", goal))

    def _parts(self, at: Position) -> list[tuple[Term, str | None, Span | None]]:
        """A goal's conjuncts: each one that a master serves, and each stretch between those."""
        assert at.item
        parts: list[tuple[Term, str | None, Span | None]] = []
        for server, group in groupby(
            at.item.syntax.operands(","), lambda each: self._layout.server_of(each.term)
        ):
            goals = list(group)
            if server:
                parts += [(each.term, server, each.span) for each in goals]
            else:
                parts.append((conjunction([each.term for each in goals]), None, goals[0].span))
        return parts

    def _past_part(self, live: _Live, at: Position) -> _Live:
        *outer, frame = live.path.frames
        if frame.part + 1 == len(self._parts(at)):
            return _moved(live, at.next)
        return live._replace(path=live.path._replace(frames=(*outer, frame._replace(part=frame.part + 1))))

    def _question(self, live: _Live, goal: Term, reads_input: bool) -> Term:
        return "", goal, ("", *live.pushed * reads_input), pairs(self._prolog.difs)

    def _ask(self, live: _Live, goal: Term, server: str, site: Span | None = None) -> Outcome:
        path, reads_input = live.path, server in (ALONE, *SYNTACTIC)
        terms = variant_key(self._question(live, goal, reads_input))
        to_the_end = path.to_the_end and not path.frames
        pushed, place = path.pushed * reads_input, site.plain if site else None
        request = Request((), 0, terms, pushed, path.position, path.found, to_the_end, place)
        return Outcome(need=(self._frozen(live), server, request))

    def _answered(self, live: _Live, answer: Answer) -> _Live:
        _, asked, pushed, difs = term_of_key(answer.terms)
        path, at = live.path, self._at(live) if live.path.frames else None
        path = path._replace(cost=path.cost + answer.cost)
        if at and isinstance(at.item, Goal):
            goal = live.instances[-1].filled(self._parts(at)[path.frames[-1].part][0])
            unify(self._question(live, goal, False), asked, self._prolog.trail)
            post(self._prolog, difs)
            return self._past_part(live._replace(path=path), at)
        goal = live.instances[-1].term(at.item) if at and at.item else live.asked[1]
        unify(self._question(live, goal, True), asked, self._prolog.trail)
        post(self._prolog, difs)
        path = path._replace(
            pushed=answer.pushed, position=answer.position, records=path.records + answer.records
        )
        return self._past_phrase(live._replace(path=path._replace(found=path.found + 1), pushed=pushed[1:]))

    def _past_phrase(self, live: _Live) -> _Live:
        if not live.path.frames:
            return live._replace(path=live.path._replace(is_found=True))
        return _moved(live, (at := self._at(live)).next, passed=at)

    def _reduce(self, live: _Live, at: Position) -> _Live:
        path, instance, rule = live.path, live.instances[-1], at.rule
        *outer, frame = path.frames
        items = [item for number in frame.passed if (item := self._positions.all[number].item)]
        after = [
            Symbol(instance.term(item), type(item) is Terminal) for item in items if type(item) is not Delayed
        ]
        delayed = [(instance.term(item), item.span) for item in items if type(item) is Delayed]
        step = Application(
            rule, frame.start, [Symbol(instance.term(rule.pattern[0]), False)], after, (), delayed
        )
        records = (*path.records, record_of(step, 0, self._prolog))
        if self._network.listening:
            self._note("reduced", records[-1], variant_key(("", *instance.values)))
        path = path._replace(frames=tuple(outer), found=frame.start + 1, records=records)
        return self._past_phrase(live._replace(path=path, instances=live.instances[:-1]))

    def _result(self, live: _Live) -> Outcome:
        path = live.path
        if path.to_the_end and self._ahead(live):
            self._note("left_over", path.position)
            return Outcome()
        new_difs = pairs(self._prolog.difs[len(live.asked[3]) - 1 :])
        terms = variant_key(("", live.asked, ("", *live.pushed), new_difs))
        return Outcome(answer=Answer(terms, path.pushed, path.position, path.records, path.cost))

    def _blocked(self, live: _Live, wanted: Term, is_word: bool = False) -> Outcome:
        if self._network.listening:
            shown = ("", make_list([wanted]) if is_word else wanted)
            self._note("blocked", ALONE, variant_key(shown), live.path.position, live.path.rule_place)
        return Outcome()

    def _frozen(self, live: _Live) -> Path:
        prolog, frames = self._prolog, [("", *each.values) for each in live.instances]
        terms = variant_key(("", live.asked, ("", *live.pushed), pairs(prolog.difs), *frames))
        return live.path._replace(terms=terms, cost=live.path.cost + prolog.cost[0])

    def _thawed(self, path: Path) -> _Live:
        _, asked, pushed, difs, *values = term_of_key(path.terms)
        post(self._prolog, difs)
        rules = [self._positions.all[frame.position].rule for frame in path.frames]
        instances = tuple(Instance(rule, values=each[1:]) for rule, each in zip(rules, values, strict=True))
        return _Live(path, asked, pushed[1:], instances)


def _moved(live: _Live, to: Position, passed: Position | None = None) -> _Live:
    *outer, frame = live.path.frames
    frame = Frame(to.number, frame.start, 0, (*frame.passed, passed.number) if passed else frame.passed)
    return live._replace(path=live.path._replace(frames=(*outer, frame)))
