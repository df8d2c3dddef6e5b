"""Runs tests in several processes."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, suppress
from functools import cache
from itertools import islice
from queue import Empty, SimpleQueue

from engines.core.processes.interpreters import Inbox, Interpreter, Reports
from engines.core.source import GapideError, error_at
from engines.run import Options
from gapide.workbench.loading import grammar_from_text
from gapide.workbench.testing import Case, Outcome, failed_case, run_case

_POLL_SECONDS = 0.1  # an endless wait would not hear Ctrl-C on Windows


def run_in_processes(
    cases: Sequence[Case], texts: dict[str, str], options: Options, jobs: int
) -> Iterator[Outcome]:
    """The outcomes in order. Each process loads the grammars from their texts."""
    reports: Reports = SimpleQueue()
    workers, waiting, finished = list[Interpreter](), enumerate(cases), dict[int, Outcome]()
    with ExitStack() as stack:
        for number, first in enumerate(islice(waiting, jobs)):
            workers.append(worker := Interpreter(number, serve, reports))
            stack.callback(worker.end)
            worker.send((texts, options))
            worker.send(first)
        for wanted in range(len(cases)):
            while wanted not in finished:
                with suppress(Empty):
                    number, report = reports.get(timeout=_POLL_SECONDS)
                    if report[0] == "died":
                        how = workers[number].cause_of_death(report)
                        raise error_at(None, f"a worker process {how}; try again with --jobs 1")
                    finished[report[0]] = report[1]
                    if following := next(waiting, None):
                        workers[number].send(following)
            yield finished.pop(wanted)


def serve(inbox: Inbox, report: Callable[..., None]) -> None:
    texts, options = inbox.get()
    load = cache(lambda name: grammar_from_text(texts[name], name, options))
    while True:
        number, case = inbox.get()
        try:
            report(number, run_case(case, load(case.grammar), options))
        except GapideError as error:
            report(number, failed_case(case, error))
