"""What a command needs of the front that it runs in."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Awaitable, Callable, Mapping
from typing import TYPE_CHECKING, TypeAlias, TypeVar

from engines.core.grammar.grammar import Grammar
from engines.core.results.result import Parse
from engines.core.source import Span
from gapide.debugger.breakpoints import Breakpoint
from gapide.debugger.time_travel import Debugger
from gapide.workbench.attempt import Attempt
from gapide.workbench.recovery import Recovery, RecoveryFile
from gapide.workbench.session import Edit, Session

if TYPE_CHECKING:
    from gapide.tools.findings import Report
    from gapide.tools.runner import Runner

T = TypeVar("T")
Waiting: TypeAlias = Awaitable[object] | None  # from a command that has to wait for something


class Front(ABC):
    """`own` has the commands that only show something, or that only this front has.

    `without_argument` says what it does for a bare command, such as ask for the argument.
    """

    own: Mapping[str, Callable[[str], Waiting]]
    without_argument: Mapping[str, Callable[[], Waiting]]
    how_to_start_a_game: str

    def __init__(self, session: Session) -> None:
        self.session = session
        self.recovery = Recovery()
        self.report: Report | None = None  # the latest
        self.report_is_on = session.subject

    @property
    def report_is_outdated(self) -> bool:
        """Whether any of the grammar's files has been edited since."""
        return self.report_is_on.texts != self.session.subject.texts

    @property
    def parse_on_show(self) -> int:
        """Its number, from 0."""
        return 0

    @abstractmethod
    async def grammar(self, may_be_empty: bool = False) -> Grammar:
        """That of the text as it stands."""

    @abstractmethod
    def attempt(self) -> Attempt:
        """That of the text and the sentence as they stand."""

    @abstractmethod
    async def run(self, work: Callable[[], T]) -> T:
        """Slow work, which has the session to itself."""

    @abstractmethod
    async def confirm(self, question: str, action: str, in_a_script: bool) -> bool: ...

    @abstractmethod
    async def may_leave(self) -> bool:
        """Whether the document may be closed, unsaved changes and all."""

    @abstractmethod
    async def should_recover(self, left: RecoveryFile) -> bool | None:
        """False discards the recovery file, and None keeps it for later."""

    @abstractmethod
    def say(self, text: str, is_answer: bool = False) -> None: ...

    @abstractmethod
    def edit(self, edit: Edit) -> None: ...

    @abstractmethod
    def take_advice(self, edit: Edit) -> None: ...

    @abstractmethod
    def parse(self, sentence: str) -> None: ...

    @abstractmethod
    def move(self, move: Callable[[Debugger], object]) -> None: ...

    @abstractmethod
    def go_to(self, span: Span | None) -> None: ...

    @abstractmethod
    def parses_on_show(self) -> list[Parse]: ...

    @abstractmethod
    def new_runner(self) -> Runner:
        """One that the person can stop."""

    @abstractmethod
    async def show_report(self, tool: str, make: Callable[[Runner], Report]) -> None: ...

    @abstractmethod
    def show_options(self, changed: str) -> None:
        """`changed` is the name of the command."""

    @abstractmethod
    def show_breakpoints(self, added: Breakpoint | None) -> None: ...

    @abstractmethod
    def show_game(self, has_begun: bool = False) -> None: ...

    @abstractmethod
    async def show_document(self, is_another: bool) -> None:
        """It has been opened, or read again."""
