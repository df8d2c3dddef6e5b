"""Cuts, engines, constraints and gaps that reject a sentence, each established by parsing again."""

from collections.abc import Iterator, Sequence

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Cut, Gap, Nonterminal, Rule
from engines.core.results.bracketing import crossing
from engines.core.results.result import Parse, drawable
from engines.core.search.events import Kind
from engines.core.wording import on_lines
from engines.registry import first_obstacle
from gapide.tools import relaxation
from gapide.tools.findings import Finding, StepPattern
from gapide.tools.runner import Case

_MOST_CAUSES = 3
_EXHAUSTIVE: Sequence[tuple[str, dict[str, object]]] = (
    ("sax", {"gaps": "any"}),
    ("top-down", {}),
    ("shift-reduce", {}),
    ("chart", {}),
    ("rewrite", {}),
)


def cuts(case: Case) -> Iterator[Finding]:
    grammar = case.grammar
    rules = list(dict.fromkeys(grammar.analysis.cut_rules))
    if not rules or not case.parse(relaxation.with_rules(grammar, rules, relaxation.without_cuts)):
        return
    tried = rules[: case.most_trials]
    guilty = [
        rule
        for rule in tried
        if len(rules) == 1 or case.parse(relaxation.with_rules(grammar, [rule], relaxation.without_cuts))
    ]
    for rule in guilty[:_MOST_CAUSES]:
        span = next((item.span for item in rule.left + rule.right_items if isinstance(item, Cut)), rule.span)
        message = f"The cut on line {rule.line} removes the only parse. Without it, the sentence parses."
        yield Finding("cut", message, span, step_pattern=StepPattern(Kind.CUT, rule.number))
    if not guilty:
        message = f"The cuts on {on_lines(rule.line for rule in rules)} remove every parse between them."
        related = [rule.span for rule in rules[1:]]
        yield Finding("cut", message, rules[0].span, related=related, step_pattern=StepPattern(Kind.CUT))


def blind_spots(case: Case) -> Iterator[Finding]:
    if case.result.complete:
        return
    grammar, gap_rules = case.grammar, case.grammar.analysis.gap_rules
    for engine, settings in _EXHAUSTIVE:
        widens_gaps = bool(settings and gap_rules)
        if (engine == case.engine and not widens_gaps) or first_obstacle(engine, grammar):
            continue
        if case.parse(None, None, engine, settings):
            way = f"--engine {engine} --set gaps=any" if widens_gaps else f"--engine {engine}"
            obstacle = first_obstacle(case.engine, grammar)
            fault = "cannot run this grammar" if obstacle else "misses a parse"
            span = obstacle.rule.span if obstacle else gap_rules[0].span if gap_rules else None
            yield Finding("engine", f"{case.engine} {fault}, and {way} finds one.", span, details=case.doubts)
            return


def islands(case: Case) -> Iterator[Finding]:
    """And `<c>`, the other bar to a slash's gap."""

    def parse_without(rules: Sequence[Rule]) -> Parse | None:
        return case.parse(relaxation.with_rules(case.grammar, rules, relaxation.without_island))

    barred = [rule for rule in case.grammar.rules if rule.island or _bars_a_category(rule)]
    if not (barred and (parse := parse_without(barred))):
        return
    used = {step.rule.number for step in drawable(parse)[0].steps}
    suspects = [rule for rule in barred if rule.number in used]
    guilty = [rule for rule in suspects if parse_without([rule])]
    proof = "Without that" if guilty else "Without any of these"
    for rule in guilty or suspects:
        island = "is an island, so no gap may lie inside it"
        what = island if rule.island else "has a <category> that may not be the gap"
        message = f"The rule on line {rule.line} {what}. {proof}, the sentence parses."
        yield Finding("island", message, rule.span, step_pattern=StepPattern(rule=rule.number))


def _bars_a_category(rule: Rule) -> bool:
    return any(isinstance(item, Nonterminal) and item.never_gap for item in rule.right_items)


def bracketing(case: Case) -> Iterator[Finding]:
    grammar = case.grammar
    if not grammar.analysis.has_dots:
        return
    parse = _any_parse(
        case, relaxation.with_rules(grammar, grammar.analysis.gap_rules, relaxation.without_bracketing)
    )
    if parse is None:
        return
    derivation = drawable(parse)[0]
    for step in derivation.steps:
        step.rule = grammar.rules_by_number[step.rule.number]
    if rules := crossing(derivation):
        message = (
            f"The ... gaps of {on_lines(rule.line for rule in rules)} would have to cross, "
            "which the bracketing constraint forbids. With gap(G) instead, the sentence parses."
        )
        pattern = StepPattern(rule=rules[1].number)
        yield Finding("bracketing", message, rules[0].span, related=[rules[1].span], step_pattern=pattern)


def lost_gaps(case: Case) -> Iterator[Finding]:
    """A gap that is only on the right uses up what it skips."""
    for rule in case.grammar.analysis.gap_rules[: case.most_trials]:
        passed = {item.term for item in rule.left}
        for gap in (item for item in rule.right if isinstance(item, Gap) and item.term not in passed):
            grammar = case.grammar
            variant = grammar.variant(
                [each.changed((*rule.left, gap)) if each is rule else each for each in grammar.rules]
            )
            if _any_parse(case, variant):
                message = (
                    f"The gap on line {rule.line} is not on the left of its rule, so what it skips is lost. "
                    "With the same gap at the end of the left side, the sentence parses."
                )
                yield Finding("gap", message, gap.span, step_pattern=StepPattern(rule=rule.number))


def _any_parse(case: Case, variant: Grammar) -> Parse | None:
    able = (each for each in _EXHAUSTIVE if not first_obstacle(each[0], variant))
    return next(filter(None, (case.parse(variant, None, *each) for each in able)), None)
