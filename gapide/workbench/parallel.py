"""Runs tests in several processes."""

from __future__ import annotations

import os
import signal
from collections.abc import Iterator, Sequence
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from functools import cache, partial
from multiprocessing import active_children, get_context, parent_process
from threading import Thread

from engines.grammar.grammar import Grammar
from engines.run import Options
from engines.source import error_at
from gapide.workbench.loading import grammar_from_text
from gapide.workbench.testing import Case, Outcome, run_case

_texts: dict[str, str] = {}  # in a worker, each grammar by its name


def run_in_processes(
    cases: Sequence[Case], texts: dict[str, str], options: Options, jobs: int
) -> Iterator[Outcome]:
    """The outcomes in order. Each process loads the grammars from their texts."""
    others = set(active_children())
    pool = ProcessPoolExecutor(jobs, get_context("spawn"), _start_worker, (texts,))
    try:
        yield from pool.map(partial(_run, options), cases)
    except BaseException as error:  # after Ctrl-C, do not wait for the parses under way
        for worker in set(active_children()) - others:
            worker.terminate()
        if isinstance(error, BrokenProcessPool):
            raise error_at(None, "a worker process died; try again with --jobs 1") from None
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker(texts: dict[str, str]) -> None:
    _texts.update(texts)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := parent_process():
        parent.join()
        os._exit(1)


@cache
def _grammar(name: str) -> Grammar:
    return grammar_from_text(_texts[name], name)


def _run(options: Options, case: Case) -> Outcome:
    return run_case(case, _grammar(case.grammar), options)
