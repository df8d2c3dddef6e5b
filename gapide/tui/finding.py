"""Moving about all of a grammar's files: to a text, a line, a definition, a use or an error."""

import os
import re
from collections.abc import Callable, Sequence
from contextlib import suppress

from engines.core.source import GapideError, Span, error_at
from engines.core.wording import counted
from gapide.debugger.breakpoints import file_meant
from gapide.tui.controller import Controller
from gapide.tui.front import IdeFront
from gapide.tui.live_screen import LiveScreen
from gapide.tui.place_list import PlaceList
from gapide.workbench.document import Document
from gapide.workbench.names import Place, definitions, name_at, outline, uses

_LINE = re.compile(r"(?:(.+?):)?([0-9]{1,9})(?::([0-9]{1,9}))?")


class Finding(Controller):
    def __init__(self, screen: LiveScreen, front: IdeFront) -> None:
        super().__init__(screen)
        self._front, self._editor = front, screen.editor
        self._sought, self._is_shown = "", False

    def edit(self, argument: str) -> None:
        spans = [error.span for error in self.session.attempt.errors if error.span]
        if spans:
            here = [
                at for at, each in enumerate(spans) if self._editor.is_at(each) and self._editor.has_focus
            ]
            self._editor.go_to(spans[(here[-1] + 1) % len(spans) if here else 0])
        elif not self._editor.has_focus:
            self._editor.go_to_mark()
        self.screen.panes.focus(self._editor)

    def turn_file(self, files: int, argument: str) -> None:
        documents, shown = self.session.documents(), self._editor.shown
        if documents == [shown]:
            raise error_at(None, "this grammar is one file")
        at = documents.index(shown) + files if shown in documents else 0
        self._editor.show(documents[at % len(documents)])

    def find(self, argument: str) -> None:
        self._ask_for_text("Find", self._find_next, self._sought or "Enter finds the next, Esc closes", True)

    def _ask_for_text(
        self, label: str, answer: Callable[[str], object], hint: str, repeats: bool = False
    ) -> None:
        """While it is typed, the first match from the cursor on is selected."""
        self.screen.panes.focus(self._editor)
        origin = self._editor.shown, self._editor.offsets[1]
        self._is_shown = False

        def typed(text: str) -> None:
            self._is_shown = bool(text) and self._select(text, *origin)

        self.screen.prompt.ask(label, answer, hint, repeats=repeats, typed=typed)

    def _find_next(self, text: str) -> None:
        """The first Enter takes the match that typing has found."""
        self._sought, was_shown, self._is_shown = text or self._sought, self._is_shown, False
        if (
            self._sought
            and not was_shown
            and not self._select(self._sought, self._editor.shown, self._editor.offsets[1])
        ):
            self.screen.say(f"The grammar has no {self._sought}", "warning")

    def _select(self, sought: str, first: Document, offset: int) -> bool:
        """Through the files and round the end. Letter case matters only if the text has a capital."""
        pattern = re.compile(re.escape(sought), re.IGNORECASE if sought.islower() else 0)
        documents = self.session.documents()
        at = documents.index(first) if first in documents else 0
        for document, start in [
            (first, offset),
            *((each, 0) for each in (*documents[at + 1 :], *documents[: at + 1])),
        ]:
            if found := pattern.search(document.text, start):
                self._editor.show(document)
                self._editor.select(*found.span())
                return True
        return False

    def replace(self, argument: str) -> None:
        def ask_for_new(old: str) -> None:
            if old:
                self.screen.prompt.ask(
                    f"Replace {old} with", lambda new: self.screen.guarded(lambda: self._replace(old, new))
                )

        self._ask_for_text("Replace", ask_for_new, "a name or any text, in all the files")

    async def _replace(self, old: str, new: str) -> None:
        self.screen.catch_up()
        documents = [each for each in self.session.documents() if old in each.text]
        if not documents:
            raise error_at(None, f"the grammar has no {old}")
        patterns = {"Whole names": rf"(?<!\w){re.escape(old)}(?!\w)", "Everywhere": re.escape(old)}
        counts = {
            way: sum(len(re.findall(pattern, each.text)) for each in documents)
            for way, pattern in patterns.items()
        }
        choices = {f"{way} ({counts[way]})": patterns[way] for way in patterns if counts[way]}
        if len(set(counts.values())) == 1:
            choices = {f"Replace {counts['Everywhere']}": patterns["Everywhere"]}
        question = f"Replace {old} with {new or 'nothing'} in {counted(len(documents), 'file')}?"
        if pattern := choices.get(await self._front.ask(question, *choices, "Cancel") or ""):
            for each in documents:
                self.session.set_text(re.sub(pattern, lambda _: new, each.text), each)
            self.screen.catch_up()
            self.screen.say("Replaced. In each file, ctrl+z undoes that.")

    def line(self, argument: str) -> None:
        self.screen.panes.focus(self._editor)
        origin = self._editor.shown

        def typed(text: str) -> None:
            with suppress(GapideError):  # it may be half typed
                self._go_to_line(text, origin)

        def answered(text: str) -> None:
            self.screen.guarded(lambda: self._go_to_line(text, origin) if text.strip() else None)

        files = [f"{os.path.basename(each.name)}:" for each in self.session.documents()]
        self.screen.prompt.ask("Go to", answered, "LINE, or FILE:LINE", files, typed=typed)

    def _go_to_line(self, text: str, document: Document) -> None:
        if not (found := _LINE.fullmatch(text.strip())):
            raise error_at(None, "give a line, as in 12 or lexicon.pl:12")
        file, line, column = found.groups()
        if file and file.isdigit() and not column:
            file, line, column = None, file, line
        if file:
            documents = {each.name: each for each in self.session.documents()}
            document = documents[file_meant(file, list(documents))]
        if not 1 <= int(line) <= (lines := document.text.count("\n") + 1):
            raise error_at(None, f"{document.name} has {counted(lines, 'line')}")
        self._editor.show(document)
        self._editor.move_cursor((int(line) - 1, max(0, int(column or 1) - 1)), center=True)

    def _name(self, argument: str) -> str:
        row, column = self._editor.cursor_location
        if name := argument or name_at(self._editor.document.get_line(row), column):
            return name
        raise error_at(None, "put the cursor on a symbol")

    async def rules(self, argument: str) -> None:
        """Again and again, it goes round the symbol's rules."""
        name = self._name(argument)
        spans = definitions(await self.screen.loaded_grammar(), name)
        if not spans:
            raise error_at(None, f"nothing defines {name}")
        line = (self._editor.shown.name, self._editor.cursor_location[0] + 1)
        here = [at for at, each in enumerate(spans) if (each.source.name, each.line) == line]
        span = spans[(here[-1] + 1) % len(spans) if here else 0]
        self._editor.go_to(Span(span.source, span.start + max(0, span.text.find(name)), span.end))
        self.screen.panes.focus(self._editor)

    async def uses(self, argument: str) -> None:
        name = self._name(argument)
        if not (places := uses(await self.screen.loaded_grammar(), name)):
            raise error_at(None, f"nothing uses {name}")
        await self._choose(f"Uses of {name}", places)

    async def outline(self, argument: str) -> None:
        await self._choose("Outline", outline(await self.screen.loaded_grammar()))

    async def _choose(self, title: str, places: Sequence[Place]) -> None:
        if span := await self.screen.app.push_screen_wait(PlaceList(title, places)):
            self._editor.go_to(span)
            self.screen.panes.focus(self._editor)
