"""Finding, completing and changing the grammar's text."""

from engines.core.grammar.loader import is_nltk
from engines.core.source import Span, error_at
from gapide.tui.controller import Controller
from gapide.workbench.names import completions, definitions, name_at

_MOST_COMPLETIONS = 200


class Editing(Controller):
    _sought = ""

    def edit(self, argument: str) -> None:
        if span := next((error.span for error in self.session.attempt.errors if error.span), None):
            self.screen.editor.go_to(span)
        self.screen.panes.focus(self.screen.editor)

    def find(self, argument: str) -> None:
        self.screen.panes.focus(self.screen.editor)
        self.screen.prompt.ask(
            "Find", self._find_next, self._sought or "Enter finds the next, Esc closes", repeats=True
        )

    def _find_next(self, text: str) -> None:
        self._sought = text or self._sought
        if self._sought and not self.screen.editor.select_next(self._sought):
            self.screen.say(f"The grammar has no {self._sought}", "warning")

    async def rules(self, argument: str) -> None:
        """Again and again, it goes round the symbol's rules."""
        editor = self.screen.editor
        row, column = editor.cursor_location
        name = argument or name_at(editor.document.get_line(row), column)
        spans = definitions(await self.screen.loaded_grammar(), name)
        if not spans:
            raise error_at(None, f"nothing defines {name}" if name else "put the cursor on a symbol")
        span = next((each for each in spans if each.line > row + 1 and self._is_on(spans, row + 1)), spans[0])
        editor.go_to(Span(span.source, span.start + max(0, span.text.find(name)), span.end))
        self.screen.panes.focus(editor)

    @staticmethod
    def _is_on(spans: list[Span], line: int) -> bool:
        return any(each.line == line for each in spans)

    def comment(self, argument: str) -> None:
        self.screen.editor.toggle_comment("#" if is_nltk(self.session.document.name) else "%")

    async def complete(self, argument: str) -> None:
        editor, grammar = self.screen.editor, self.session.known_grammar
        start, names = completions(grammar, editor.text_before_cursor) if grammar else ("", [])
        if not names:
            raise error_at(None, "nothing in the grammar starts like that")
        name = (
            names[0] if len(names) == 1 else await self.screen.choose("Complete", names[:_MOST_COMPLETIONS])
        )
        if name:
            editor.insert(name[len(start) :])

    async def toggle_breakpoint(self, argument: str) -> None:
        """Outside the editor, it goes by the rule that is marked."""
        editor = self.screen.editor
        marked = editor.marked_lines if not editor.has_focus else ()
        line = int(argument) if argument else (marked[0] if marked else editor.cursor_location[0]) + 1
        self.session.breakpoints.toggle(line, await self.screen.loaded_grammar())
        editor.repaint()
        self.screen.panes.show_lists()
