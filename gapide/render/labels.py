"""What a node of a tree says of its symbol: the name, that with its short features, or the whole term."""

import re
from collections.abc import Iterable
from itertools import groupby, islice

from engines.core.logic.operators import ARGUMENT_PRIORITY, Operators
from engines.core.logic.terms import Term, Var, deref, indicator, subterms
from engines.core.logic.writer import Writer

NAMES, FEATURES, FULL = LABELS = ("names", "features", "full")
_INNERMOST_FEATURES = re.compile(r"\[[^][]*\]")
_MOST_PARTS_IN_A_FEATURE, _LONGEST_FEATURE = 5, 14
_MOST_PARTS_UNSTRUCTURED, _MOST_PARTS_SEARCHED = 7, 5000


class Labeller:
    """In a parse that builds no tree or meaning, every argument counts as a feature."""

    def __init__(
        self,
        labels: str,
        root: Term,
        terms: Iterable[Term],
        operators: Operators | None,
        most_parts: int,
        only_atoms: bool = False,
    ) -> None:
        self._labels, self._writer = labels, Writer(operators, most_parts=most_parts)
        self._has_layouts = bool(operators and operators.layouts)
        self._structured = {  # the arguments that have a large term somewhere in the parse
            (indicator(deref(term)), at)
            for term in (terms if labels == FEATURES and not self._has_layouts else ())
            for at, each in enumerate(_arguments(term))
            if (only_atoms and type(each) is tuple) or not _size(each, _MOST_PARTS_UNSTRUCTURED)
        }
        self.omits = (
            labels == NAMES
            or bool(self._structured)
            or (only_atoms and labels == FEATURES and not self._has_layouts)
        )
        parts = islice(subterms(root), _MOST_PARTS_SEARCHED if self.omits else 0)
        self._in_result = {
            _shape_of(each) for each in parts if type(each) is tuple and _size(each, _MOST_PARTS_IN_A_FEATURE)
        }

    def whole(self, term: Term) -> str:
        return self._writer.write(term)

    def name(self, term: Term) -> str:
        if self._has_layouts:
            bare = whole = self.whole(term)
            while (shorter := _INNERMOST_FEATURES.sub("", bare)) != bare:
                bare = shorter
            return bare or whole
        return self.whole(term[0] if type(term := deref(term)) is tuple else term)

    def label(self, term: Term) -> str:
        if not self.omits:
            return self.whole(term)
        name, arguments = indicator(deref(term)), _arguments(term) if self._labels == FEATURES else []
        features = [
            "" if (name, at) in self._structured else self._feature(each) for at, each in enumerate(arguments)
        ]
        if not any(features):
            return self.name(term)
        runs = (list(run) if is_shown else ["…"] for is_shown, run in groupby(features, bool))
        return f"{self.name(term)}({','.join(each for run in runs for each in run)})"

    def _feature(self, argument: Term) -> str:
        """Empty for one that is long, unbound, or a piece of the result, which is shown anyway."""
        if type(argument) is Var or not _size(argument, _MOST_PARTS_IN_A_FEATURE):
            return ""
        if type(argument) is tuple and _shape_of(argument) in self._in_result:
            return ""
        text = self._writer.write(argument, ARGUMENT_PRIORITY)
        return text if len(text) <= _LONGEST_FEATURE else ""


def _arguments(term: Term) -> list[Term]:
    return [deref(each) for each in term[1:]] if type(term := deref(term)) is tuple else []


def _size(term: Term, most: int) -> int | None:
    """None if it has more parts than that."""
    size = sum(1 for _ in islice(subterms(term), most + 1))
    return size if size <= most else None


def _shape_of(small: Term) -> tuple[object, ...]:
    return tuple([part[0] if type(part) is tuple else part for part in subterms(small)])
