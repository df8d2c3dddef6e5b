"""A whole phrase or goal, searched in one process. Each answer takes a turn, and is sent at once."""

from abc import abstractmethod
from collections.abc import Iterator

from engines.core.logic.compiler import solve
from engines.core.logic.variants import term_of_key, variant_key
from engines.core.processes.process import HOST, Address
from engines.core.results.derivation import Symbol
from engines.sdcg.messages import Answer, Request
from engines.sdcg.network import Node
from engines.sdcg.process_state import ProcessState
from engines.sdcg.reductions import pairs, post, record_of
from engines.top_down.phrases import Phrases


class Solver(Node):
    _answers: Iterator[Answer]

    def on_more(self, sender: Address) -> None:
        if answer := next(self._answers, None):
            self._found(answer)
            self.send(self.address, "more")
        else:
            self._exhausted()

    @abstractmethod
    def _found(self, answer: Answer) -> None: ...

    @abstractmethod
    def _exhausted(self) -> None: ...

    def _phrases(self, request: Request, prolog: ProcessState) -> Iterator[Answer]:
        """As the single-processor parser finds them."""
        task = self.network.task
        search = Phrases(
            task._replace(settings=task.settings._replace(shortcuts=self.network.shortcuts)), prolog, False
        )
        _, goal, pushed, difs = asked = term_of_key(request.terms)
        post(prolog, difs)
        symbols = [Symbol(term, is_word) for term, is_word in zip(pushed[1:], request.pushed, strict=True)]
        for steps, left_over, position in search.find(goal, symbols, request.position, request.to_the_end):
            terms = ("", asked, ("", *[each.term for each in left_over]), pairs(prolog.difs[len(difs) - 1 :]))
            records = tuple(record_of(step, request.found, prolog) for step in reversed(steps))
            for record in records if self.network.listening else ():
                self.note("reduced", record, ())
            are_words = tuple(each.is_word for each in left_over)
            yield Answer(variant_key(terms), are_words, position, records, prolog.cost[0])
        if doubts := search.plain_doubts():
            self.send(HOST, "doubts", doubts, search.gave_up)

    def _solutions(self, request: Request, prolog: ProcessState) -> Iterator[Answer]:
        _, goal, _, difs = asked = term_of_key(request.terms)
        post(prolog, difs)
        for _ in solve(prolog, [(goal, self.network.task.grammar.span_of(request.site))]):
            yield Answer(
                variant_key(("", asked, ("",), pairs(prolog.difs[len(difs) - 1 :]))), cost=prolog.cost[0]
            )
