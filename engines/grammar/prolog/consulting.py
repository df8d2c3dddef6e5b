"""Reads a grammar's files in Prolog's order, obeying the directives that say what to read and how."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from engines.budget import Budget
from engines.grammar.effects import NEVER_FAILING
from engines.grammar.grammar import Grammar
from engines.grammar.prolog.conditions import Conditions
from engines.grammar.prolog.headers import (
    declare_module,
    define_operators,
    import_names,
    members,
    unqualified,
)
from engines.grammar.prolog.recovery import Broken
from engines.grammar.prolog.siblings import Siblings
from engines.logic import library
from engines.logic.modules import USER, Module
from engines.logic.reader import Reader, ReadTerm
from engines.logic.syntax import Syntax
from engines.logic.terms import CONS, NIL, Indicator, conjunction, indicator, is_callable, is_ground
from engines.logic.writer import Writer
from engines.recursion import Recursive, unwind
from engines.source import Diagnostic, GapideError, Source, error_at

if TYPE_CHECKING:
    from engines.grammar.prolog.directives import Directives

_LOADING = frozenset(
    [
        "use_module",
        "reexport",
        "autoload",
        "consult",
        "reconsult",
        "compile",
        "ensure_loaded",
        "load_files",
        "include",
    ]
)
_QUOTE_FORMS = ("codes", "chars", "atom", "string")


class Place(NamedTuple):
    """Where a clause belongs. `file` is 0 for the main file, and an included file has its host's number."""

    module: Module
    file: int


