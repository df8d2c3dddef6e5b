"""What each line does."""

from __future__ import annotations

import sys
from itertools import islice

from engines.budget import Budget
from engines.grammar.loader import is_nltk
from engines.logic.writer import Writer
from engines.registry import AUTO, ENGINE_NAMES, engine_name
from engines.run import chosen_engine, start_symbols
from engines.search.settings import resolve_settings
from engines.source import error_at
from engines.wording import listing, suggestion
from gapide.render.lines import Piece
from gapide.repl.explaining import ExplainingCommands
from gapide.repl.reading import Sort, sort_of
from gapide.repl.texts import TextCommands
from gapide.theming import choose_theme, starting_theme, theme_files
from gapide.toolbox import TOOLS
from gapide.workbench.commands import GROUPS, REPL, commands_of
from gapide.workbench.moves import move_for
from gapide.workbench.query import answers

_MOST_ANSWERS = 20
_OTHER_NAMES = {"open": "load", "exit": "quit", "q": "quit", "?": "help", "run": "continue", "test": "tests"}
_INTRODUCTION = """\
Type a sentence to parse it, a rule or a clause to add it, or ?- Goal. to run a query.
A clause may take several lines. Ctrl-C stops whatever is running, and Ctrl-D quits."""


class Shell(ExplainingCommands, TextCommands):
    has_quit = False

    @property
    def in_nltk(self) -> bool:
        return is_nltk(self.session.document.name)

    def run(self, text: str) -> None:
        self.was_interrupted, self.on_interrupt = False, None
        sort = sort_of(text, self.in_nltk)
        if sort is Sort.COMMAND:
            name, *argument = text.strip()[1:].split(None, 1)
            self.perform(_OTHER_NAMES.get(name, name), "".join(argument))
        elif sort is Sort.QUERY:
            self._query(text.strip()[2:])
        elif sort is Sort.CLAUSE:
            self.do_add(text)
        elif sort is Sort.SENTENCE and self.session.game and text.strip().isdigit():
            self.do_move(text)
        elif sort is Sort.SENTENCE:
            self.do_parse(text.strip())

    def perform(self, name: str, argument: str) -> None:
        commands = commands_of(REPL)
        if name not in commands:
            raise error_at(
                None, f"unknown command :{name}{suggestion(name, commands) or '; :help lists them'}"
            )
        if move := move_for(name, argument):
            self.move(move)
        elif name in TOOLS:
            self.use_tool(name, argument)
        else:
            getattr(self, "do_" + name.replace("-", "_"))(argument)

    def _query(self, text: str) -> None:
        grammar = self.draft()
        memory = resolve_settings(grammar, self.session.options.settings or {}).memory
        budget, count = Budget(self.session.options.timeout, memory), 0
        self.on_interrupt = budget.interrupt
        for answer in islice(answers(grammar, text, budget, self.out.goal_output), _MOST_ANSWERS):
            self.out.say(answer)
            count += 1
        if count in (0, _MOST_ANSWERS):
            self.out.say(
                f"… only the first {count} answers are sought" if count else "false",
                "faint" if count else "error",
            )

    def do_engine(self, argument: str) -> None:
        if argument:
            self.session.options = self.session.options._replace(engine=engine_name(argument))
        else:
            self.out.say(f"The engine is {self.engine}. There are {listing((AUTO, *ENGINE_NAMES))}.")

    @property
    def engine(self) -> str:
        grammar, chosen = self.session.known_grammar, self.session.options.engine
        return chosen_engine(grammar, chosen) if grammar else chosen or AUTO

    def do_beside(self, argument: str) -> None:
        self.session.twin_engine = engine_name(argument) if argument else None

    def do_start(self, argument: str) -> None:
        grammar = self.session.grammar()
        if argument:
            self.session.choose_start(argument, grammar)
        starts = start_symbols(grammar, self.session.options.start)
        self.out.say(
            f"The start symbol is {listing(map(Writer(grammar.program.operators).write, starts), 'or')}."
        )

    def do_set(self, argument: str) -> None:
        if argument:
            self.session.choose_setting(argument, self.draft())
            return
        options = self.session.options
        values = resolve_settings(self.draft(), options.settings or {})._asdict() | {
            "timeout": options.timeout,
            "max_parses": options.max_parses,
        }
        self.out.lines(
            [Piece(f"{key}={'auto' if value is None else str(value).lower()}")]
            for key, value in values.items()
        )

    def do_theme(self, argument: str) -> None:
        if argument:
            self.out.theme = choose_theme(argument)
        else:
            self.out.say(f"The theme is {self.out.theme.name}. There are {listing(theme_files())}.")

    def do_ide(self, argument: str) -> None:
        if not (self.confirm and sys.stdout.isatty()):
            raise error_at(None, "the IDE needs a terminal")
        from gapide.tui.app import Ide  # slow to import

        remembered, self.session.outlives_ide = starting_theme(None)[0], True
        self.session.attempt.printed.echo = None
        (ide := Ide(self.session, theme=self.out.theme)).run()
        if ide.fatal_error:
            raise ide.fatal_error
        if (chosen := starting_theme(None)[0]) != remembered:
            self.out.theme = chosen

    def do_help(self, argument: str) -> None:
        self.out.lines([Piece(line)] for line in _INTRODUCTION.split("\n"))
        for group in GROUPS:
            commands = [each for each in commands_of(REPL).values() if each.group == group]
            self.out.lines([[], [Piece(group, "term")]] * bool(commands))
            self.out.lines(
                [Piece(f"  {f':{each.name} {each.argument}':<23} ", "keyword"), Piece(each.help)]
                for each in commands
            )

    def do_quit(self, argument: str) -> None:
        self.has_quit = self.may_leave()
