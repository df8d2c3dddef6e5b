"""Ranks the engines for `auto`: those that honour the grammar's controls and miss no parse come first."""

from engines.core.grammar.call_graph import changes_state, may_wait, prints
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.modes import modes_for
from engines.core.grammar.rules import Goal
from engines.core.search.engine import procedural_obstacle
from engines.registry import first_obstacle
from engines.trials import Candidate

# Work is counted in checks of the budget. The first comes to about 10 ms, and the last to about a second.
_AN_INSTANT, _A_MOMENT, _A_WHILE = 150, 2000, 30_000
_WORK_WITH_GOALS = 400  # for top-down, which must get through a dictionary's clauses
_WORK_ONCE_GROWING = 30  # ever larger terms can make each check take milliseconds
_MANY_RULES = 1000  # top-down's look-ahead then costs more than a chart
_SEQUENTIAL = ("top-down", "shift-reduce", "rewrite", "chart", "sax")  # the others are never faster
_FASTEST = "it is the fastest, and misses no parse of this grammar"


def candidates(grammar: Grammar) -> list[Candidate]:
    """In order of preference. The last is not on trial."""
    return grammar.derived("auto", lambda: _with_waiting_goals(grammar, _ranked(grammar)))


def _with_waiting_goals(grammar: Grammar, ranked: list[Candidate]) -> list[Candidate]:
    """Any other engine gives up at the first goal that is left waiting, so it can only be on trial."""
    if not may_wait(grammar) or first_obstacle("top-down", grammar):
        return ranked
    *trials, last = ranked
    if last.engine == "shift-reduce" and grammar.analysis.cut_rules:
        return ranked
    if last.engine == "top-down" and not trials:
        return ranked
    trials += [last._replace(work=_A_WHILE)] * (last.engine != "top-down")
    on_trial = [each._replace(is_exhaustive=False) for each in trials]
    return [*on_trial, Candidate("top-down", "it lets goals and constraints wait")]


def _ranked(grammar: Grammar) -> list[Candidate]:
    analysis = grammar.analysis

    def can_run(engine: str) -> bool:
        """Asking imports the engine, so ask late."""
        return first_obstacle(engine, grammar) is None

    if analysis.is_context_free and not (
        analysis.cut_rules or analysis.slash_rules or _is_procedural(grammar)
    ):
        return _without_gaps(grammar)
    if analysis.slash_rules and not analysis.cut_rules and can_run("chart"):
        return _with_slashes(grammar)
    from engines.top_down.search import blind_spot  # a grammar for the chart never needs that engine

    has_bottom_up_cuts = analysis.left_cut_rules or any(rule.committed for rule in analysis.cut_rules)
    if has_bottom_up_cuts and can_run("shift-reduce"):
        return [Candidate("shift-reduce", "it honours cuts on the left side and on whole rules")]
    if analysis.cut_rules and can_run("top-down"):
        return [Candidate("top-down", "it gives cuts their Prolog meaning")]
    if analysis.cut_rules and can_run("shift-reduce"):
        return [Candidate("shift-reduce", "no other engine that can run this grammar honours its cuts")]
    if analysis.is_extraposition_grammar:
        return [Candidate("top-down", "it runs an extraposition grammar as Pereira's translation does")]
    if can_run("top-down") and not blind_spot(grammar) and not _is_procedural(grammar):
        return [Candidate("top-down", _FASTEST)]
    able = list(filter(can_run, _SEQUENTIAL))
    if len(able) < 2:
        return [Candidate(able[0] if able else _SEQUENTIAL[0], "no other engine can run this grammar")]
    if "top-down" not in able:
        last = "shift-reduce" if "shift-reduce" in able and not analysis.has_goals else "rewrite"
        return [*_exhaustive_trials(grammar, able), Candidate(last, "it finds every parse, given the time")]
    fallback = Candidate("top-down", "no exhaustive engine gave a complete answer quickly")
    return [*_exhaustive_trials(grammar, able), fallback]


def _is_procedural(grammar: Grammar) -> bool:
    return any(map(procedural_obstacle, grammar.analysis.elaborate_rules))


def _exhaustive_trials(grammar: Grammar, able: list[str]) -> list[Candidate]:
    """Goals are written for Prolog's order of binding, so they keep a grammar from shift-reduce."""
    reason = "it finds every parse, which not every engine does with these rules"
    engines = [
        Candidate("sax", reason, gaps="words"),
        Candidate("shift-reduce", reason, is_exhaustive=True),
        Candidate("sax", f"with gaps=any {reason}", gaps="any"),
        Candidate("rewrite", reason, is_exhaustive=True),
    ]
    barred = "shift-reduce" if grammar.analysis.has_goals else None
    usable = [each for each in engines if each.engine in able and each.engine != barred]
    trials = [each._replace(work=work) for work in (_AN_INSTANT, _A_MOMENT, _A_WHILE) for each in usable]
    most = Candidate(
        "sax", "no engine gave a complete answer quickly", _A_WHILE, gaps="words", may_be_partial=True
    )
    return trials + [most] * ("sax" in able)


def _with_slashes(grammar: Grammar) -> list[Candidate]:
    """The chart is on trial only if it may run a test too early."""
    chart = Candidate("chart", "it shares work between parses with gaps", is_exhaustive=True)
    modes = modes_for(grammar, grammar.starts, [])
    items = (item for rule in grammar.analysis.rules_with(Goal) for item in rule.right_items)
    if not any(isinstance(item, Goal) and modes.is_impure(item) for item in items):
        return [chart]
    return [chart._replace(work=_A_WHILE), Candidate("top-down", "the chart gave no complete answer quickly")]


def _without_gaps(grammar: Grammar) -> list[Candidate]:
    """A chart on trial is passed over if it may run a test too early."""
    analysis = grammar.analysis
    chart = Candidate("chart", "it shares work between parses, and misses none", is_exhaustive=True)
    is_plain = not analysis.has_arguments and not analysis.has_goals
    needs_forest = grammar.has_features or grammar.has_probabilities
    if needs_forest or (is_plain and (len(grammar.rules) > _MANY_RULES or analysis.left_recursive)):
        return [chart]
    if is_plain:
        return [Candidate("top-down", _FASTEST, _AN_INSTANT), chart]
    if analysis.has_goals and (changes_state(grammar) or prints(grammar, Goal)):
        return [Candidate("top-down", "it runs goals with effects in Prolog's order")]
    first = Candidate("top-down", _FASTEST, _WORK_WITH_GOALS if analysis.has_goals else _AN_INSTANT)
    return [
        *[first] * (not analysis.left_recursive),
        chart._replace(work=_A_WHILE, work_once_growing=_WORK_ONCE_GROWING),
        Candidate("top-down", "the chart gave no complete answer quickly"),
    ]
