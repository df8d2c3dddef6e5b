"""Words that no typed sentence holds, and lists of words that were meant as choices."""

from collections.abc import Iterator

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Goal, Rule, Terminal
from engines.core.grammar.vocabulary import spelling
from engines.core.logic.terms import Indicator, String, Term, Var, copy, indicator, is_compound, names_in
from engines.core.logic.unify import can_unify
from engines.core.logic.writer import atom_text, quote
from engines.core.wording import shortened
from gapide.tools.findings import Finding, warning_on

# The usual names of classes whose members are single words. Names and prepositions often have two.
_WORD_CLASSES = frozenset([
    "n", "noun", "nouns", "cn", "v", "verb", "verbs", "iv", "tv", "vi", "vt", "det", "determiner", "art",
    "article", "adj", "adjective", "adv", "adverb", "pro", "pron", "pronoun", "aux", "conj", "conjunction",
    "digit",
])  # fmt: skip
_FUNCTION_WORDS = frozenset([
    "a", "all", "am", "an", "and", "any", "are", "as", "at", "be", "but", "by", "can", "did", "do", "does",
    "down", "every", "for", "from", "has", "have", "he", "her", "him", "his", "how", "i", "if", "in", "into",
    "is", "it", "many", "me", "much", "my", "no", "not", "of", "off", "on", "or", "our", "out", "please",
    "she", "so", "some", "than", "that", "the", "their", "them", "then", "there", "these", "they", "this",
    "those", "to", "under", "up", "upon", "us", "was", "we", "were", "what", "when", "where", "which", "who",
    "why", "will", "with", "would", "you", "your",
])  # fmt: skip
_ARTICLES = frozenset(["a", "an", "the", "every", "some", "this", "that", "no"])
_PRONOUNS = frozenset(["i", "you", "he", "she", "it", "we", "they", "me", "him", "her", "us", "them"])


def word_findings(grammar: Grammar) -> Iterator[Finding]:
    yield from _unmatchable_terminals(grammar)
    yield from _unmatchable_entries(grammar)
    for rule in grammar.rules:
        if Terminal in rule.kinds:
            yield from _lists_for_choices(rule, grammar)


def _is_unmatchable(word: Term) -> bool:
    """One space alone is a character, which --chars matches."""
    return type(word) in (str, String) and len(text := spelling(word)) != 1 and text.split() != [text]


def _unmatchable_terminals(grammar: Grammar) -> Iterator[Finding]:
    faulty, in_nltk = set(filter(_is_unmatchable, grammar.vocabulary.terminals)), grammar.is_nltk
    for rule in grammar.rules if faulty else ():
        if Terminal in rule.kinds and not (rule.is_atomic and faulty.isdisjoint(rule.keys)):
            for item in rule.right_items:
                if isinstance(item, Terminal) and _is_unmatchable(item.term):
                    parts = spelling(item.term).split()
                    advice = "for no word, write an empty alternative" + ", []" * (not in_nltk)
                    advice = f"write {_written(parts, in_nltk)}" if parts else advice
                    yield warning_on("unmatchable-word", f"{_fault(item.term)}; {advice}", rule, item)


def _fault(word: Term) -> str:
    shown = shortened(quote(spelling(word), "'"))
    if spelling(word):
        return f"the word {shown} holds a space, so text that is split into words never matches it"
    return f"{shown} is an empty word, which no typed sentence holds"


def _written(words: list[str], in_nltk: bool) -> str:
    if in_nltk:
        return " ".join(f'"{word}"' if "'" in word else f"'{word}'" for word in words)
    return f"[{', '.join(map(atom_text, words))}]"


def _unmatchable_entries(grammar: Grammar) -> Iterator[Finding]:
    """The same in the facts that a rule looks its word up in, as `[W], {city(W)}` does."""
    columns: dict[tuple[Indicator, int], None] = {}
    for rule in grammar.analysis.rules_with(Goal):
        words = [item.term for item in rule.right_items if type(item) is Terminal and type(item.term) is Var]
        goals = (item.syntax.operands(",") for item in rule.right_items if words and type(item) is Goal)
        for goal in (each.term for parts in goals for each in parts if type(each.term) is tuple):
            columns |= {(indicator(goal), at): None for at, part in enumerate(goal) if part in words}
    for name, at in columns:
        predicate = grammar.program.predicates.get(name)
        for clause in predicate.clauses if predicate else ():
            if clause.span and _is_unmatchable(clause.head[at]):
                yield Finding("unmatchable-word", _fault(clause.head[at]), clause.span, "warning")


def _lists_for_choices(rule: Rule, grammar: Grammar) -> Iterator[Finding]:
    if not rule.is_atomic:
        for item in rule.right_items:
            if isinstance(item, Terminal) and is_compound(item.term, ";", 2):
                parts = [each.term for each in item.syntax.operands(";")]
                if all(type(part) is str for part in parts):
                    fault = f"inside [ ], ; makes one word and not a choice; write {_choice(parts, False)}"
                    yield warning_on("list-for-choice", fault, rule, item)
    words = _only_words(rule)
    if len(words) > 1 and rule.head_name and _is_likely_a_choice(words, rule, grammar):
        in_nltk = grammar.is_nltk
        fault = f"{rule.head_name[0]} needs {shortened(_written(words, in_nltk))} in a row"
        fault += f", since this is a sequence, not a choice; for any one, write {_choice(words, in_nltk)}"
        yield warning_on("list-for-choice", fault, rule, rule.right[0])


def _choice(words: list[str], in_nltk: bool) -> str:
    shown = [_written([word], in_nltk) for word in words[:3]] + ["…"] * (len(words) > 3)
    return (" | " if in_nltk else " ; ").join(shown)


def _only_words(rule: Rule) -> list[str]:
    if rule.kinds != {Terminal} or not rule.is_context_free:
        return []
    words = list(rule.keys) if rule.is_atomic else [item.term for item in rule.right]
    return words if all(type(word) is str and word.isalpha() for word in words) else []


def _is_likely_a_choice(words: list[str], rule: Rule, grammar: Grammar) -> bool:
    """A fixed phrase is written the same way, so every sign of one counts against it."""
    assert rule.head_name
    name, siblings = rule.head_name[0].lower(), grammar.rules_by_head[rule.head_name]
    if rule.head_name not in grammar.used or (siblings[1:] and not rule.head_name[1]):
        return False
    head, lower = rule.pattern[0].term, [word.lower() for word in words]
    names = " ".join(names_in(head)).lower()
    if len(set(lower)) < len(words) or sum(len(word) == 1 for word in words) > 1:
        return False
    if any(len(word) > 2 and word in names for word in lower):  # as in city(new_york)
        return False
    if any(" ".join(lower) in each.sentence.lower() for each in grammar.expectations):
        return False
    if any(each is not rule and can_unify(copy(head), each.pattern[0].term) for each in siblings):
        return False
    if _ARTICLES.issuperset(lower) or _PRONOUNS.issuperset(lower):
        return True
    if not _FUNCTION_WORDS.isdisjoint(lower):
        return False
    if name.rpartition("_")[2] in _WORD_CLASSES:
        return len(words) > 2 or all(len(_only_words(each)) > 1 for each in siblings)
    return len(words) > 2 and len(siblings) == 1
