"""Picks the runtime for a program."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from engines.core.processes.process import Program
from engines.core.processes.runtime import Runtime


@contextmanager
def running(program: Program, figures: dict[str, Any]) -> Iterator[Runtime]:
    """A listener always gets the scheduler, since real workers do not repeat themselves."""
    runtime: Runtime
    if program.task.settings.workers and not program.listening:
        from engines.core.processes.workers import Workers

        runtime = Workers(program)
    else:
        from engines.core.processes.scheduler import Scheduler

        runtime = Scheduler(program)
    try:
        yield runtime
    finally:
        runtime.close()
        figures.update(runtime.figures())
