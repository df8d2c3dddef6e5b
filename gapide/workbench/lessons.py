"""A lesson is a grammar with a comment that opens with `/* Lesson:`. Its tests check its exercise.

A later comment that opens with `/* Hint:` is shown only on request.
"""

import re
from typing import NamedTuple

HINT = "hint"  # the argument of the command `lesson` that asks for it

_HINT = re.compile(r"^/\* *Hint:(.*?)\*/", re.DOTALL | re.MULTILINE)
_LESSON = re.compile(r"^/\* *Lesson:([^\n]*)\n(.*?)\*/", re.DOTALL | re.MULTILINE)
_TRIAL = re.compile(r'Try "(.*?)" with ([\w-]+)((?: \w+=[\w.]+)*):')


class Trial(NamedTuple):
    """Something to step through."""

    sentence: str
    engine: str
    settings: dict[str, str]


class Lesson(NamedTuple):
    title: str
    paragraphs: list[tuple[str, Trial | None]]
    hint: str = ""

    @property
    def trials(self) -> list[Trial]:
        return [trial for _, trial in self.paragraphs if trial]


def lesson_in(text: str) -> Lesson | None:
    found = _LESSON.search(text) if "Lesson:" in text else None
    if not found:
        return None
    paragraphs = [" ".join(each.split()) for each in re.split(r"\n\s*\n", found[2]) if each.strip()]
    hint = " ".join(" ".join(_HINT.findall(text, found.end())).split())
    return Lesson(found[1].strip(), [(each, _trial(each)) for each in paragraphs], hint)


def _trial(paragraph: str) -> Trial | None:
    found = _TRIAL.match(paragraph)
    return Trial(found[1], found[2], dict(re.findall(r"(\w+)=(\S+)", found[3]))) if found else None
