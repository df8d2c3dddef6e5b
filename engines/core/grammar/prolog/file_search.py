"""The other files that a grammar loads. Only grammar files are read, so a student's is safe to open."""

import os
import re

from engines.core.files import MAX_FILE_BYTES, encoding_warnings, read_file, stamp
from engines.core.logic.syntax import Syntax
from engines.core.logic.terms import String
from engines.core.source import Diagnostic, GapideError, Source, error_at
from engines.core.wording import listing

SUFFIXES = (".pl", ".gg", ".xg", ".dcg", ".pro", ".prolog")
_DOUBTFUL_SUFFIXES = ("", ".txt")
_MOST_FILES = 1000


class FileSearch:
    def __init__(self, main: Source, warnings: list[Diagnostic]) -> None:
        self._folder = os.path.realpath(os.path.dirname(main.name))
        self._bundle = main.bundle
        self._bundled: set[str] = set()
        self._warnings = warnings
        self._files, self._size = 0, len(main.text)
        self._drafts, self._stamps = main.others
        self.sources = {main.name: main}

    def find(self, written: Syntax) -> str:
        """From the folder of the file that names it, or of the main file, or of the bundled grammars."""
        assert written.source
        name = _path_of(written)
        folders = dict.fromkeys(
            os.path.dirname(each) for each in (written.source.path, next(iter(self.sources)))
        )
        stems = [os.path.normpath(os.path.join(folder, name)) for folder in folders]
        for path in (stem + suffix for stem in stems for suffix in (*SUFFIXES, "")):
            self._stamps.setdefault(path, stamp(path))
            if os.path.isfile(path):
                return self._allowed(path, written)
        if self._bundle and re.fullmatch(r"\w+/\w+\.\w+", name):
            self._bundled.add(path := os.path.join(self._bundle, *name.split("/")))
            if os.path.isfile(path):
                return self._allowed(path, written)
        raise error_at(written.span, f"there is no file {name}")

    def _allowed(self, path: str, written: Syntax) -> str:
        real = os.path.realpath(path)
        suffix = os.path.splitext(real)[1].lower()
        is_near = (
            real.startswith(os.path.join(self._folder, "")) and f"{os.sep}." not in real[len(self._folder) :]
        )
        if suffix in SUFFIXES or (is_near and suffix in _DOUBTFUL_SUFFIXES):
            return path
        raise error_at(
            written.span, f"{path} is not a grammar file, whose name ends in {listing(SUFFIXES, 'or')}"
        )

    def read(self, path: str, written: Syntax) -> Source:
        self._files += 1
        if self._files > _MOST_FILES:
            raise error_at(written.span, f"this is over the limit of {_MOST_FILES:,} files for a grammar")
        try:
            file = read_file(path)
        except GapideError as error:
            raise error_at(written.span, error.diagnostics[0].message) from None
        if self._size + len(file.text) > MAX_FILE_BYTES:
            raise error_at(written.span, "this is over the limit of 64 MB for a grammar's files")
        self._size += len(file.text)
        self._warnings += encoding_warnings(file, path)
        name = os.path.relpath(path, self._bundle) if path in self._bundled else path
        source = self.sources.setdefault(
            name, Source(name, self._drafts.get(name, file.text), is_consulted=True)
        )
        source.path = path
        return source


def _path_of(written: Syntax) -> str:
    """A path may be written without quotes, as in lexicon/nouns."""
    parts, rest = [], written
    while rest.has_form("/", 2):
        parts.append(rest[2])
        rest = rest[1]
    if any(each.text is None and type(each.term) not in (str, String) for each in (rest, *parts)):
        raise error_at(written.span, "a file is named by an atom, as in :- consult(lexicon).")
    return "/".join(each.text or each.term for each in (rest, *reversed(parts)))
