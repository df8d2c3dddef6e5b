"""The usual line of a `.cfg` file, read at once. A large grammar has thousands that no parse ever shows."""

import re
from collections.abc import Hashable
from threading import RLock
from typing import TYPE_CHECKING, Any

from engines.core.grammar.rules import Item, Nonterminal, Rule, Terminal
from engines.core.logic.syntax import Syntax
from engines.core.source import Source, Span

_LETTERS = "[0-9A-Za-z_/^<>]*+"  # spelt out, since that matches faster than \w
_NAME = rf"[\w/]{_LETTERS}(?:-(?!>){_LETTERS})*+"
_SYMBOL = rf"""(?:{_NAME}|'[!-&(-{{}}~]*+'|"[!#-{{}}~]*+")"""
_BLANKS_AND_COMMENTS = r"(?:\s++|#.*+)*+"
PLAIN_LINE = re.compile(
    rf"{_BLANKS_AND_COMMENTS}({_NAME} ++-> ++{_SYMBOL}(?: ++(?:\| ++)?{_SYMBOL})*+) *+$",
    re.ASCII | re.MULTILINE,
)
_NONTERMINALS: frozenset[type[Item]] = frozenset([Nonterminal])
_KINDS: dict[bool, frozenset[type[Item]]] = {False: frozenset([Terminal]), True: _NONTERMINALS | {Terminal}}
_BUILDING = RLock()


class SymbolKeys(dict[str, Any]):
    """Of symbols as they are written."""

    def __missing__(self, text: str) -> Hashable:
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
        self,
        head: Any,
        keys: tuple[Any, ...],
        kinds: frozenset[type[Item]],
        place: tuple[Source, int, int, int],
    ) -> None:
        self.head_name, self.keys, self.kinds, self._place = head, keys, kinds, place

    def build(self) -> None:
        source, start, first, end = self._place
        assert self.head_name
        name = self.head_name[0]
        right = [
            Terminal(Syntax(key, source, *found.span()))
            if type(key) is str
            else Nonterminal(Syntax(found[0], source, *found.span()))
            for key, found in zip(
                self.keys, re.compile("[^ ]+").finditer(source.text, first, end), strict=True
            )
        ]
        left = Nonterminal(Syntax(name, source, start, start + len(name)))
        self.is_alternative = "|" in source.text[start:first]
        super().__init__(self.number, (left,), tuple(right), Span(source, start, right[-1].syntax.end), {})


def plain_rules(line: str, source: Source, start: int, keys: SymbolKeys) -> list[PlainRule]:
    """Each alternative of a line that matches `PLAIN_LINE`. It has no number yet."""
    if "|" not in line and "'" not in line and '"' not in line:  # the most usual of all
        name, _, *others = line.split()
        place = (source, start, start + line.index(" -> ") + len(" -> "), start + len(line))
        return [PlainRule(keys[name], tuple(map(keys.__getitem__, others)), _NONTERMINALS, place)]
    left, _, rest = line.partition(" -> ")
    head, at, rules = keys[left.rstrip()], start + len(left) + len(" -> "), []
    for right in rest.split("|"):
        symbols = tuple(map(keys.__getitem__, right.split()))
        kinds = (
            _NONTERMINALS if "'" not in right and '"' not in right else _KINDS[tuple in map(type, symbols)]
        )
        rules.append(PlainRule(head, symbols, kinds, (source, start, at, at + len(right))))
        at += len(right) + 1
    return rules
