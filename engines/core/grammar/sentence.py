"""From what a person types to the words that a grammar is given."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from engines.core.grammar.character_hint import as_clause, character_hint
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.vocabulary import Vocabulary, spelling
from engines.core.logic.numerals import read_number
from engines.core.logic.reader import read_term
from engines.core.logic.terms import NIL, Term, Var, is_number, split_list
from engines.core.logic.tokens import composed
from engines.core.logic.writer import Writer
from engines.core.source import GapideError, error_at
from engines.core.wording import shortened, suggestion

MAX_TOKENS = 100_000
_CLOSING_PUNCTUATION = frozenset(".?!\u2026\u3002\uff01\uff0e\uff1f")
_NUMERAL = re.compile(r"[+-]?[0-9]+(?:\.[0-9]+)?")
_MOST_PARTS_IN_A_WORD = 8
_MOST_NOTES = 20
_LONGEST_UNSPACED = 60
_SHORTEST_MISSPELLING = 4


class Sentence(NamedTuple):
    """`tokens` is how the words are reported, and `notes` says how they differ from the text."""

    words: list[Term]
    tokens: list[str | int | float]
    notes: list[str]


def read_sentence(text: str, grammar: Grammar, characters: Vocabulary | None = None) -> Sentence:
    """With `characters`, each character is a word, in the form which that vocabulary expects."""
    text = composed(text)
    if characters:
        _check_length(len(text))
        return Sentence([characters.character(letter) for letter in text], list(text), [])
    if re.fullmatch(r"\[.*\]\.?", text.strip(), re.DOTALL):
        is_doubtful = "[" in grammar.vocabulary.terminals
        notes = [
            "Read the sentence as a Prolog list; for brackets as words, write ['[', a, ']']."
        ] * is_doubtful
        return exact_sentence(_prolog_list(text, grammar), grammar)._replace(notes=notes)
    pieces = text.replace("\u200b", " ").replace("\ufeff", " ").split()
    _check_length(len(pieces))
    splitter = _Splitter(grammar.vocabulary)
    words = splitter.words(pieces)
    notes = list(splitter.notes)
    if len(notes) > _MOST_NOTES:
        notes[_MOST_NOTES:] = [f"Made {len(notes) - _MOST_NOTES:,} more such changes."]
    return exact_sentence(words, grammar)._replace(notes=notes)


def exact_sentence(words: list[Term], grammar: Grammar) -> Sentence:
    _check_length(len(words))
    writer = Writer(grammar.program.operators, quoted=False)
    return Sentence(words, [word if _is_plain(word) else writer.write(word) for word in words], [])


def unknown_words(sentence: Sentence, vocabulary: Vocabulary, most: int = 5) -> list[str]:
    """A note for each word that the grammar lacks."""
    known = vocabulary.known if vocabulary.is_open else vocabulary.terminals
    notes: dict[Term, str] = {}
    for position, (word, token) in enumerate(zip(sentence.words, sentence.tokens, strict=True), 1):
        could_be_any = type(word) in (Var, tuple) or (vocabulary.is_open and is_number(word))
        is_new = not could_be_any and word not in known and word not in notes and len(notes) < most
        if is_new and not (_may_be_a_name(str(token), vocabulary) or vocabulary.may_be_inflected(word)):
            hint = _advice(str(token), set(vocabulary.spellings) - {token})
            notes[word] = f'Unknown word "{shortened(str(token)) or token}" at position {position}{hint}'
    return list(notes.values())


def _may_be_a_name(text: str, vocabulary: Vocabulary) -> bool:
    """Unless it looks like a misspelt keyword."""
    if not vocabulary.takes_any_name:
        return False
    return len(text) < _SHORTEST_MISSPELLING or not suggestion(text, map(spelling, vocabulary.terminals))


def _advice(text: str, spellings: set[str]) -> str:
    if text == "[":
        return "; a Prolog list needs its closing ]."
    if wholes := sorted(each for each in spellings if " " in each and text in each.split()):
        return f'; the grammar has "{shortened(wholes[0])}" as one word, but typed text is split at spaces.'
    words, at = [], 0
    while at < len(text) <= _LONGEST_UNSPACED:
        word = next((text[at:end] for end in range(len(text), at, -1) if text[at:end] in spellings), "")
        if not word:
            break
        words.append(word)
        at += len(word)
    if len(words) > 1 and at == len(text):
        return f'; words need spaces between them, as in "{" ".join(words)}".'
    return suggestion(text, spellings, 3) or "."


def _is_plain(word: Term) -> bool:
    return type(word) in (str, float) or (type(word) is int and word.bit_length() < 10_000)


def _check_length(length: int) -> None:
    if length > MAX_TOKENS:
        raise error_at(None, f"the sentence is over the limit of {MAX_TOKENS:,} tokens")


def _prolog_list(text: str, grammar: Grammar) -> list[Term]:
    try:
        read = read_term(text, grammar.program.operators, "<sentence>")
    except GapideError as error:
        fault = error.diagnostics[0]
        raise error_at(fault.span, fault.message + as_clause(character_hint(grammar))) from None
    words, tail = split_list(read.syntax.term)
    if tail != NIL:
        raise error_at(read.span, "a sentence in square brackets must be one plain list, such as [a, b]")
    return words


class _Splitter:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self.notes: dict[str, None] = {}

    def words(self, pieces: list[str]) -> list[Term]:
        readings = {piece: self._read(piece) for piece in dict.fromkeys(pieces)}
        words = [word for piece in pieces for word in readings[piece]]
        dropped = []
        while words and words[-1] in _CLOSING_PUNCTUATION and self._vocabulary.lookup(words[-1]) is None:
            dropped.append(words.pop())
        if dropped:
            self.notes[f'Dropped the closing "{"".join(reversed(dropped))}": the grammar never uses it.'] = (
                None
            )
        return words

    def _read(self, piece: str) -> list[Term]:
        texts = [piece] if self._recognised(piece) is not None else self._split(piece)
        if len(texts) > 1:
            self.notes[f'Split "{shortened(piece)}" into "{shortened(" ".join(texts))}".'] = None
        return [self._word(text) for text in texts]

    def _word(self, text: str) -> Term:
        word = self._recognised(text)
        if word is None:
            return text
        if is_number(word):
            self.notes[f'Read "{shortened(text)}" as a number.'] = None
        elif spelling(word) != text:
            self.notes[f'Read "{text}" as "{spelling(word)}".'] = None
        return word

    def _recognised(self, text: str) -> Term:
        vocabulary = self._vocabulary
        if text in vocabulary.terminals:
            return text
        word = vocabulary.lookup(text)
        if word is None:
            return read_number(text) if _NUMERAL.fullmatch(text) else vocabulary.in_other_case(text)
        if vocabulary.is_open or word in vocabulary.terminals:
            return word
        other = vocabulary.in_other_case(text)  # an atom of the clauses must not hide a terminal
        return other if other in vocabulary.terminals else word

    def _split(self, piece: str) -> list[str]:
        """Take the longest known words. If that leaves a stranger, split at the edges only."""
        parts = list(_parts(piece))
        _check_length(len(parts))
        texts, at = list[str](), 0
        while at < len(parts):
            ends = range(min(len(parts), at + _MOST_PARTS_IN_A_WORD), at + 1, -1)
            end = next((end for end in ends if self._joins(parts[at:end], texts)), at + 1)
            texts.append("".join(parts[at:end]))
            at = end
        inner = [at for at, text in enumerate(texts) if not _is_punctuation(text[0]) or len(text) > 1]
        if inner and any(self._recognised(text) is None for text in texts[inner[0] : inner[-1] + 1]):
            texts[inner[0] : inner[-1] + 1] = ["".join(texts[inner[0] : inner[-1] + 1])]
        return texts

    def _joins(self, parts: list[str], before: list[str]) -> bool:
        word = self._recognised("".join(parts))
        is_signed = is_number(word) and parts[0] in "+-"  # in 5-3 the sign is an operator
        return word is not None and not (is_signed and before and not _is_punctuation(before[-1][-1]))


def _is_punctuation(letter: str) -> bool:
    return letter != "_" and unicodedata.category(letter)[0] in "PS"


def _parts(piece: str) -> Iterator[str]:
    """Each punctuation mark, and each stretch between them."""
    start = 0
    for at, letter in enumerate(piece):
        if _is_punctuation(letter):
            if start < at:
                yield piece[start:at]
            yield letter
            start = at + 1
    if start < len(piece):
        yield piece[start:]
