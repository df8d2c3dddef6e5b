"""The `:- ...` lines that declare something about a grammar."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from engines.grammar.grammar import Default, Expectation, Grammar
from engines.grammar.prolog.consulting import Place
from engines.grammar.prolog.headers import members, procedure_named, unqualified
from engines.grammar.prolog.recovery import WITHOUT_EFFECT
from engines.logic.modules import BODY, DATA, Module
from engines.logic.syntax import Syntax
from engines.logic.terms import CONS, NIL, Indicator, String, indicator, is_callable
from engines.logic.writer import Writer
from engines.source import Diagnostic, Span, error_at
from engines.wording import shortened, suggestion

Declared = dict[tuple[Module, Indicator], Span]
_OF_PROLOG = ("module", "use_module", "ensure_loaded", "consult", "include", "op")


class Directives:
    """Another file gives only the defaults that the main one does not, and no tests."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._place = Place(grammar.program.modules.main, 0)
        self.starts: list[tuple[Syntax, Span, Place]] = []
        self.goals: list[tuple[Syntax, Place]] = []  # the directives that declare nothing
        self.dynamic: Declared = {}
        self.multifile: Declared = {}
        self.tabled: Declared = {}
        self._handlers: dict[Indicator, Callable[[Syntax, Span], None]] = {
            ("start", 1): self._start,
            ("engine", 1): self._engine,
            ("set", 2): self._set,
            ("accept", 1): self._expect,
            ("accept", 2): self._expect,
            ("reject", 1): self._expect,
            ("dynamic", 1): lambda directive, span: self.dynamic.update(self._procedures(directive, span)),
            ("thread_local", 1): lambda directive, span: self.dynamic.update(
                self._procedures(directive, span)
            ),
            ("multifile", 1): lambda directive, span: self.multifile.update(
                self._procedures(directive, span)
            ),
            ("table", 1): lambda directive, span: self.tabled.update(self._procedures(directive, span)),
            ("meta_predicate", 1): self._meta_predicate,
            ("master", 2): grammar.network.assign,
            ("handlers", 2): grammar.network.size,
            ("restriction", 1): grammar.network.restrict,
            ("restriction", 2): grammar.network.restrict,
        }

    def is_declaration(self, directive: Syntax) -> bool:
        name = indicator(directive.term) if is_callable(directive.term) else ("", 0)
        return name in self._handlers or name[0] in WITHOUT_EFFECT or name == ("true", 0)

    def obey(self, directive: Syntax, place: Place) -> None:
        span, self._place = directive.span, place
        assert span
        if not is_callable(directive.term):
            raise error_at(span, "a directive must start with a name, as in :- start(s).")
        name = indicator(directive.term)
        if name in self._handlers:
            self._handlers[name](directive, span)
        elif not self.is_declaration(directive):
            self.goals.append((directive, place))

    def skip(self, directive: Syntax) -> None:
        (name, arity), span = indicator(directive.term), directive.span
        assert span
        known = {*(known for known, _ in self._handlers), *_OF_PROLOG} - {name}
        message = (
            f"skipped the directive {shortened(span.text, 40)}{suggestion(name, known) if arity else ''}"
        )
        self._grammar.warnings.append(Diagnostic("warning", message, span))

    def _start(self, directive: Syntax, span: Span) -> None:
        start = unqualified(directive[1])[1].term
        if not is_callable(start):
            raise error_at(directive[1].span, "the start symbol must be a nonterminal")
        if indicator(start) in ((CONS, 2), (NIL, 0)):  # a call of the file's own start/1
            self.goals.append((directive, self._place))
        else:
            self.starts.append((directive[1], span, self._place))

    def _engine(self, directive: Syntax, span: Span) -> None:
        if not (self._place.file and self._grammar.engine):
            self._grammar.engine = Default(self._plain(directive[1]).replace("_", "-"), span)

    def _set(self, directive: Syntax, span: Span) -> None:
        key, settings = self._plain(directive[1]), self._grammar.settings
        if not (self._place.file and key in settings):
            settings[key] = Default(self._plain(directive[2]), span)

    def _expect(self, directive: Syntax, span: Span) -> None:
        sentence = directive[1]
        if sentence.text is not None:
            text = sentence.text
        elif sentence.term == NIL or sentence.has_form(CONS, 2):
            text = Writer(self._grammar.program.operators).write(sentence.term)
        elif type(sentence.term) in (str, String):
            text = self._plain(sentence)
        else:
            raise error_at(sentence.span, 'a test needs a sentence in quotes, such as "the dog barks"')
        parses = 0 if directive.term[0] == "reject" else None
        if len(directive.term) == 3 and (type(parses := directive[2].term) is not int or parses < 0):
            raise error_at(directive[2].span, "this must be a number of parses")
        if not self._place.file:
            self._grammar.expectations.append(Expectation(text, parses, span))

    def _procedures(self, directive: Syntax, span: Span) -> Iterator[tuple[tuple[Module, Indicator], Span]]:
        for written in members(directive[1]):
            for each in members(written[1]) if written.has_form("as", 2) else [written]:
                if (name := procedure_named(each)) is None:
                    raise error_at(
                        each.span, f"{directive.term[0]} needs a name and an arity, such as seen/1"
                    )
                home = unqualified(each)[0] or unqualified(each[1])[0]
                yield (self._grammar.program.modules.named(home) if home else self._place.module, name), span

    def _meta_predicate(self, directive: Syntax, span: Span) -> None:
        for head in (unqualified(each)[1].term for each in members(directive[1])):
            if type(head) is tuple:
                uses = [each if type(each) is int else BODY if each == "//" else DATA for each in head[1:]]
                self._grammar.program.modules.meta_predicates[indicator(head)] = tuple(uses)

    def _plain(self, value: Syntax) -> str:
        return value.text or Writer(self._grammar.program.operators, quoted=False).write(value.term)
