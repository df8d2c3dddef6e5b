"""What there is to open, and which of it matches what has been typed."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from engines.core.files import TextFile, read_file
from gapide.bundled import bundled_files
from gapide.workbench.arguments import unquoted_name
from gapide.workbench.document import Document
from gapide.workbench.lessons import lesson_in
from gapide.workbench.paths import GRAMMAR_SUFFIXES, path_completions, short_path
from gapide.workbench.recent import recent_files
from gapide.workbench.recovery import RecoveryFile, abandoned_files

_MOST_RECENT = 5  # until something is typed, so that the rest stays in view


class Offer(NamedTuple):
    """A folder has no `open`."""

    name: str
    summary: str
    open: Callable[[], Document] | None
    is_bundled: bool = False


class Offers:
    def __init__(self) -> None:
        self._unsaved = [
            Offer(each.name, "Has unsaved text to recover.", partial(_home_of, each))
            for each in abandoned_files()
        ]
        self._recent = [_file(short_path(path), "Recent.") for path in recent_files()]
        self._nearby = [
            _file(name, "In this folder.") for name in path_completions("") if name.endswith(GRAMMAR_SUFFIXES)
        ]
        self._bundled = [
            Offer(name, _summary(path), partial(Document.bundled, name), is_bundled=True)
            for name, path in bundled_files().items()
        ]

    def matching(self, typed: str) -> list[Offer]:
        """An exact name comes first, then names that match, then paths, then summaries that match."""
        typed = unquoted_name(typed.strip())
        files = _distinct([*self._recent[: None if typed else _MOST_RECENT], *self._nearby])
        new = Offer("(new)", "Start from an empty file.", Document.untitled)
        known = [*self._unsaved, *files, *self._bundled, new]
        if not typed:
            return known
        words = typed.casefold().split()
        named = [each for each in known if _has_all(each.name, words)]
        described = [each for each in self._bundled if _has_all(f"{each.name} {each.summary}", words)]
        found = _distinct([*named, *_at_path(typed), *described])
        found.sort(key=lambda each: each.name != typed)
        is_new = typed.endswith(GRAMMAR_SUFFIXES) and all(each.name != typed for each in found)
        return [*found, *[_file(typed, "Start this new file.")] * is_new]


def _has_all(text: str, words: list[str]) -> bool:
    return all(word in text.casefold() for word in words)


def _distinct(offers: list[Offer]) -> list[Offer]:
    first: dict[tuple[str, bool], Offer] = {}
    for each in offers:
        first.setdefault((each.name, each.is_bundled), each)
    return list(first.values())


def _at_path(typed: str) -> list[Offer]:
    """A file of any other kind is offered once its whole name has been typed."""
    return [
        Offer(path, "A folder.", None) if path.endswith(os.sep) else _file(path, "")
        for path in path_completions(typed)
        if path == typed or path.endswith((os.sep, *GRAMMAR_SUFFIXES))
    ]


def _file(name: str, summary: str) -> Offer:
    return Offer(name, summary, lambda: Document.open(os.path.expanduser(name)))


def _home_of(left: RecoveryFile) -> Document:
    """The document that it belongs to, even if its file has gone."""
    if left.path and os.path.isfile(left.path):
        return Document.open(left.path)
    if not left.path and left.name in bundled_files():
        return Document.bundled(left.name)
    return Document(left.name, Path(left.path) if left.path else None, TextFile(""))


def _summary(path: str) -> str:
    text = read_file(path).text
    return lesson.title if (lesson := lesson_in(text)) else text.partition("\n")[0].lstrip("% ")