class Consulting:
    """Clauses go to `take`, and other directives to `obey`. `borrowed` has the library's nonterminals."""

    def __init__(
        self,
        grammar: Grammar,
        take: Callable[[ReadTerm, Place], None],
        directives: Directives,
        budget: Budget,
    ) -> None:
        self._budget, self._is_declaration, obey = budget, directives.is_declaration, directives.obey
        self._grammar, self._modules, self._take, self._obey = grammar, grammar.program.modules, take, obey
        self._siblings = Siblings(grammar.source, grammar.warnings)
        self._homes: dict[str, set[Module]] = {}  # the modules that each file has been read into
        self._declared: dict[str, Module] = {}
        self._open: list[str] = []
        self._files = 0
        self.broken: list[Broken] = []
        self.borrowed: set[Indicator] = set()
        self.has_qualifiers = False
        grammar.sources, grammar.stamps = self._siblings.sources, self._siblings.stamps

    def read_all(self) -> None:
        unwind(self._read(self._grammar.source, Place(self._modules.main, 0), "string"))

    def _read(self, source: Source, place: Place, double_quotes: str) -> Recursive[str]:
        """Gives the value that the double_quotes flag ends with."""
        reader, conditions = (
            Reader(source, place.module.operators, self._budget),
            Conditions(self._grammar.warnings, self._budget),
        )
        reader.double_quotes = double_quotes
        self._open.append(path := os.path.realpath(source.name))
        self._homes.setdefault(path, set()).add(place.module)
        for read in reader.clauses(lambda span, error: self._note(Broken(span, error), conditions)):
            is_directive = read.syntax.has_form(":-", 1) or read.syntax.has_form("?-", 1)
            if (is_directive and conditions.take(read.syntax[1])) or not conditions.hold:
                continue
            if read.syntax.term == "end_of_file":
                break
            try:
                if not is_directive:
                    self._take(read, place)
                for directive in self._parts(read.syntax[1]) if is_directive else ():
                    place = yield from self._direct(unqualified(directive)[1], reader, place)
            except GapideError as error:
                self.broken.append(Broken(read.span, error))
        self._open.pop()
        if reader.has_character_codes and not self._grammar.character_form:
            self._grammar.character_form = "likely codes"
        self._grammar.warnings += reader.warnings
        self.has_qualifiers |= reader.has_qualifiers
        return reader.double_quotes

    def _parts(self, directive: Syntax) -> list[Syntax]:
        """The declarations that Prolog is sure to reach, then all the rest of a conjunction as one goal."""
        declarations, goals, conjuncts = list[Syntax](), list[Syntax](), directive.operands(",")
        for at, part in enumerate(conjuncts):
            bare = unqualified(part)[1]
            if _steers_reading(bare) or self._is_declaration(bare):
                declarations.append(part)
            elif is_callable(bare.term) and indicator(bare.term)[0] in NEVER_FAILING and is_ground(bare.term):
                goals.append(part)
            else:
                goals += conjuncts[at:]
                break
        if len(goals) > 1:
            term = conjunction([each.term for each in goals])
            goals = [Syntax(term, directive.source, goals[0].start, goals[-1].end)]
        return declarations + goals

    def _note(self, broken: Broken, conditions: Conditions) -> None:
        if conditions.hold:
            self.broken.append(broken)

    def _direct(self, directive: Syntax, reader: Reader, place: Place) -> Recursive[Place]:
        if directive.has_form("initialization", 1) and _loads(directive[1]):
            directive = directive[1]
        if directive.has_form("module", 2):
            module = declare_module(self._modules, directive, is_main=len(self._open) == 1)
            self._declared[self._open[-1]] = module
            reader.operators, reader.double_quotes = module.operators, "string"
            return place._replace(module=module)
        if directive.has_form("op", 3):
            define_operators(self._modules, place.module, directive)
        elif directive.has_form("set_prolog_flag", 2):
            if directive[1].term == "double_quotes":
                if directive[2].term not in _QUOTE_FORMS:
                    raise error_at(directive[2].span, "double_quotes is one of codes, chars, atom and string")
                reader.double_quotes = directive[2].term
                self._grammar.character_form = directive[2].term
            elif directive[1].term == "occurs_check" and directive[2].term != "false":
                self._obey(directive, place)
        elif _loads(directive):
            for file in members(directive if directive.term[0] == CONS else directive[1]):
                yield from self._load(
                    unqualified(file[1] if file.has_form("-", 1) else file)[1], directive, reader, place
                )
        else:
            self._obey(directive, place)
        return place

    def _load(self, file: Syntax, directive: Syntax, reader: Reader, place: Place) -> Recursive[None]:
        """As in Prolog, a file that cannot be read is reported, and the rest goes on."""
        if file.has_form("library", 1):
            self._use_library(Writer(place.module.operators, quoted=False).write(file[1].term), place.module)
            return
        is_included = directive.term[0] == "include"
        try:
            if not self._grammar.source.is_trusted:
                raise error_at(file.span, "under --untrusted, a grammar loads no other")
            real = os.path.realpath(path := self._siblings.find(file))
            if is_included and real in self._open:
                raise error_at(file.span, f"{path} would include itself")
            is_known = (
                real in self._declared or real in self._open or place.module in self._homes.get(real, ())
            )
            source = self._siblings.read(path, file) if is_included or not is_known else None
        except GapideError as error:
            self._grammar.warnings += [
                Diagnostic("warning", f"skipped this file: {each.message}", each.span)
                for each in error.diagnostics
            ]
            return
        if source and is_included:
            reader.double_quotes = yield self._read(source, place, reader.double_quotes)
        elif source:
            self._files += 1
            yield self._read(source, place._replace(file=self._files), reader.double_quotes)
        if real in self._declared:
            import_names(place.module, self._declared[real], directive)

    def _use_library(self, name: str, module: Module) -> None:
        """The procedures of the library are there anyway."""
        name = "dcg/basics" if name == "http/dcg_basics" else name
        self.borrowed |= library.nonterminals(name)
        if name == "dcg/basics":
            self._grammar.character_form = "codes"
        for operator in library.OPERATORS.get(name, ()):
            for each in self._modules.values() if module.name == USER else [module]:
                each.operators.define(*operator)


def _steers_reading(directive: Syntax) -> bool:
    forms = (("module", 2), ("op", 3), ("set_prolog_flag", 2))
    loaded = directive[1] if directive.has_form("initialization", 1) else directive
    return _loads(loaded) or any(directive.has_form(*form) for form in forms)


def _loads(directive: Syntax) -> bool:
    name, arity = indicator(directive.term) if is_callable(directive.term) else (NIL, 0)
    return (name, arity) == (CONS, 2) or (name in _LOADING and arity in (1, 2))
