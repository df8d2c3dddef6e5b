"""The REPL's commands for the grammar's text and its file."""

from __future__ import annotations

import os
from pathlib import Path

from engines.grammar.grammar import Grammar
from engines.grammar.loader import is_nltk
from engines.source import GapideError, Source, Span, error_at
from engines.wording import counted
from gapide.render import listings
from gapide.render.lines import Piece
from gapide.repl.base import Commands
from gapide.workbench.commands import whole_number
from gapide.workbench.document import Document
from gapide.workbench.loading import find_grammar, grammar_from_text
from gapide.workbench.names import definitions
from gapide.workbench.recovery import orphans
from gapide.workbench.testing import TestRun


class TextCommands(Commands):
    def draft(self, text: str | None = None) -> Grammar:
        """A grammar that may have no rule yet."""
        document, known = self.session.document, self.session.known_grammar
        text = document.text if text is None else text
        if known and known.source.text == text:
            return known
        budget = self.session.options.loading_budget()
        self.on_interrupt = budget.interrupt
        return grammar_from_text(text, document.name, self.session.options, budget, needs_rules=False)

    def do_add(self, argument: str) -> None:
        """A clause with an error is left out."""
        old = self.session.document.text
        opening = old + "\n" * (old[-1:] not in ("", "\n"))
        grammar = self.draft(text := f"{opening}{argument.strip()}\n")
        grammar.refuse_new_errors(old)
        self.session.set_text(text)
        self.out.diagnostics(
            each
            for each in grammar.warnings
            if each.span and each.span.start >= len(opening) and "no rule defines" not in each.message
        )
        self.out.say(f"Added as line {opening.count(chr(10)) + 1}.", "faint")
        self.session.know(grammar)

    def do_list(self, argument: str) -> None:
        lines = self.session.document.text.rstrip("\n").split("\n")
        spans = self._named(argument) if argument else []
        wanted = {at for span in spans for at in range(span.line, span.source.locate(span.end - 1)[0] + 1)}
        self.out.lines(
            [Piece(f"{at:>4}  ", "faint"), Piece(line)]
            for at, line in enumerate(lines, 1)
            if at in wanted or not argument
        )

    def do_remove(self, argument: str) -> None:
        if not argument:
            raise error_at(None, "give the number of a line, or a name")
        text = self.session.document.text
        spans = (
            self._on_line(int(argument))
            if argument.isascii() and argument.isdigit()
            else self._named(argument)
        )
        for start, end in sorted({(each.start, each.end) for each in spans}, reverse=True):
            line_start, rest = text.rfind("\n", 0, start) + 1, text[end:].lstrip(" \t")
            is_alone = not text[line_start:start].strip() and rest[:1] in ("", "\n")
            text = text[:line_start] + rest[1:] if is_alone else text[:start] + rest
            self.session.set_text(text)
        self.out.say(f"Removed {counted(len(spans), 'clause')}.", "faint")

    def _named(self, name: str) -> list[Span]:
        grammar = self.draft()
        spans = [each for each in definitions(grammar, name) if each.source is grammar.source]
        if not spans:
            raise error_at(None, f"nothing defines {name}")
        return (
            [span for each in spans for span in self._whole_line(each.line)]
            if is_nltk(grammar.source.name)
            else spans
        )

    def _on_line(self, line: int) -> list[Span]:
        """The clauses that reach the line, or else the line itself, as for a directive or an error."""
        try:
            grammar = self.draft()
        except GapideError:
            return self._whole_line(line)
        spans = dict.fromkeys(
            [*(rule.span for rule in grammar.rules), *(span for _, span in grammar.clause_spans)]
        )
        own = [each for each in spans if each.source is grammar.source and not is_nltk(each.source.name)]
        return [
            each for each in own if each.line <= line <= each.source.locate(each.end - 1)[0]
        ] or self._whole_line(line)

    def _whole_line(self, line: int) -> list[Span]:
        source = Source(self.session.document.name, self.session.document.text)
        if not (1 <= line <= len(source.lines) and source.lines[line - 1].strip()):
            raise error_at(None, f"there is nothing on line {line}")
        start = sum(len(each) + 1 for each in source.lines[: line - 1])
        return [Span(source, start, start + len(source.lines[line - 1]))]

    def do_tests(self, argument: str) -> None:
        self.session.tests = tests = TestRun(self.session.grammar(), self.session.test_options)
        tests.run(self.session.options.timeout)
        self.out.entries(listings.test_entries(tests))

    def do_lesson(self, argument: str) -> None:
        session = self.session
        if session.lesson is None:
            raise error_at(None, "this is not a lesson; :load lesson1 opens the first")
        if argument:
            session.begin_trial(whole_number(argument))
            self.out.say(
                f"Ready to :step through {session.sentence}, with {session.options.engine}.", "faint"
            )
            return
        tests = TestRun(session.grammar(), session.test_options)
        tests.run(session.options.timeout)
        self.out.entries(listings.lesson_entries(session.lesson, tests))

    def do_keep(self, argument: str) -> None:
        self.session.grammar()
        self.session.attempt.parse()
        edit = self.session.new_test()
        self.session.set_text(edit.applied_to(self.session.document.text))
        self.out.say(f"Added the test {edit.text.strip().removeprefix(':- ')}", "faint")

    def may_leave(self) -> bool:
        """A script says what it means, so it is not asked."""
        document = self.session.document
        return not (document.is_modified and self.confirm) or self.confirm(
            f"Drop the unsaved changes to {document.name}?"
        )

    def do_new(self, argument: str) -> None:
        if self.may_leave():
            self._open(Document.untitled())

    def do_load(self, argument: str) -> None:
        if not argument:
            raise error_at(None, "give a file, or the name of a bundled grammar")
        name = os.path.expanduser(_unquoted(argument))
        find_grammar(name)  # a slip in the name must not open an empty file
        document = Document.open(name)
        if self.may_leave():
            self._open(document)

    def _open(self, document: Document) -> None:
        self.session.open(document)
        self.session.sentence = ""
        self.greet()

    def greet(self) -> None:
        """Offer what was left unsaved, and report how the grammar loads."""
        document = self.session.document
        for orphan in (each for each in orphans() if each.belongs_to(document)) if self.confirm else ():
            if (
                self.confirm
                and not document.is_modified
                and self.confirm(
                    f"Recover the unsaved changes to {document.name}?{orphan.warning_for(document)}"
                )
            ):
                document.take_base(orphan.base)
                self.session.set_text(orphan.text)
                orphan.discard()
        if document.text.strip():
            grammar = self.session.grammar()
            self.out.diagnostics(grammar.warnings)
            if self.confirm:
                self.out.say(f"{document.name} has {counted(len(grammar.rules), 'rule')}.", "faint")

    def do_reload(self, argument: str) -> None:
        if self.may_leave():
            self.session.set_text(self.session.document.read_again())
            self.greet()

    def do_save(self, argument: str) -> None:
        document = self.session.document
        path = Path(os.path.expanduser(_unquoted(argument))) if argument else document.path
        if path is None:
            raise error_at(None, "give a file name, as in :save mine.gg")
        if document.would_overwrite(path):
            trouble = f"{path} {'has changed on disk' if path == document.path else 'already exists'}"
            if not (self.confirm and self.confirm(f"{trouble}. Overwrite it?")):
                raise error_at(None, f"{trouble}, so it was left alone")
        document.save(path)
        self.out.say(f"Saved {path}.", "faint")


def _unquoted(name: str) -> str:
    return name[1:-1] if len(name) > 1 and name[0] == name[-1] in "'\"" else name
