"""The directives if, elif, else and endif. A condition sees the builtins, but no clause of the grammar."""

from engines.core.budget import Budget, LimitReached
from engines.core.logic.compiler import solve
from engines.core.logic.errors import PrologError
from engines.core.logic.program import Program, PrologState
from engines.core.logic.syntax import Syntax
from engines.core.source import Diagnostic

_MOST_WORK, _MOST_MEGABYTES = 100, 64


class Conditions:
    """`hold` says whether clauses are to be read just now."""

    def __init__(self, warnings: list[Diagnostic], budget: Budget) -> None:
        self._budget = budget
        self._warnings = warnings
        self._open: list[tuple[bool, bool]] = []  # whether the outer ones hold, and a branch has been taken
        self.hold = True

    def take(self, directive: Syntax) -> bool:
        """Whether it is one of those. Unit tests are passed over in the same way."""
        if directive.has_form("begin_tests", 1) or directive.has_form(
            "begin_tests", 2
        ):  # a module of its own
            self._open.append((self.hold, True))
            self.hold = False
            return True
        if directive.has_form("end_tests", 1) and self._open:
            self.hold = self._open.pop()[0]
            return True
        if directive.has_form("if", 1):
            outer, taken = self.hold, False
        elif self._open and (directive.has_form("elif", 1) or directive.term in ("else", "endif")):
            outer, taken = self._open.pop()
        else:
            return False
        if directive.term == "endif":
            self.hold = outer
        else:
            self.hold = outer and not taken and (directive.term == "else" or self._is_true(directive[1]))
            self._open.append((outer, taken or self.hold))
        return True

    def _is_true(self, condition: Syntax) -> bool:
        self._budget.check()
        budget = self._budget.part(0.5, _MOST_MEGABYTES)
        try:
            with budget.capped(_MOST_WORK):
                prolog = PrologState(Program(), budget, lambda text: None)
                return any(True for _ in solve(prolog, [(condition.term, None)]))
        except (PrologError, LimitReached):
            self._warnings.append(
                Diagnostic("warning", "this cannot be tested, so it counts as false", condition.span)
            )
            return False
