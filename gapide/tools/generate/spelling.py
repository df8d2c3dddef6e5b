"""A sentence as it has to be typed, so that parsing reads back the same words."""

from collections.abc import Sequence
from contextlib import suppress
from unicodedata import category

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.sentence import read_sentence
from engines.core.logic.terms import Term, make_list
from engines.core.logic.variants import variant_key
from engines.core.logic.writer import Writer
from engines.core.source import GapideError
from engines.run import Options

Words = Sequence[Term]


def text_of(words: Words, grammar: Grammar, options: Options) -> str:
    """A Prolog list, if plain words would be read in some other way, or as a comment in a file."""
    if options.chars:
        least_code = 0 if grammar.vocabulary.character("\t") == ord("\t") else 10
        return "".join(chr(each) if _is_code(each, least_code) else str(each) for each in words)
    plain = " ".join(map(Writer(None, quoted=False).write, words))
    is_comment = plain.startswith(("%", "#")) and plain[0] not in grammar.vocabulary.terminals
    if words and not is_comment and not _has_controls(plain) and reads_as(plain, words, grammar, options):
        return plain
    operators = grammar.program.operators  # under NLTK's, no atom would be quoted
    return Writer(operators if operators.quotes_atoms else None).write(make_list(list(words)))


def reads_as(text: str, words: Words, grammar: Grammar, options: Options) -> bool:
    with suppress(GapideError):
        read = read_sentence(text, grammar, grammar.vocabulary if options.chars else None)
        return variant_key(("", *read.words)) == variant_key(("", *words))
    return False


def _is_code(word: Term, least: int) -> bool:
    return type(word) is int and least <= word <= 0x10FFFF


def _has_controls(text: str) -> bool:
    return any(category(letter) == "Cc" for letter in text)
