"""Which grammars the papers' parser can run. It has no packing, so it must never repeat itself."""

from collections.abc import Iterator

from engines.core.grammar.call_graph import names_called
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.right_sides import least
from engines.core.grammar.rules import Delayed, Gap, Goal, Nonterminal, Rule, is_symbol
from engines.core.grammar.termination import endless_rules, growth
from engines.core.graphs import on_cycles
from engines.core.logic.compiler import CONTROL
from engines.core.logic.terms import Term, copy, indicator
from engines.core.logic.unify import can_unify
from engines.core.search.dotted.positions import Position, paths_from, positions_of
from engines.core.search.settings import Settings
from engines.core.source import Diagnostic, GapideError, error_at
from engines.core.streams.search import StreamSearch

_MOST_REASONS = 10


def misfit(rule: Rule, reason: str) -> Diagnostic:
    return Diagnostic("error", f"cannot translate this rule, which {reason}", rule.span)


def check_fit(grammar: Grammar, target: str, settings: Settings) -> None:
    if settings.gaps == "any" and grammar.analysis.gap_rules:
        span = grammar.settings["gaps"].span if "gaps" in grammar.settings else None
        raise error_at(span, "the translated parser skips only words, so it cannot honour gaps=any")
    found = [misfit(rule, reason) for rule in grammar.rules if (reason := _reason(grammar, rule, target))]
    found = found or list(_clashes(grammar, target, settings))
    if found:
        raise GapideError(found[:_MOST_REASONS])


def _reason(grammar: Grammar, rule: Rule, target: str) -> str | None:
    if obstacle := StreamSearch.obstacle(rule):
        return obstacle
    if not least(rule.right, is_symbol):
        return "can match nothing at all"
    if not any(map(is_symbol, rule.pattern)):
        return "has no word or nonterminal on its left"
    goals = [item.term for item in rule.left + rule.right_items if isinstance(item, (Goal, Delayed))]
    if target == "ghc":
        return "has a goal; only --to prolog can run those" if goals else _gap_reason(rule)
    return "has a goal that calls the grammar's own rules" if goals and _calls_rules(grammar, goals) else None


def _calls_rules(grammar: Grammar, goals: list[Term]) -> bool:
    names, predicates = names_called(grammar, goals), grammar.program.predicates
    bodies = [each.body.term for name in predicates if name[0] in names for each in predicates[name].clauses]
    pending = [*goals, *bodies]
    while pending:
        name, arity = indicator(goal := pending.pop())
        if (name, arity) in CONTROL or name in ("findall", "once", "forall", "call"):
            pending += goal[1:] if arity else ()
        elif (name, arity) not in predicates and (
            (name, arity - 2) in grammar.rules_by_head or (name, arity) in (("phrase", 2), ("phrase", 3))
        ):
            return True
    return False


def _gap_reason(rule: Rule) -> str | None:
    uses = [[item.term for item in side if type(item) is Gap] for side in (rule.left, rule.right_items)]
    if rule.observed_gaps or any(len(set(side)) < len(side) for side in uses):
        return "repeats a gap or looks into one; only --to prolog can do that"
    return None


def _clashes(grammar: Grammar, target: str, settings: Settings) -> Iterator[Diagnostic]:
    """What only shows when rules are taken together."""
    if grammar.has_features:
        yield misfit(grammar.rules[0], "has NLTK's features, whose equal trees count as one parse")
    endless = endless_rules(grammar)
    cyclic = _unit_cycles(grammar, [rule for rule in grammar.rules if rule in endless])
    yield from (misfit(rule, "is on a cycle of rules that read nothing new") for rule in cyclic)
    for rule in (each for each in grammar.rules if each in endless and not each.is_context_free):
        # Prediction usually stops a rule that adds a symbol in front of its own right side.
        if not (rule.head and growth(rule) > 0 and settings.predict and target == "prolog"):
            yield misfit(rule, "may feed itself for ever")
    gaps = [
        (rule, item) for rule in grammar.analysis.gap_rules for item in rule.right_items if type(item) is Gap
    ]
    if grammar.analysis.has_dots:
        reason = "has gap(G) in a grammar with ..., whose bracketing then takes more than streams"
        yield from (
            misfit(rule, reason) for rule in dict.fromkeys(rule for rule, gap in gaps if not gap.bracketed)
        )


def _unit_cycles(grammar: Grammar, rules: list[Rule]) -> list[Rule]:
    """The rules that can turn a lone nonterminal into itself, going by arguments too."""
    firsts = positions_of(grammar).first
    feeds: dict[Rule, list[Rule]] = {}
    for rule in (each for each in rules if each.is_context_free):
        for stop, _, _ in paths_from(firsts[rule]):
            if isinstance(stop.item, Nonterminal) and _can_end_after(stop):
                makers = grammar.rules_by_head.get(stop.item.name, [])
                wanted = copy(stop.item.term)
                feeds.setdefault(rule, []).extend(
                    each for each in makers if can_unify(each.pattern[0].term, wanted)
                )
    cyclic = on_cycles(feeds)
    return [rule for rule in rules if rule in cyclic]


def _can_end_after(position: Position) -> bool:
    pending = [position]
    while pending:
        for stop, _, _ in paths_from(pending.pop().next):
            if stop.item is None:
                return True
            pending += [stop] * isinstance(stop.item, Gap)
    return False
