"""The usual line of a `.cfg` file, read at once. A large grammar has thousands that no parse ever shows."""

import re
from collections.abc import Hashable
from threading import RLock
from typing import TYPE_CHECKING, Any

from engines.core.budget import Budget
from engines.core.grammar.rules import Item, Nonterminal, Rule, Terminal
from engines.core.logic.syntax import Syntax
from engines.core.source import Source, Span

_SYMBOL = re.compile(r"""[\w/](?:[\w/^<>]++|-(?!>))*+|'[!-&(-{}~]*'|"[!#-{}~]*\"""", re.ASCII)
_RULES_BETWEEN_CHECKS = 64
_NONTERMINALS: frozenset[type[Item]] = frozenset([Nonterminal])
_KINDS: dict[bool, frozenset[type[Item]]] = {False: frozenset([Terminal]), True: _NONTERMINALS | {Terminal}}
_BUILDING = RLock()


class _SymbolKeys(dict[str, Any]):
    """Of symbols as they are written. Each is checked once, however many lines have it."""

    def __missing__(self, text: str) -> Hashable:
        if not _SYMBOL.fullmatch(text):
            raise KeyError(text)
        key = self[text] = text[1:-1] if text[0] in "'\"" else (text, 0)
        return key


class _Built:
    """An attribute that a rule has once it is built. `__getattr__` would slow all the others down."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, rule: "PlainRule", owner: type) -> Any:
        with _BUILDING:
            if "left" not in vars(rule):
                rule.build()
        return vars(rule)[self._name]


class PlainRule(Rule):
    """Its items and its span are made when one of them is first needed."""

    is_bare = is_atomic = is_plain_sequence = is_context_free = True
    committed = island = has_slash = has_controls_on_left = False
    if not TYPE_CHECKING:
        left, right, span, names, pattern, head, right_items = (_Built() for _ in range(7))

    def __init__(
        self, number: int, head: Any, keys: tuple[Any, ...], source: Source, start: int, bars: int
    ) -> None:
        """Its line begins at `start`, and has so many `bars` before it."""
        self.number, self.head_name, self.keys, self.kinds = number, head, keys, _NONTERMINALS
        self._source, self._start, self._bars = source, start, bars

    def build(self) -> None:
        source = self._source
        tokens = re.compile(r"\S+").finditer(source.text, self._start)
        head, _arrow = next(tokens), next(tokens)
        for _ in range(self._bars):
            next(each for each in tokens if each[0] == "|")
        right = [
            Terminal(Syntax(key, source, *found.span()))
            if type(key) is str
            else Nonterminal(Syntax(found[0], source, *found.span()))
            for key, found in zip(self.keys, tokens, strict=False)
        ]
        left = Nonterminal(Syntax(head[0], source, *head.span()))
        self.is_alternative = self._bars > 0
        span = Span(source, head.start(), right[-1].syntax.end)
        super().__init__(self.number, (left,), tuple(right), span, {})


class PlainReader:
    """Adds rules to `productions`, under their symbols."""

    def __init__(self, source: Source, productions: dict[Hashable, Any], budget: Budget) -> None:
        self._source, self._productions, self._budget = source, productions, budget
        self._key = _SymbolKeys().__getitem__

    def read(self, at: int) -> int:
        """Read the plain lines from the start of the text or the end of a line. Gives where they stop."""
        source, productions, key = self._source, self._productions, self._key
        lines, (number, _), at = source.lines, source.locate(at), at + (at > 0)
        for line in map(lines.__getitem__, range(number - (at == 0), len(lines))):
            words = line.split()
            if words and words[0][0] != "#":
                try:
                    head = key(words[0])
                    rights = self._alternatives(words) if "|" in line else (tuple(map(key, words[2:])),)
                except KeyError:
                    return at
                if not all(rights) or words[1] != "->" or type(head) is str:
                    return at
                has_words, bars = "'" in line or '"' in line, 0
                for right in rights:
                    rule = PlainRule(len(productions), head, right, source, at, bars)
                    if has_words and str in map(type, right):
                        rule.kinds = _KINDS[tuple in map(type, right)]
                    productions.setdefault((head, right), rule)
                    bars += 1  # noqa: SIM113
                    if not rule.number % _RULES_BETWEEN_CHECKS:
                        self._budget.check()
            at += len(line) + 1
        return len(source.text)

    def _alternatives(self, words: list[str]) -> tuple[tuple[Any, ...], ...]:
        rights = f" {' '.join(words[2:])} ".split(" | ")
        return tuple([tuple(map(self._key, right.split())) for right in rights])
