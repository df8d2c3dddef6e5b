"""The faults of a grammar that show without a sentence."""

from collections import Counter
from collections.abc import Iterator, Mapping

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.prolog.error_recovery import SKIPPED
from engines.core.grammar.right_sides import least_costs
from engines.core.grammar.rules import ByClauses, Dynamic, Goal, Item, Nonterminal, Rule
from engines.core.graphs import reachable
from engines.core.logic.terms import Indicator, copy, indicator, names_in
from engines.core.logic.unify import can_unify
from engines.core.logic.writer import Writer
from engines.core.source import Diagnostic, GapideError, LoadingStopped
from engines.core.wording import counted, listing, suggestion
from engines.registry import ENGINE_NAMES, first_obstacle
from gapide.tools.check.clauses import clause_findings
from gapide.tools.check.loops import loop_findings
from gapide.tools.check.rules import rule_findings
from gapide.tools.findings import Finding, Report, warning_on

_SEVERITIES = ("error", "warning", "note")
_MOST_RULES_COMPARED = 200


def check(grammar: Grammar) -> Report:
    """Causes come before what they bring about, such as a rule that cannot be reached."""
    warnings = [each for each in grammar.warnings if not each.message.startswith(SKIPPED)]
    findings = list(map(_of_diagnostic, [*grammar.skipped, *warnings]))
    warned = {each.span.start for each in findings if each.span}
    findings += [*clause_findings(grammar), *_unmatched_symbols(grammar), *_unconsumed(grammar)]
    findings += [each for each in rule_findings(grammar) if each.span and each.span.start not in warned]
    findings += [*_unreachable(grammar), *_unproductive(grammar), *loop_findings(grammar)]
    obstacles = {engine: first_obstacle(engine, grammar) for engine in ENGINE_NAMES}
    for obstacle in dict.fromkeys(filter(None, obstacles.values())):
        unable = listing(engine for engine in ENGINE_NAMES if obstacles[engine] == obstacle)
        message = f"{unable} cannot run this rule, which {obstacle.reason}"
        findings.append(Finding("engine", message, obstacle.rule.span, "note"))
    able = [engine for engine in ENGINE_NAMES if not obstacles[engine]]
    if not able:
        findings.append(
            Finding("engine", "no engine can run all of these rules", grammar.rules[0].span, "error")
        )
    findings.sort(key=lambda each: _SEVERITIES.index(each.severity))
    engines = {
        engine: obstacle and {"line": obstacle.rule.line, "reason": obstacle.reason}
        for engine, obstacle in obstacles.items()
    }
    return _report(findings, f" Engines that can run it: {', '.join(able)}." * bool(able), engines)


def failed_to_load(error: GapideError) -> Report:
    report = _report(list(map(_of_diagnostic, error.diagnostics)), "", {})
    return report._replace(status="limit") if isinstance(error, LoadingStopped) else report


def _report(findings: list[Finding], more: str, engines: Mapping[str, object]) -> Report:
    counts = Counter(each.severity for each in findings)
    summary = f"{counted(counts['error'], 'error')}, {counted(counts['warning'], 'warning')}.{more}"
    status = "unsupported" if counts["error"] else "accepted"
    return Report(summary, findings, data={"obstacles": engines}, status=status)


def _of_diagnostic(diagnostic: Diagnostic) -> Finding:
    is_undefined = diagnostic.message.startswith("no rule defines") or " is used with " in diagnostic.message
    code = "undefined" if is_undefined else "syntax" if diagnostic.severity == "error" else "slip"
    return Finding(code, diagnostic.message, diagnostic.span, diagnostic.severity)


def _nonterminals(items: tuple[Item, ...]) -> list[Nonterminal]:
    return [item for item in items if isinstance(item, Nonterminal)]


def _unmatched_symbols(grammar: Grammar) -> Iterator[Finding]:
    made: dict[Indicator, list[tuple[Rule, Item]]] = {}
    for rule in grammar.rules:
        for item in _nonterminals(rule.left):
            made.setdefault(item.name, []).append((rule, item))
    has_slashes = any(rule.has_slash for rule in grammar.rules)
    for rule in grammar.rules if not has_slashes and not grammar.has_features else ():
        for item in _nonterminals(rule.right_items):
            makers = made.get(item.name, [])
            if item.name[1] and 0 < len(makers) <= _MOST_RULES_COMPARED:
                wanted = copy(item.term)
                if not any(can_unify(wanted, each.term) for _, each in makers):
                    text = Writer(grammar.program.operators, dict(rule.names)).write(item.term)
                    finding = warning_on("no-match", f"no left side unifies with {text}", rule, item)
                    yield finding._replace(related=[each.span for each, _ in makers[:5]])


