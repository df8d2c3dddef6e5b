"""One path of an or-parallel search. It never backtracks: at a fork, each alternative becomes a path."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

from engines.core.grammar.process_network import SYNTACTIC
from engines.core.grammar.rules import Delayed, Gap, Goal, Nonterminal, Rule, Terminal
from engines.core.logic.compiler import solve
from engines.core.logic.terms import Term, conjunction, deref, indicator, make_list
from engines.core.logic.unify import identical, undo, unify
from engines.core.logic.variants import term_of_key, variant_key
from engines.core.results.derivation import Symbol
from engines.core.search.dotted.instances import Instance
from engines.core.search.dotted.positions import Position, positions_of
from engines.core.source import Span
from engines.sdcg import pushback
from engines.sdcg.messages import ALONE, GROWN, Answer, Request
from engines.sdcg.network import Network
from engines.sdcg.path_state import Frame, Live, Outcome, Path
from engines.sdcg.reductions import pairs, post, record_of
from engines.top_down.phrases import rules_worth_trying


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
            live: Live | Outcome = self._thawed(path)
            assert isinstance(live, Live)
            if answer:
                live = self._answered(live, answer)
            while isinstance(live, Live):
                self._prolog.budget.check()
                live = self._step(live)
            return live._replace(growth=path.growth)
        finally:
            undo(self._prolog.trail, 0)

    def _step(self, live: Live) -> Live | Outcome:
        path = live.path
        if not path.frames:
            return self._result(live) if path.is_found else self._expand(live, live.asked[1])
        at = self._at(live)
        if at.item is None:
            return self._reduce(live, at)
        if isinstance(at.item, Terminal):
            return self._word(live, at, at.item)
        if isinstance(at.item, Delayed):
            return live.moved(at.next, passed=at)
        if isinstance(at.item, Goal):
            return self._goal(live, at)
        if isinstance(at.item, Nonterminal):
            return self._call(live, at)
        if isinstance(at.item, Gap):
            return live.moved(at.next) if at.item.bracketed else self._fork(live, self._gap(live, at), None)
        branches = (self._choosing(live, number).moved(each) for number, each in enumerate(at.branches))
        return self._fork(live, branches, None)

    def _choosing(self, live: Live, choice: int) -> Live:
        return live.choosing(choice) if self._layout.numbers_choices else live

    def _at(self, live: Live) -> Position:
        return self._positions.all[live.path.frames[-1].position]

    def _unify(self, one: Term, other: Term) -> bool:
        trail, mark = self._prolog.trail, len(self._prolog.trail)
        if unify(one, other, trail) and not any(identical(*pair) for pair in self._prolog.difs):
            return True
        undo(trail, mark)
        if self._network.listening and type(deref(one)) is tuple:
            self._note("clash", variant_key(("", one, other)))
        return False

    def _take(self, live: Live, at: Position, is_beneath: bool = False) -> Live | None:
        """Match the next symbol of the input as it stands, or the word beneath a floating one."""
        ahead = pushback.ahead(live, self._words)[is_beneath]
        assert at.item
        if not ahead or ahead.is_word != isinstance(at.item, Terminal):
            return None
        if not self._unify(live.instances[-1].term(at.item), ahead.term):
            return None
        return pushback.past(live, is_beneath).moved(at.next, passed=at)

    def _word(self, live: Live, at: Position, item: Terminal) -> Live | Outcome:
        if _has_two_words_ahead(live):
            return self._fork(live, (self._take(live, at, each) for each in (False, True)), None)
        taken = self._take(live, at, pushback.floats(live))
        return taken or self._blocked(live, live.instances[-1].term(item), is_word=True)

    def _gap(self, live: Live, at: Position) -> Iterator[Live | None]:
        """Each length is an alternative. A gap that the rule has had before must hold the same again."""
        assert at.item
        rule, gap = at.rule, at.item.term
        earlier = pushback.runs_held(live, self._positions.all).get(gap)
        is_choice = all(item.term is not gap for item in rule.pattern)  # the rule makes these symbols
        for run, after in pushback.stretches(live, self._words):
            self._prolog.budget.check()
            if earlier and [each.is_word for each in run] != [each.is_word for each in earlier[0]]:
                continue
            fits = not earlier or self._unify(_terms(earlier[0]), _terms(run))
            if fits and gap in rule.observed_gaps:
                fits = self._unify(live.instances[-1].filled(gap), _terms(run))
            after = pushback.holding(self._choosing(after, len(run)) if is_choice else after, run)
            yield after.moved(at.next, passed=at) if fits else None

    def _call(self, live: Live, at: Position) -> Live | Outcome:
        """A pushed-back symbol is one alternative, and the rules are the others."""
        assert isinstance(at.item, Nonterminal)
        mark = len(self._prolog.trail)
        taken = self._take(live, at)
        forks = (self._frozen(taken),) if taken else ()
        undo(self._prolog.trail, mark)
        path, name = live.path, at.item.name
        if forks and name not in self._grammar.rules_by_head:
            return Outcome(forks)
        # Only this handler knows which phrases it is growing here, so a cycle of calls must not leave it.
        may_recur = path.growth and path.position == path.first_position and name in self._layout.grown
        goal, server = live.instances[-1].term(at.item), None if may_recur else self._layout.phrases.get(name)
        outcome = self._ask(live, goal, server) if server else self._expand(live, goal)
        if not forks:
            return outcome
        if isinstance(outcome, Live):
            return Outcome((*forks, self._frozen(outcome)))
        return outcome._replace(forks=(*forks, *outcome.forks))

    def _expand(self, live: Live, goal: Term) -> Live | Outcome:
        name, path = indicator(goal := deref(goal)), live.path
        useful = self._network.useful_rules(goal, pushback.input_at(live))
        if useful is not None and not useful:
            return self._blocked(live, goal)
        if name in self._layout.alone:
            return self._ask(live, goal, ALONE)
        rules: Sequence[Rule] = self._grammar.rules_by_head.get(name, ())
        if self._network.shortcuts:
            rules = rules_worth_trying(self._grammar, name, pushback.ahead(live, self._words))
        rules = [rule for rule in rules if useful is None or rule in useful]
        if rules and name in self._layout.grown and (path.frames or not path.growth):
            return self._ask(live, goal, GROWN)
        if len(rules) == 1:
            return self._enter(live, goal, rules[0]) or self._blocked(live, goal)
        return self._fork(live, (self._enter(live, goal, rule) for rule in rules), goal)

    def _enter(self, live: Live, goal: Term, rule: Rule) -> Live | None:
        instance, path = Instance(rule), live.path
        if not self._unify(goal, instance.term(rule.pattern[0])):
            return None
        frames = (*path.frames, Frame(self._positions.first[rule].number, path.found))
        return live._replace(path=path._replace(frames=frames), instances=(*live.instances, instance))

    def _fork(self, live: Live, alternatives: Iterator[Live | None], goal: Term) -> Outcome:
        """An alternative that fails on its opening words is not worth a message."""
        forks, mark = [], len(self._prolog.trail)
        for alternative in alternatives:
            while alternative and isinstance((at := self._at(alternative)).item, Terminal):
                if _has_two_words_ahead(alternative):
                    break
                alternative = self._take(alternative, at, pushback.floats(alternative))
            forks += [self._frozen(alternative)] if alternative else []
            undo(self._prolog.trail, mark)
        if forks:
            return Outcome(tuple(forks))
        return self._blocked(live, goal or live.instances[-1].term(self._at(live).rule.pattern[0]))

    def _goal(self, live: Live, at: Position) -> Live | Outcome:
        goal, server, site = self._parts(at)[live.path.frames[-1].part]
        goal = live.instances[-1].filled(goal)
        if server:
            return self._ask(live, goal, server, site)
        after, prolog = self._past_part(live, at), self._prolog
        solutions = enumerate(solve(prolog, [(goal, site)]), 1)
        forks = tuple(self._frozen(self._choosing(after, number)) for number, _ in solutions)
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

    def _past_part(self, live: Live, at: Position) -> Live:
        frame = live.path.frames[-1]
        if frame.part + 1 == len(self._parts(at)):
            return live.moved(at.next)
        return live.with_frame(frame._replace(part=frame.part + 1))

    def _question(self, live: Live, goal: Term, reads_input: bool) -> Term:
        return "", goal, ("", *live.pushed * reads_input), pairs(self._prolog.difs)

    def _ask(self, live: Live, goal: Term, server: str, site: Span | None = None) -> Outcome:
        path, reads_input = live.path, server in (ALONE, GROWN, *SYNTACTIC)
        terms = variant_key(self._question(live, goal, reads_input))
        to_the_end = path.to_the_end and not path.frames and server != GROWN
        pushed, place = path.pushed * reads_input, site.plain if site else None
        request = Request((), 0, terms, pushed, path.position, path.found, to_the_end, place)
        return Outcome(need=(self._frozen(live), server, request))

    def _answered(self, live: Live, answer: Answer) -> Live:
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
        path = path.with_records(answer.records)._replace(pushed=answer.pushed, position=answer.position)
        return self._past_phrase(live._replace(path=path._replace(found=path.found + 1), pushed=pushed[1:]))

    def _past_phrase(self, live: Live) -> Live:
        if not live.path.frames:
            return live._replace(path=live.path._replace(is_found=True))
        return live.moved((at := self._at(live)).next, passed=at)

    def _reduce(self, live: Live, at: Position) -> Live:
        step, rest = pushback.reduced(live, at.rule, self._positions.all)
        rest = rest._replace(path=rest.path.with_records([record_of(step, self._prolog)]))
        if self._network.listening:
            bindings = variant_key(("", *live.instances[-1].values))
            self._note("reduced", rest.path.records[-1], bindings, self._frozen(rest))
        return self._past_phrase(rest)

    def _result(self, live: Live) -> Outcome:
        path = live.path
        if path.to_the_end and pushback.ahead(live, self._words)[0]:
            self._note("left_over", path.position)
            return Outcome()
        new_difs = pairs(self._prolog.difs[len(live.asked[3]) - 1 :])
        terms = variant_key(("", live.asked, ("", *live.pushed), new_difs))
        return Outcome(answer=Answer(terms, path.pushed, path.position, path.records, path.cost))

    def _blocked(self, live: Live, wanted: Term, is_word: bool = False) -> Outcome:
        if self._network.listening:
            shown = ("", make_list([wanted]) if is_word else wanted)
            self._note("blocked", ALONE, variant_key(shown), live.path.position, live.path.rule_place)
        return Outcome()

    def _frozen(self, live: Live) -> Path:
        prolog, frames = self._prolog, [("", *each.values) for each in live.instances]
        terms = variant_key(
            ("", live.asked, ("", *live.pushed), pairs(prolog.difs), ("", *live.held), *frames)
        )
        return live.path._replace(terms=terms, cost=live.path.cost + prolog.cost[0])

    def _thawed(self, path: Path) -> Live:
        _, asked, pushed, difs, held, *values = term_of_key(path.terms)
        post(self._prolog, difs)
        rules = [self._positions.all[frame.position].rule for frame in path.frames]
        instances = tuple(Instance(rule, values=each[1:]) for rule, each in zip(rules, values, strict=True))
        return Live(path, asked, pushed[1:], held[1:], instances)


def _has_two_words_ahead(live: Live) -> bool:
    return pushback.floats(live) and live.path.pushed[0].is_word


def _terms(run: Sequence[Symbol]) -> Term:
    return make_list([each.term for each in run])
