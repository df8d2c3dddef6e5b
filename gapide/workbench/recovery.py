"""Keeps a copy of unsaved text, so that it outlives a program that is killed.

Each running program holds a lock beside its copy. A copy whose lock is free was left behind.
"""

from __future__ import annotations

import json
import os
import uuid
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock, Timeout

from gapide.bundled import data_folder
from gapide.safe_writing import write_safely
from gapide.user_folders import state_folder
from gapide.workbench.document import Document, digest

RECOVERY_FORMAT = 1


class Draft(NamedTuple):
    """The unsaved text of another of a grammar's files. `path` leads there from the main file's folder."""

    name: str
    path: str | None
    text: str
    base: str

    def document_in(self, main: Document) -> Document:

        if self.path is None:
            return main.part(self.name, os.path.join(data_folder("grammars"), self.name))
        name = os.path.normpath(os.path.join(os.path.dirname(main.name), self.path))
        return main.part(name, name)


class RecoveryFile(NamedTuple):
    """`path` is that of the grammar's main file, if it had one."""

    file: Path
    name: str
    path: str | None
    text: str
    base: str | None = None
    parts: Sequence[Draft] = ()

    def changes_to(self, main: Document) -> list[tuple[Document, str, str | None]]:
        """Each document that it has another text for, with that text and its base."""
        is_only_for_parts = self.parts and digest(self.text) == self.base
        own = [] if is_only_for_parts else [(main, self.text, self.base)]
        texts = [*own, *((each.document_in(main), each.text, each.base) for each in self.parts)]
        return [(document, text, base) for document, text, base in texts if text != document.text]

    def warning_for(self, main: Document) -> str:
        has_changed = any(base not in (None, document.base) for document, _, base in self.changes_to(main))
        return f" {'A' if self.parts else 'The'} file has changed since." * has_changed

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
        self._written: tuple[str, str, dict[str, str]] | None = None

    def update(self, document: Document) -> bool:
        """Whether the text is safe: saved, or copied."""
        texts = (document.name, document.text, document.drafts)
        if not document.unsaved:
            self.forget()
        elif self._written != texts:
            record = {
                "format": RECOVERY_FORMAT,
                "name": document.name,
                "path": _path_of(document),
                "text": document.text,
                "base": document.base,
                "parts": [_draft(each, document)._asdict() for each in document.parts if each.is_modified],
            }
            try:
                self._file.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
                if not self._lock.is_locked:
                    self._lock.acquire(timeout=0)
                write_safely(self._file, json.dumps(record).encode())
            except OSError:
                return False
            self._written = texts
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
            suppress(Timeout, OSError, ValueError, KeyError, TypeError, AttributeError),
            FileLock(file.with_suffix(".lock"), timeout=0),
        ):
            record = json.loads(file.read_bytes())
            parts = [Draft(**each) for each in record.get("parts", ())]
            texts = [
                record["name"],
                record["text"],
                *(text for each in parts for text in (each.name, each.text)),
            ]
            if all(isinstance(each, str) for each in texts):
                left = RecoveryFile(
                    file, record["name"], record["path"], record["text"], record.get("base"), parts
                )
                found.append((file.stat().st_mtime, left))
    return [left for _, left in sorted(found, key=lambda each: -each[0])]


def _draft(part: Document, main: Document) -> Draft:
    path = os.path.relpath(part.path, os.path.dirname(main.name) or ".") if part.path else None
    return Draft(part.name, path, part.text, part.base)


def _path_of(document: Document) -> str | None:
    return os.path.realpath(document.path) if document.path else None