def _used_names(grammar: Grammar) -> set[Indicator]:
    used = {item.name for rule in grammar.rules for item in _nonterminals(rule.right_items)}
    return used | set(map(indicator, grammar.starts))


def _unconsumed(grammar: Grammar) -> Iterator[Finding]:
    used = _used_names(grammar)
    for rule in grammar.rules if not grammar.analysis.rules_with(Dynamic) else ():
        for item in _nonterminals(rule.right_items):
            if item.slash is not None and (gap := indicator(item.slash)) not in used:
                hint = suggestion(gap[0], (name for name, _ in used))
                yield warning_on(
                    "undefined", f"no right side has {gap[0]}, so nothing can be this gap{hint}", rule, item
                )
        for item in _nonterminals(rule.pattern):
            if (
                item is not rule.head
                and item.name not in used
                and not any(each.read_gaps for each in grammar.analysis.gap_rules)
            ):
                hint = suggestion(item.name[0], (name for name, _ in used))
                fault = f"{item.name[0]} is pushed back, but no right side takes it{hint}"
                yield warning_on("unconsumed", fault, rule, item)


def _mentioned_names(grammar: Grammar) -> set[str]:
    """Where a body is made while parsing, any name in a goal, an argument or a clause may be called."""
    clauses = [clause for predicate in grammar.program.predicates.values() for clause in predicate.clauses]
    items = [item for rule in grammar.rules if not rule.is_atomic for item in rule.left + rule.right_items]
    bodies = [clause.body.term for clause in clauses]
    goals = [item.term for item in items if isinstance(item, Goal)]
    if not grammar.analysis.rules_with(Dynamic, ByClauses) and "phrase" not in names_in(
        ("", *bodies, *goals)
    ):
        return names_in(("", *bodies))
    arguments = [part for item in items if type(item.term) is tuple for part in item.term[1:]]
    return names_in(("", *bodies, *goals, *arguments, *(clause.head for clause in clauses)))


def _reached_names(grammar: Grammar) -> set[Indicator | None]:
    """None stands for the start, which also reaches a rule with no nonterminal on its left."""
    mentioned = _mentioned_names(grammar)
    below: dict[Indicator | None, list[Indicator | None]] = {None: [*map(indicator, grammar.starts)]}
    below[None] += [
        name for name in grammar.nonterminals if mentioned & {name[0], name[0].rpartition(":")[2]}
    ]
    for rule in grammar.rules:
        makes: list[Indicator | None] = [item.name for item in _nonterminals(rule.pattern)]
        for made in makes or [None]:
            below.setdefault(made, []).extend(item.name for item in _nonterminals(rule.right_items))
    return reachable([None], below)


def _unreachable(grammar: Grammar) -> Iterator[Finding]:
    reached, used = _reached_names(grammar), _used_names(grammar)
    lost = [(name, rules) for name, rules in grammar.rules_by_head.items() if name not in reached]
    for name, rules in sorted(lost, key=lambda each: each[0] in used):
        hint = suggestion(
            name[0], (other[0] for other in reached if other and other not in grammar.nonterminals)
        )
        finding = warning_on(
            "unreachable", f"{name[0]} cannot be reached from the start symbol{hint}", rules[0]
        )
        yield finding._replace(related=[rule.span for rule in rules[1:]])


def _unproductive(grammar: Grammar) -> Iterator[Finding]:
    """An undefined symbol has its own warning, so it is given the benefit of the doubt here."""
    free = _used_names(grammar) - grammar.nonterminals
    free |= {
        item.name for rule in grammar.rules for item in _nonterminals(rule.pattern) if item is not rule.head
    }
    slashes = (item.slash for rule in grammar.rules for item in _nonterminals(rule.right_items))
    free |= {indicator(slash) for slash in slashes if slash is not None}
    costs = least_costs(grammar.rules, lambda item: 0, free)
    for name, rules in grammar.rules_by_head.items():
        if name not in costs:
            needs = [item.name[0] for item in _nonterminals(rules[0].right_items) if item.name not in costs]
            cause = "itself" if name[0] in needs else f"{needs[0]}, which does not either"
            finding = warning_on(
                "unproductive", f"{name[0]} never comes to words: its rules need {cause}", rules[0]
            )
            yield finding._replace(related=[rule.span for rule in rules[1:]])
