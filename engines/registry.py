"""The engines by name. Each is imported only when it is used."""

from __future__ import annotations

from importlib import import_module

from engines.core.grammar.grammar import Grammar
from engines.core.search.engine import Obstacle, Search
from engines.core.source import error_at
from engines.core.wording import listing, shortened, suggestion

AUTO = "auto"
_ENGINES = {
    "top-down": ("engines.top_down.search", "TopDown"),
    "shift-reduce": ("engines.shift_reduce.search", "ShiftReduce"),
    "rewrite": ("engines.rewrite.search", "Rewrite"),
    "chart": ("engines.chart.search", "ChartSearch"),
    "sax": ("engines.sax.search", "Sax"),
    "pax": ("engines.pax.search", "Pax"),
    "sdcg": ("engines.sdcg.search", "Sdcg"),
}
ENGINE_NAMES = tuple(_ENGINES)


def engine_class(name: str) -> type[Search]:
    module, attribute = _ENGINES[name]
    found: type[Search] = getattr(import_module(module), attribute)
    return found


def engine_name(given: str) -> str:
    name = given.replace("_", "-")
    if name != AUTO and name not in _ENGINES:
        raise error_at(None, unknown_engine(given))
    return name


def unknown_engine(name: str) -> str:
    known = (AUTO, *ENGINE_NAMES)
    return f"unknown engine {name}" + (suggestion(name, known) or f"; the engines are {listing(known)}")


def first_obstacle(name: str, grammar: Grammar) -> Obstacle | None:
    def find() -> Obstacle | None:
        obstacle, rules = engine_class(name).obstacle, grammar.analysis.elaborate_rules
        return next((Obstacle(rule, reason) for rule in rules if (reason := obstacle(rule))), None)

    return grammar.derived(("obstacle", name), find)


def refusal(name: str, obstacle: Obstacle, grammar: Grammar) -> str:
    able = [other for other in ENGINE_NAMES if first_obstacle(other, grammar) is None]
    advice = f"Engines that can: {', '.join(able)}." if able else "No engine can run this grammar."
    line, text = obstacle.rule.line, shortened(obstacle.rule.text)
    return f"{name} cannot run the rule on line {line}, which {obstacle.reason}: {text} {advice}"
