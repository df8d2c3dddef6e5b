"""Fresh Python interpreters that exchange pickled values with their host.

Unlike multiprocessing's spawn, this neither imports the caller's main module again, nor looks for modules in
the current folder, nor leaves a resource tracker running.
"""

import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from queue import SimpleQueue
from threading import Thread
from traceback import format_exc
from typing import Any, BinaryIO, TypeAlias

import engines
from engines.core.source import error_at

Inbox: TypeAlias = SimpleQueue[Any]
Reports: TypeAlias = SimpleQueue[tuple[int, Any]]
Job: TypeAlias = Callable[[Inbox, Callable[..., None]], None]
_START = f"import sys; sys.path[:] = sys.argv[3:]; from {__name__} import serve; serve(*sys.argv[1:3])"


class Interpreter:
    """Runs `job(inbox, report)`. What it reports arrives in `reports` under its number, and last `("died",)`.

    A thread reads from it and another writes to it, so a stuck worker never holds up the host.
    """

    def __init__(self, number: int, job: Job, reports: Reports) -> None:
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START, job.__module__, job.__name__, *_import_path()],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env={name: value for name, value in os.environ.items() if name != "PYTHONPATH"},
                start_new_session=True,
            )
        except OSError as error:
            raise error_at(None, f"cannot start a worker process: {error.strerror}") from None
        self._outbox: SimpleQueue[bytes] = SimpleQueue()
        self._threads = [
            Thread(target=self._write, daemon=True),
            Thread(target=self._read, args=(number, reports), daemon=True),
        ]
        for thread in self._threads:
            thread.start()

    def send(self, value: object) -> None:
        self.send_pickled(pickle.dumps(value))

    def send_pickled(self, data: bytes) -> None:
        self._outbox.put(data)

    def cause_of_death(self, last_report: tuple[Any, ...]) -> str:
        """A bug of ours in the worker becomes one in the host."""
        if last_report[1:]:
            raise RuntimeError(f"a worker failed:\n{last_report[1]}")
        code = self._process.wait()
        return f"was killed by signal {-code}" if code < 0 else f"ended with exit code {code}"

    def end(self) -> None:
        self._process.kill()
        self._process.wait()
        self._outbox.put(b"")
        for thread in self._threads:
            thread.join()

    def _write(self) -> None:
        assert self._process.stdin
        with suppress(OSError), self._process.stdin as stream:
            while data := self._outbox.get():
                stream.write(data)
                stream.flush()

    def _read(self, number: int, reports: Reports) -> None:
        assert self._process.stdout
        with suppress(EOFError, OSError, pickle.UnpicklingError), self._process.stdout as stream:
            while True:
                reports.put((number, pickle.load(stream)))
        reports.put((number, ("died",)))


def _import_path() -> list[str]:
    """The host's, without the current folder. If gapide itself lies there, that comes last."""
    here, home = os.path.realpath(os.curdir), os.path.dirname(os.path.realpath(engines.__path__[0]))
    return [each for each in sys.path if os.path.realpath(each) != here] + [home]


def serve(module: str, job: str) -> None:
    """What an interpreter runs."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the host decides what Ctrl-C means
    inbox: Inbox = SimpleQueue()
    function = getattr(import_module(module), job)
    Thread(target=_listen, args=(sys.stdin.buffer, inbox), daemon=True).start()
    try:
        function(inbox, _report)
    except Exception:
        _report("died", format_exc())
    os._exit(0)  # the listening thread holds standard input, so an orderly exit would abort


def _report(*report: Any) -> None:
    try:
        sys.stdout.buffer.write(pickle.dumps(report))
        sys.stdout.buffer.flush()
    except OSError:
        os._exit(0)


def _listen(stream: BinaryIO, inbox: Inbox) -> None:
    """When the host goes, so does the worker, even from the middle of a goal."""
    try:
        while True:
            inbox.put(pickle.load(stream))
    finally:
        os._exit(0)
