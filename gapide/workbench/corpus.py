"""Files of sentences."""

import re
from collections.abc import Sequence

from engines.core.files import TextFile
from engines.core.grammar.grammar import Grammar
from engines.core.source import error_at
from engines.run import Options

COUNTED_LINE = re.compile(r"\s*([0-9]+)\s*:(.*)")


def sentence_lines(file: TextFile, name: str, grammars: Sequence[Grammar], options: Options) -> list[str]:
    """Without blank lines, and without comments unless their mark is a word."""
    marks = tuple(
        mark
        for mark in "%#"
        if not options.chars and not any(mark in each.vocabulary.terminals for each in grammars)
    )
    lines = [line for line in file.text.split("\n") if line.strip() and not line.lstrip().startswith(marks)]
    if not lines:
        raise error_at(None, f"{name} has no sentence")
    return lines


def corpus_sentences(file: TextFile, name: str, grammars: Sequence[Grammar], options: Options) -> list[str]:
    """Each once. A file of `COUNT : sentence` will do too, with those spaces if a colon may be a word."""
    lines = sentence_lines(file, name, grammars, options)
    has_colon = options.chars or any(":" in each.vocabulary.terminals for each in grammars)
    counted = [found for line in lines if (found := COUNTED_LINE.fullmatch(line))]
    if len(counted) == len(lines) and (not has_colon or all(" : " in each for each in lines)):
        lines = [each[2].strip() for each in counted]
    return list(dict.fromkeys(lines if options.chars else map(str.strip, lines)))
