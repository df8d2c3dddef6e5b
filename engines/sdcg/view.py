"""Each turn of SDCG explained."""

from collections.abc import Callable, Iterator
from functools import partial

from engines.core.grammar.process_network import SEMANTIC
from engines.core.grammar.rules import Goal, Rule
from engines.core.logic.operators import ARGUMENT_PRIORITY
from engines.core.logic.terms import Term, is_compound
from engines.core.logic.variants import Key, term_of_key
from engines.core.logic.writer import Writer
from engines.core.processes.process import Message
from engines.core.processes.runtime import Turn
from engines.core.search.dotted.instances import Instance
from engines.core.search.dotted.positions import positions_of
from engines.core.search.events import Event, Facts, Kind, Progress, Scene
from engines.core.search.marks import MOST_MARKS, Mark, Role
from engines.core.search.standing import Standing
from engines.core.wording import counted
from engines.sdcg.masters import MASTER_CLASSES
from engines.sdcg.messages import GROWN, SHEEP, Answer, Request, master, name_of
from engines.sdcg.network import Network
from engines.sdcg.path_state import Outcome
from engines.sdcg.picture import Traffic, Wording
from engines.sdcg.reductions import Record
from engines.sdcg.standing import Branch, Branches


class SdcgView:
    def __init__(self, network: Network) -> None:
        self._network, self._grammar = network, network.task.grammar
        self._positions = positions_of(self._grammar).all
        self._words = [Mark(f"[{self._write(word)}]") for word in network.task.words]
        self._turns = 0
        wording = Wording(self._label, self._reason, lambda at: self._words[at].text[1:-1])
        self._traffic = Traffic(network, wording)
        self._hops = 0
        self._branches, self._branch = Branches(self._grammar, network.task.words), Branch(None)
        self._answer_heard = Branch(None)

    def standing(self) -> Standing:
        return self._branches.standing(self._branch)._replace(levels=None)

    def hear(self, answer: Answer) -> None:
        self._answer_heard = Branch(None, answer.records)

    def events(self, turn: Turn) -> Iterator[Event]:
        """Each rule that a turn finishes, then the turn itself."""
        self._turns += 1
        self._hops += self._network.hops(turn.sender, turn.address)
        self._traffic.record(turn, self._turns)
        kind, rule = self._kind_and_rule(turn)
        scene, branch = partial(self._scene, turn, self._turns, self._hops), self._branches.of(turn)
        reduced = [note[1:3] for note in turn.notes if note[0] == "reduced"]
        for (record, bindings), then in zip(reduced, self._branches.at_reductions(turn), strict=True):
            used = self._grammar.rules_by_number[record.rule]
            found = partial(self._finding_scene, scene, turn, record, then)
            facts = partial(self._finding_facts, turn, used, record, bindings, then)
            yield Event(Kind.REDUCE, used, None, found, facts, lasts=True, begins=True)
            branch = branch if turn.message[0] == "follow" else then
        self._branch = branch
        facts = partial(self._facts, turn, kind, self._branch)
        event = Event(kind, rule, None, partial(scene, self._branch), facts, True, rule is not None)
        event.is_set_up = self._is_set_up(turn)
        yield event

    def _is_set_up(self, turn: Turn) -> bool:
        """Whether it follows from the dictionary master's reading the sentence, which stands for them all."""
        kind = turn.message[0]
        if kind == "cache":
            return turn.address[0] == "master" or turn.sender[1] in SEMANTIC
        if kind not in ("look_up", "entries") or turn.sender[1] in SEMANTIC:
            return False
        number: int = turn.message[1]  # the first look-ups are one for each semantic master
        return number <= sum(name in SEMANTIC for name in self._network.layout.masters)

    def _finding_scene(
        self, scene: Callable[[Branch], Scene], turn: Turn, record: Record, branch: Branch
    ) -> Scene:
        text = f"{name_of(turn.address)} finds {self._write(term_of_key(record.terms)[2][1])}."
        return scene(branch)._replace(text=text[0].upper() + text[1:])

    def _finding_facts(self, turn: Turn, rule: Rule, record: Record, bindings: Key, branch: Branch) -> Facts:
        def progress() -> list[Progress]:
            *others, own = self._branches.progress(branch)
            return [*others, own._replace(is_complete=True)]

        values = dict(zip(rule.variables, Instance(rule, bindings).values, strict=True))
        return Facts((_position(turn),) * 2, term_of_key(record.terms)[2][1:2], values, progress=progress)

    def _facts(self, turn: Turn, kind: Kind, branch: Branch) -> Facts:
        notes = {note[0]: note for note in turn.notes}
        symbols = [term_of_key(each.terms)[1] for each in turn.message if isinstance(each, Request)]
        symbols += [term_of_key(each.terms)[1][1] for each in turn.message if isinstance(each, Answer)]
        symbols += [term_of_key(notes["blocked"][2])[1]] if "blocked" in notes else []
        clash = term_of_key(notes["clash"][1])[1:] if "clash" in notes and kind is Kind.FAIL else None
        facts = Facts((_position(turn),) * 2, symbols, None, clash)
        if "blocked" in notes and (place := notes["blocked"][4]) is not None:
            item, goal = self._positions[place].item, symbols[-1]
            goal = goal[1] if is_compound(goal, "{}", 1) else goal
            return facts._replace(failed_goal=(item, goal) if type(item) is Goal else None)
        is_telling = kind is Kind.TRY or turn.message[0] in ("request", "answer", "search", "more")
        return facts._replace(progress=partial(self._branches.progress, branch)) if is_telling else facts

    def scene_of_deadlock(self, ring: str) -> Scene:
        return self.scene_of_host(f"Deadlock: {ring}.", self._traffic.closing_request())

    def scene_of_host(self, text: str, closing: str = "") -> Scene:
        picture = partial(self._traffic.picture, self._turns, self._hops, None, closing)
        return Scene(
            text,
            (0, len(self._words)),
            self._words[: 2 * MOST_MARKS],
            picture=picture,
            standing=self._branches.standing(self._answer_heard),
        )

    def _kind_and_rule(self, turn: Turn) -> tuple[Kind, Rule | None]:
        notes = {note[0]: note for note in turn.notes}
        if "blocked" in notes or "left_over" in notes:
            place = notes["blocked"][4] if "blocked" in notes else None
            return Kind.FAIL, None if place is None else self._positions[place].rule
        outcome = next((what[1] for _, what in turn.sent if what[0] == "outcome"), None)
        if outcome:
            path = outcome.need[0] if outcome.need else outcome.forks[0] if outcome.forks else None
            return Kind.TRY, self._positions[path.rule_place].rule if path and path.frames else None
        return Kind.MESSAGE, None

    def _scene(self, turn: Turn, moment: int, hops: int, branch: Branch) -> Scene:
        at = _position(turn)
        first = max(0, at - MOST_MARKS)
        form = [
            word._replace(role=Role.MATCHED) if number < at else word
            for number, word in enumerate(self._words[first : at + MOST_MARKS], first)
        ]
        text = self._explain(turn)
        picture = partial(self._traffic.picture, moment, hops, turn.address)
        return Scene(
            text[0].upper() + text[1:],
            (0, at),
            form,
            picture=picture,
            standing=self._branches.standing(branch),
        )

    def _write(self, term: Term) -> str:
        return Writer(self._grammar.program.operators, most_parts=20).write(term, ARGUMENT_PRIORITY)

    def _goal(self, terms: Key) -> str:
        return self._write(term_of_key(terms)[1])

    def _answer(self, answer: Answer) -> str:
        return self._write(term_of_key(answer.terms)[1][1]) + f" at cost {answer.cost}" * bool(answer.cost)

    def _place(self, position: int) -> str:
        return f"at {self._words[position].text}" if position < len(self._words) else "at the end"

    def _label(self, message: Message) -> str:
        kind, last = message[0], message[-1]
        if isinstance(last, Request):
            return f"{self._goal(last.terms)}?"
        if isinstance(last, Answer):
            return self._answer(last)
        if kind == "cache":
            return f"a cache of {counted(len(last), 'item')}"
        return {"finished": "no more", "look_up": "a look-up"}.get(kind) or str(kind)

    def _reason(self, note: Message) -> str:
        """By the paper's numbers. A refusal by the adjective-noun master leaves no noun phrase to be had."""
        if note[0] == "left_over":
            return f"reason 1: the sentence ends too early, {self._place(note[1])}"
        _, server, terms, position, _ = note
        if server in SEMANTIC:
            refuser = MASTER_CLASSES[server]
            return f"reason {refuser.blocking_reason}: {refuser.abbreviation} refuses {self._goal(terms)}"
        goal = self._goal(terms).replace("[_A]", "word")
        return (
            f"reason 1: {goal} fails" if goal[:1] == "{" else f"reason 1: no {goal} {self._place(position)}"
        )

    def _explain(self, turn: Turn) -> str:
        who, (kind, *contents) = name_of(turn.address), turn.message
        reasons = [self._reason(note) for note in turn.notes if note[0] in ("blocked", "left_over")]
        blocked = [f" A path is blocked, for {reason}." for reason in reasons]
        if kind == "follow":
            return f"{who} follows a path{self._outcome(turn.sent[-1][1][1])}.{''.join(blocked)}"
        heard = {
            "request": "is asked for {}", "serve": "takes {}", "answer": "gets {}", "cache": "gets {}",
            "search": "searches alone for {}", "finished": "hears that a request has no more answers",
            "outcome": "hears from a child", "more": "goes on", "sentence": "reads the sentence",
            "look_up": "gets a look-up", "entries": "gets entries from one shard",
        }.get(kind) or f"hears that handler {turn.sender[-1] + 1} is {contents[0]}"  # fmt: skip
        because = "".join(f", since {note[1]}" for note in turn.notes if note[0] == "alone")
        heard = heard.format(self._label(turn.message).rstrip("?"))
        return f"{who} {heard}{because}.{self._effects(turn)}{''.join(blocked)}"

    def _outcome(self, outcome: Outcome) -> str:
        if outcome.need:
            _, server, request = outcome.need
            needs = f", which needs {self._goal(request.terms)}"
            if server == GROWN:
                return f"{needs}, a left-recursive phrase"
            return f"{needs} from {name_of(master(server))}" if server else needs
        if outcome.answer:
            return f", and finds {self._answer(outcome.answer)}"
        return f", which forks into {len(outcome.forks)}" if outcome.forks[1:] else ""

    def _effects(self, turn: Turn) -> str:
        effects = [f"forms {note[1]} pairs of senses" for note in turn.notes if note[0] == "pairs"]
        effects += [
            f"is growing {self._goal(note[1])} here already, so the path goes on from each one that is found"
            for note in turn.notes
            if note[0] == "recurs"
        ]
        for to, (kind, *contents) in turn.sent:
            if to == SHEEP and kind == "serve":
                effects.append("hands a recursive request to the black sheep, as every handler is waiting")
            elif kind == "serve":
                effects.append(f"gives a request to handler {to[2] + 1}")
            elif kind == "request":
                effects.append(f"asks {name_of(to)}")
            elif kind == "answer":
                is_new = turn.message[0] in ("more", "serve", "search", "cache")
                effects.append(f"finds {self._answer(contents[-1])}" if is_new else "passes an answer back")
            elif kind in ("follow", "search"):
                effects.append("sets a child to work")
            elif kind == "status":
                effects.append(f"is {contents[0]} now")
            elif kind == "finished" and turn.message[0] != "finished":
                effects.append("has no more answers")
        if turn.message[0] == "request" and not effects:
            effects.append("queues it")
        return f" It {', and '.join(dict.fromkeys(effects))}." if effects else ""


def _position(turn: Turn) -> int:
    positions = [each.position for each in turn.message if hasattr(each, "position")]
    return max(positions, default=0)
