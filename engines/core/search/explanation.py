"""Puts the matching of a right side into words and marks, for the engines that match."""

from collections.abc import Iterable, Sequence
from typing import Any

from engines.core.grammar.rules import Cut, Delayed, Dynamic, Gap, Goal, Item, Nested, Terminal
from engines.core.logic.operators import ARGUMENT_PRIORITY, Operators
from engines.core.logic.term_code import Frame
from engines.core.logic.terms import Term, Var, deref
from engines.core.logic.writer import Writer
from engines.core.results.derivation import Symbol
from engines.core.search.events import Kind
from engines.core.search.gaps import Run
from engines.core.search.marks import ELLIPSIS, MOST_MARKS, Mark, Role, Row
from engines.core.search.matching import MatchStep, RuleCode
from engines.core.wording import shortened

_MOST_PARTS_SHOWN = 40


class Explainer:
    """Describes one moment. Variables take their names from the given frames, innermost first."""

    def __init__(
        self,
        operators: Operators,
        frames: Sequence[tuple[RuleCode, Frame]] = (),
        names: dict[Var, str] | None = None,
    ) -> None:
        self._writer = Writer(
            operators, _variable_names(frames) | (names or {}), most_parts=_MOST_PARTS_SHOWN
        )

    def term(self, term: Term) -> str:
        return self._writer.write(term, ARGUMENT_PRIORITY)

    def symbol(self, symbol: Symbol) -> str:
        return f"[{self.term(symbol.term)}]" if symbol.is_word else self.term(symbol.term)

    def symbols(self, symbols: Sequence[Symbol]) -> str:
        return shortened(" ".join(map(self.symbol, symbols[:40]))) or "nothing"

    def marks(self, symbols: Sequence[Symbol], role: Role = Role.PLAIN, gap: str = "") -> list[Mark]:
        """A long stretch keeps both its ends."""
        if len(symbols) > 2 * MOST_MARKS:
            front, back = symbols[:MOST_MARKS], symbols[-MOST_MARKS:]
            middle = Mark(ELLIPSIS.text, role, gap)
            return [*self.marks(front, role, gap), middle, *self.marks(back, role, gap)]
        return [Mark(self.symbol(symbol), role, gap) for symbol in symbols]

    def matched(self, entries: Iterable[Any], code: RuleCode) -> list[Mark]:
        """The marks for a rule's log entries."""
        marks = []
        for entry in entries:
            if isinstance(entry, Symbol):
                marks.append(Mark(self.symbol(entry), Role.MATCHED))
            elif type(entry) is Run:
                marks += self.marks(entry.symbols, Role.GAP, code.rule.gap_name(entry.gap))
        return marks

    def gaps(self, code: RuleCode, frame: Frame) -> list[Row]:
        runs = [frame[slot][0] for slot in reversed(code.gap_slots.values()) if frame[slot]]
        return [Row(code.rule.gap_name(run.gap), self.marks(run.symbols, Role.GAP)) for run in runs]

    def item(self, item: Item, code: RuleCode, frame: Frame) -> str:
        if isinstance(item, Gap):
            sign = "-" if item.decreasing else ""
            return "..." if item.bracketed else f"gap({sign}{code.rule.gap_name(item)})"
        if isinstance(item, Nested):
            return f"({shortened(item.span.text, 40)})" if item.span else "(...)"
        term = code.scope.instantiate(item.term, frame)
        if isinstance(item, (Goal, Delayed)):
            return "& " * isinstance(item, Delayed) + "{" + self._writer.write(term) + "}"
        if isinstance(item, Dynamic) and len(term) == 2:
            term = term[1]
        return f"[{self.term(term)}]" if isinstance(item, Terminal) else self.term(term)

    def explain(self, match_step: MatchStep, frame: Frame, log: Any, ahead: Symbol | None) -> str:
        """One sentence for a step inside a right side. `ahead` is the next symbol, if there is one."""
        kind, code, item = match_step[:3]
        if kind is Kind.CUT:
            what = "cut" if isinstance(item, Cut) else "cut on the whole rule"
            return f"The {what} commits to the choices made since this rule began."
        assert item is not None
        wanted = self.item(item, code, frame)
        if kind is Kind.GAP:
            change = "shrinks to" if isinstance(item, Gap) and item.decreasing else "grows to"
            return f"{wanted} {change if match_step.detail else 'takes'} {self.symbols(log[0].symbols)}."
        if isinstance(item, Goal):
            return f"{wanted} holds." if kind is Kind.GOAL else f"{wanted} fails."
        if kind is Kind.MATCH:
            return f"Match {wanted}."
        if isinstance(item, Gap):
            return f"No run of symbols fits {wanted} here."
        return f"Expected {wanted}, but " + (f"found {self.symbol(ahead)}." if ahead else "nothing is left.")


def _variable_names(frames: Sequence[tuple[RuleCode, Frame]]) -> dict[Var, str]:
    names: dict[Var, str] = {}
    taken: set[str] = set()
    for code, frame in frames:
        for written, slot in code.scope.slots.items():
            variable = deref(frame[slot])
            if type(variable) is Var and variable not in names and written in code.rule.names:
                name = base = code.rule.names[written]
                serial = 1
                while name in taken:
                    serial += 1
                    name = f"{base}_{serial}"
                names[variable] = name
                taken.add(name)
    return names
