"""Keeps a copy of unsaved text, so that it outlives a program that is killed.

Each running program holds a lock beside its copy. A copy whose lock is free was left behind.
"""

import json
import os
import uuid
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock, Timeout

from gapide.safe_writing import write_safely
from gapide.user_folders import state_folder
from gapide.workbench.document import Document

RECOVERY_FORMAT = 1


class RecoveryFile(NamedTuple):
    """`path` is that of the grammar's file, if it had one."""

    file: Path
    name: str
    path: str | None
    text: str
    base: str | None = None

    def warning_for(self, document: Document) -> str:
        return " The file has changed since." * (self.base not in (None, document.base))

    def belongs_to(self, document: Document) -> bool:
        return self.path == _path_of(document) and (self.path is not None or self.name == document.name)

    def discard(self) -> None:
        for file in (self.file, self.file.with_suffix(".lock")):
            with suppress(OSError):
                file.unlink()


class Recovery:
    def __init__(self) -> None:
        self._file = state_folder() / "recovery" / f"{uuid.uuid4().hex}.json"
        self._lock = FileLock(self._file.with_suffix(".lock"), thread_local=False)
        self._written: tuple[str, str] | None = None

    def update(self, document: Document) -> bool:
        """Whether the text is safe: saved, or copied."""
        if not document.is_modified:
            self.forget()
        elif self._written != (document.name, document.text):
            record = {
                "format": RECOVERY_FORMAT,
                "name": document.name,
                "path": _path_of(document),
                "text": document.text,
                "base": document.base,
            }
            try:
                self._file.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
                if not self._lock.is_locked:
                    self._lock.acquire(timeout=0)
                write_safely(self._file, json.dumps(record).encode())
            except OSError:
                return False
            self._written = (document.name, document.text)
        return True

    def release(self) -> None:
        """Leave the copy, if there is one, for the next program to find."""
        self._lock.release()

    def forget(self) -> None:
        if self._lock.is_locked:
            self._lock.release()
            RecoveryFile(self._file, "", None, "").discard()
        self._written = None


def abandoned_files() -> list[RecoveryFile]:
    """The newest first. A file that cannot be understood is left alone."""
    found = []
    for file in (state_folder() / "recovery").glob("*.json"):
        with (
            suppress(Timeout, OSError, ValueError, KeyError, TypeError),
            FileLock(file.with_suffix(".lock"), timeout=0),
        ):
            record = json.loads(file.read_bytes())
            if isinstance(record["name"], str) and isinstance(record["text"], str):
                found.append(
                    (
                        file.stat().st_mtime,
                        RecoveryFile(
                            file, record["name"], record["path"], record["text"], record.get("base")
                        ),
                    )
                )
    return [left for _, left in sorted(found, key=lambda each: -each[0])]


def _path_of(document: Document) -> str | None:
    return os.path.realpath(document.path) if document.path else None
