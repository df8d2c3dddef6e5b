"""Where the debugger stops: at a rule or a clause, a symbol or a procedure, a word or a kind of step."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from engines.core.grammar.grammar import Grammar
from engines.core.logic.reader import read_term
from engines.core.logic.terms import CONS, Term, Var, indicator, is_callable, is_compound, skeleton
from engines.core.search.events import Kind
from engines.core.source import error_at
from engines.core.wording import listing, shortened, suggestion
from gapide.debugger.rule_tracking import TrackedRule, track_rule_on

USAGE = "line 7 if N == sg, FILE:7, np(plural), agree/2, [word], word 3, fail, cut, gap grows or gap shrinks"
GAP_CHANGES = {"gap grows": 1, "gap shrinks": -1}
_SYNONYMS = {"failure": "fail"}


class Breakpoint(NamedTuple):
    """`sort` is rule, symbol, procedure, word or kind, and `subject` is as it was typed."""

    sort: str
    subject: str
    condition: str = ""
    tracked: TrackedRule | None = None

    def describe(self) -> str:
        subject = f"word {self.subject}" if self.sort == "word" else self.subject
        if self.tracked:
            _, rule, file, line = self.tracked
            place = (
                "a deleted rule"
                if not line
                else f"{os.path.basename(file)}:{line}"
                if file
                else f"line {line}"
            )
            subject = f"{place}: {shortened(rule, 50)}"
        return subject + f" if {self.condition}" * bool(self.condition)


class Breakpoints(list[Breakpoint]):
    def add(self, typed: str, grammar: Grammar) -> Breakpoint:
        subject, _, condition = map(str.strip, f" {typed} ".partition(" if "))
        sort, named = "symbol", _SYNONYMS.get(subject, " ".join(subject.split()))
        file = ""
        if found := re.fullmatch(r"(.+):([0-9]{1,9})", subject):
            source = grammar.sources[file_meant(found[1], list(grammar.sources))]
            sort, subject, file = "rule", found[2], source.name if source.is_consulted else ""
        elif found := re.fullmatch(r"(?:(line|word) +)?([0-9]{1,9})", subject):
            sort, subject = "word" if found[1] == "word" else "rule", found[2]
        elif named in (*Kind, *GAP_CHANGES) and (named, 0) not in grammar.nonterminals:
            sort, subject = "kind", named
        elif not subject:
            raise error_at(None, f"say where to stop: {USAGE}")
        tracked = track_rule_on(int(subject), grammar, file) if sort == "rule" else None
        point = Breakpoint(sort, subject, condition, tracked)
        if sort == "symbol" and _is_procedure(point, grammar):
            point = point._replace(sort="procedure")
        else:
            _check_symbol(pattern_of(point, grammar)[0], grammar)
        self.append(point)
        return point

    def lines_in(self, file: str) -> set[int | None]:
        return {each.tracked.line for each in self if each.tracked and each.tracked.file == file}

    def toggle(self, line: int, grammar: Grammar, file: str = "") -> None:
        tracked = track_rule_on(line, grammar, file)
        others = [each for each in self if each.tracked != tracked]
        self[:] = others if len(others) < len(self) else [*self, Breakpoint("rule", str(line), "", tracked)]

    def clear_one(self, number: int) -> None:
        if not 1 <= number <= len(self):
            raise error_at(None, f"there is no breakpoint {number}")
        del self[number - 1]

    def follow(self, move: Callable[[TrackedRule], TrackedRule]) -> None:
        self[:] = [each._replace(tracked=move(each.tracked)) if each.tracked else each for each in self]


def file_meant(typed: str, names: Sequence[str]) -> str:
    """Its folders and its suffix may be left out, as long as only one file fits."""
    wanted = os.path.normpath(typed.strip())
    ends = {name: (os.sep + name, os.sep + os.path.splitext(name)[0]) for name in names}
    fitting = [name for name in names if any(each.endswith(os.sep + wanted) for each in ends[name])]
    if wanted in names or len(fitting) == 1:
        return wanted if wanted in names else fitting[0]
    if fitting:
        raise error_at(None, f"{typed} could be {listing(fitting, 'or')}")
    short = [os.path.basename(name) for name in names]
    hint = suggestion(wanted, short) or f"; it has {shortened(listing(short), 200)}"
    raise error_at(None, f"the grammar has no file {typed}{hint}")


def pattern_of(point: Breakpoint, grammar: Grammar) -> tuple[Term, Term, dict[Var, str]]:
    """The symbol and the condition, which share their variables."""
    has_pattern = point.sort in ("symbol", "procedure")
    if not has_pattern and not point.condition:
        return None, None, {}
    is_own_notation = point.sort == "symbol" and grammar.has_features and point.subject[:1] != "["
    subject = point.subject if has_pattern and not is_own_notation else "_"
    for part in filter(None, (subject, point.condition)):  # so that an error shows only what was typed
        read_term(part, grammar.program.operators, "<breakpoint>")
    text = f"({subject}) - ({point.condition or 'true'})"
    read = read_term(text, grammar.program.operators, "<breakpoint>")
    _, pattern, condition = read.syntax.term
    pattern = grammar.read_symbol(point.subject) if is_own_notation else pattern
    pattern = pattern[1] if is_compound(pattern, CONS, 2) else pattern if has_pattern else None
    pattern = _named_procedure(pattern, grammar) or pattern if point.sort == "procedure" else pattern
    return pattern, condition if point.condition else None, dict(read.names)


def _named_procedure(pattern: Term, grammar: Grammar) -> Term:
    """A call of the user's procedure that `name/arity` stands for, or else None."""
    is_indicator = is_compound(pattern, "/", 2) and (type(pattern[1]), type(pattern[2])) == (str, int)
    return skeleton(*pattern[1:]) if is_indicator and pattern[1:] in grammar.program.predicates else None


def _is_procedure(point: Breakpoint, grammar: Grammar) -> bool:
    """A nonterminal or a word of the same name comes first."""
    pattern, defined = pattern_of(point, grammar)[0], grammar.program.predicates
    if _named_procedure(pattern, grammar):
        return True
    if type(pattern) is not str:
        return is_callable(pattern) and indicator(pattern) in defined.keys() - grammar.nonterminals
    is_taken = pattern in grammar.vocabulary.known or any(name == pattern for name, _ in grammar.nonterminals)
    return not is_taken and point.subject[0] != "[" and any(name == pattern for name, _ in defined)


def _check_symbol(pattern: Term, grammar: Grammar) -> None:
    names = {name for name, _ in grammar.nonterminals}
    is_word = type(pattern) is str and pattern in grammar.vocabulary.known
    if is_word or not is_callable(pattern) or indicator(pattern) in grammar.nonterminals:
        return
    name = indicator(pattern)[0]
    if is_compound(pattern, "/", 2) and type(pattern[1]) is str and type(pattern[2]) is int:
        hint = suggestion(pattern[1], [each for each, _ in grammar.program.predicates if each != pattern[1]])
        raise error_at(None, f"the grammar has no procedure {pattern[1]}/{pattern[2]}{hint}")
    if type(pattern) is tuple and name in names:
        raise error_at(
            None, f"{name} has no rule with {len(pattern) - 1} argument{'s' * (len(pattern) != 2)}"
        )
    if name not in names:
        hint = (
            suggestion(name, [*names, *Kind, *(each for each, _ in grammar.program.predicates)])
            or f"; try {USAGE}"
        )
        raise error_at(None, f"the grammar has no symbol {name}{hint}")
