"""Feature structures: their syntax, and the terms that they become.

Each category gets one argument for every feature that the file uses with it, so unifying two terms
unifies the structures. A category without a slash does not match one with a slash, as in NLTK.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from engines.core.grammar.nltk.scanner import Scanner, token
from engines.core.logic.numerals import read_number
from engines.core.logic.operators import CATEGORY, NO_SLASH, SLASH, Layout
from engines.core.logic.terms import Indicator, Term, Var, with_arguments
from engines.core.logic.tokens import composed

_MOST_NESTED = 100
_NAME = token(r"\??\w(?:\w|-(?!>))*")
_FEATURE = token(r"[^\s()<>\"'\-=\[\],+]+")
_VALUE = token(r"""\?\w+|-?[0-9]+(?!\w)|\w+|'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*\"""")
_STARTS_STRUCTURE = token(r"(?=(?:\([0-9]+\)\s*)?\??[\w-]*\[)")
_TAG = token(r"\([0-9]+\)")
_OPEN, _CLOSE, _COMMA, _EQUALS, _SLASH, _SIGN, _ARROW = map(
    token, [r"\[", r"\]", ",", "=", "/", "[+-]", "->"]
)
_BOOLEANS = {"True": "+", "False": "-"}


class Variable(NamedTuple):
    name: str


class Structure(NamedTuple):
    category: str | Variable | None
    features: dict[str, Value]


Value: TypeAlias = str | int | float | Variable | Structure


def read_category(scanner: Scanner) -> Structure:
    if scanner.next_character in ("[", "?"):
        raise scanner.error("a category needs a name, as in NP[NUM=sg]")
    return _structure(scanner, {}, 0)


def _structure(scanner: Scanner, tags: dict[str, Structure], depth: int) -> Structure:
    if depth > _MOST_NESTED:
        raise scanner.error(f"these features are nested over the limit of {_MOST_NESTED} deep")
    tag, name = scanner.take(_TAG) if depth else None, scanner.take(_NAME)
    structure = Structure(Variable(name) if name and name[0] == "?" else name and composed(name), {})
    if scanner.take(_OPEN):
        while not scanner.take(_CLOSE):
            _feature(scanner, structure.features, tags, depth)
            if not scanner.take(_COMMA) and scanner.next_character != "]":
                raise scanner.error("expected a comma or ] here")
    elif name is None:
        raise scanner.error("expected a category or a quoted word here")
    if scanner.take(_SLASH):
        structure.features[SLASH] = _structure(scanner, tags, depth + 1)
    if tag:
        tags[tag] = structure
    return structure


def _feature(scanner: Scanner, features: dict[str, Value], tags: dict[str, Structure], depth: int) -> None:
    sign, name = scanner.take(_SIGN), scanner.expect(_FEATURE, "a feature or ]")
    if name in features:
        raise scanner.error(f"the feature {name} is given twice")
    if sign:
        features[name] = sign
    elif scanner.take(_ARROW):
        tag = scanner.expect(_TAG, "a tag such as (1)")
        if tag not in tags:
            raise scanner.error(f"no finished structure before this has the tag {tag}")
        features[name] = tags[tag]
    else:
        scanner.expect(_EQUALS, f"= after {name}")
        features[name] = _value(scanner, tags, depth)


def _value(scanner: Scanner, tags: dict[str, Structure], depth: int) -> Value:
    if scanner.take(_STARTS_STRUCTURE) is not None:
        return _structure(scanner, tags, depth + 1)
    if scanner.next_character == "<":
        raise scanner.error(
            "gapide does not evaluate <lambda> semantics; remove this feature to parse the rest"
        )
    if scanner.next_character in ("(", "{"):
        raise scanner.error("gapide does not read sets or tuples as values")
    text = scanner.expect(_VALUE, "a value")
    if text[0] in "'\"?":
        return Variable(text) if text[0] == "?" else composed(re.sub(r"\\(.)", r"\1", text[1:-1]))
    number = read_number(text) if text.lstrip("-").isdigit() else None
    return _BOOLEANS.get(text, composed(text)) if number is None else number


class Encoding:
    """The layout of each kind of structure in one file."""

    def __init__(self, categories: Iterable[Structure]) -> None:
        tops = list(categories)
        nested = [inner for top in tops for inner in _inside(top)]
        # Nested structures can be told apart by name only if every one of them has a fixed name.
        self._names_nested = all(type(inner.category) is str for inner in nested)
        features: dict[str, set[str]] = {}
        labels: dict[str, str] = {}
        for is_nested, structures in ((False, tops), (True, nested)):
            for structure in structures:
                functor, values = self._flattened(structure, is_nested)
                features.setdefault(functor, set()).update(values)
                labels[functor] = functor.removesuffix("[]")
        self._layouts = {
            functor: Layout(labels[functor], tuple(sorted(names))) for functor, names in features.items()
        }

    def layouts(self) -> dict[Indicator, Layout]:
        return {(functor, len(layout.features)): layout for functor, layout in self._layouts.items()}

    def unknown_feature(self, structure: Structure) -> str | None:
        for each in (structure, *_inside(structure)):
            functor, values = self._flattened(each, each is not structure)
            known = self._layouts[functor].features if functor in self._layouts else ()
            if unknown := [name for name in values if name not in known]:
                return unknown[0]
        return None

    def term(self, value: Value, shared: dict[object, Term], is_nested: bool = False) -> Term:
        """`shared` holds the variables and tagged structures of one rule."""
        if isinstance(value, Variable):
            return shared.get(value) or shared.setdefault(value, Var())
        if not isinstance(value, Structure):
            return value
        if id(value) not in shared:
            functor, values = self._flattened(value, is_nested)
            arguments = [
                self.term(values[name], shared, True)
                if name in values
                else NO_SLASH
                if name == SLASH
                else Var()
                for name in (self._layouts[functor].features if functor in self._layouts else ())
            ]
            shared[id(value)] = with_arguments(functor, arguments)
        return shared[id(value)]

    def _flattened(self, structure: Structure, is_nested: bool) -> tuple[str, dict[str, Value]]:
        if not is_nested or self._names_nested:
            return f"{structure.category}{'[]' * is_nested}", structure.features
        return "[]", structure.features | ({CATEGORY: structure.category} if structure.category else {})


def _inside(structure: Structure) -> list[Structure]:
    """One that is shared is given once."""
    found, seen = [structure], set[int]()
    for outer in found:  # grows as it goes
        for value in outer.features.values():
            if isinstance(value, Structure) and id(value) not in seen:
                seen.add(id(value))
                found.append(value)
    return found[1:]
