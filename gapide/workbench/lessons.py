"""A lesson is a grammar with a comment that opens with `/* Lesson:`. Its tests check its exercise."""

import re
from typing import NamedTuple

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

    @property
    def trials(self) -> list[Trial]:
        return [trial for _, trial in self.paragraphs if trial]


def lesson_in(text: str) -> Lesson | None:
    found = _LESSON.search(text) if "Lesson:" in text else None
    if not found:
        return None
    paragraphs = [" ".join(each.split()) for each in re.split(r"\n\s*\n", found[2]) if each.strip()]
    return Lesson(found[1].strip(), [(each, _trial(each)) for each in paragraphs])


def _trial(paragraph: str) -> Trial | None:
    found = _TRIAL.match(paragraph)
    return Trial(found[1], found[2], dict(re.findall(r"(\w+)=(\S+)", found[3]))) if found else None
