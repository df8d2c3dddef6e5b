"""Which clauses with errors a grammar can do without. As in Prolog, those are reported and the rest loads."""

from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

from engines.core.grammar.call_graph import mentions_by_name
from engines.core.grammar.prolog.stage_values import Broken, Messages
from engines.core.grammar.rules import Nonterminal, Rule
from engines.core.graphs import reachable
from engines.core.logic.program import Program
from engines.core.logic.terms import Term, names_in
from engines.core.logic.tokens import tokenize
from engines.core.source import Diagnostic, GapideError, Span

# These say nothing that a parse depends on.
WITHOUT_EFFECT = frozenset([
    "discontiguous", "public", "mode", "style_check", "encoding", "module_transparent", "license", "det",
    "index",
])  # fmt: skip
_VITAL_DIRECTIVES = frozenset([
    "start", "engine", "set", "accept", "reject", "master", "handlers", "restriction", "op",
    "set_prolog_flag",
])  # fmt: skip
_ARROWS = frozenset(["-->", "==>", "->", "--", "--->", "=>", "::=", "→", "⟶"])
_MOST_REPORTED = 100
SKIPPED = "skipped a clause with an error: "


class Skipped(NamedTuple):
    """The errors, the clauses that have them, and those of the clauses that a goal may call."""

    errors: list[Diagnostic]
    clauses: list[Span]
    missed: list[Span]


def skip_or_raise(
    rules: list[Rule], starts: list[Term], has_own_start: bool, program: Program, messages: Messages
) -> Skipped:
    """If any broken clause is needed, all are errors."""
    needs = _Needs(rules, starts, has_own_start, program)
    clauses = [each for each in messages.broken if not _is_idle(each)]
    errors = [diagnostic for each in clauses for diagnostic in each.error.diagnostics]
    errors.sort(
        key=lambda each: (
            (each.span.source.is_consulted, each.span.source.name, each.span.start) if each.span else ()
        )
    )
    errors[_MOST_REPORTED:] = [Diagnostic("error", f"and {len(errors) - _MOST_REPORTED:,} more errors")] * (
        len(errors) > _MOST_REPORTED
    )
    if any(map(needs.is_vital, clauses)):
        raise GapideError(
            [*errors, *(each for each in messages.warnings if each.message.startswith("skipped this file"))]
        )
    messages.warnings.extend(Diagnostic("warning", SKIPPED + each.message, each.span) for each in errors)
    return Skipped(
        errors, [each.span for each in clauses], [each.span for each in clauses if needs.is_called(each)]
    )


def _is_idle(broken: Broken) -> bool:
    """Other Prologs write `:- mode f(+).`, with an operator that this one lacks."""
    words = [token.value for token in tokenize(broken.span.text[:40])]
    return words[0] == ":-" and words[1] in WITHOUT_EFFECT


class _Needs:
    """It goes by names alone, since a broken clause has no arity."""

    def __init__(self, rules: list[Rule], starts: list[Term], has_own_start: bool, program: Program) -> None:
        self._rules, self._starts, self._has_own_start, self._program = rules, starts, has_own_start, program

    @cached_property
    def _reached(self) -> set[str]:
        below = mentions_by_name(self._program) | {"": names_in(("", *self._starts))}
        for rule in self._rules:
            for name in [item.name[0] for item in rule.left if isinstance(item, Nonterminal)] or [""]:
                below.setdefault(name, set()).update(names_in(rule.terms))
        return {name.rpartition(":")[2] for name in reachable([""], below)}

    @cached_property
    def _defined(self) -> set[str]:
        return {name for name, _ in self._program.predicates}

    @cached_property
    def _symbols(self) -> set[str]:
        rules = self._rules
        return {item.name[0] for rule in rules for item in rule.left if isinstance(item, Nonterminal)}

    def is_called(self, broken: Broken) -> bool:
        return next(tokenize(broken.span.text)).value in self._reached

    def is_vital(self, broken: Broken) -> bool:
        tokens = list(tokenize(broken.span.text))
        words, message = [each.value for each in tokens], str(broken.error)
        if not self._rules or ("never closed with */" in message and "-->" in broken.span.text):
            return True
        if words[0] in (":-", "?-"):
            return words[1] in _VITAL_DIRECTIVES or "-->" in words
        head = list(takewhile(lambda word: word not in _ARROWS and word != ":-", words))
        if (
            "-->" in words
            or "==>" in words
            or words[len(head) :][:1] not in ([], [":-"])
            or words[0] == "rule"
        ):
            left = takewhile(lambda word: word not in ("-->", "==>"), words) if "-->" in words else head
            is_plain = tokens[0].kind in ("atom", "quoted") and words[0] != "rule"
            return not is_plain or self._comes_first(broken.span) or not self._reached.isdisjoint(left)
        if self._comes_first(broken.span) and not self._reached.isdisjoint(words[1:]) and ":-" not in words:
            return not self._symbols.isdisjoint(words[1:])  # the first rule, with no arrow
        return words[0] in self._reached and (words[0] not in self._defined or words[0] in self._symbols)

    def _comes_first(self, span: Span) -> bool:
        """So that it would give the start symbol."""
        own = (rule.span.start for rule in self._rules if rule.span.source is span.source)
        is_chosen = self._has_own_start
        return not is_chosen and not span.source.is_consulted and span.start < next(own, span.start + 1)
