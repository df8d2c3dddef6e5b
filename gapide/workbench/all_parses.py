"""A sentence's parses, for whoever needs to know about every one and not just the first few."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Rule
from engines.core.results.result import LIMIT, Result, drawable
from engines.core.search.engine import Search
from engines.core.search.forest import Forest
from engines.run import Options, Run

FEW_PARSES, MOST_PARSES = 50, 5000


class Parsed(NamedTuple):
    """`rules` are those that the parses use. Unless it `has_all_rules`, unlisted ones may use others."""

    result: Result
    rules: frozenset[Rule]
    has_all_rules: bool

    @property
    def is_listed(self) -> bool:
        return len(self.result.parses) == self.result.count


def parsed_by(run: Run) -> Parsed:
    """Finish the run. A forest shows the rules of the trees that it only counted."""
    forests: list[tuple[Search, int, set[Rule]]] = []

    def note(search: Search, forest: Forest) -> None:
        rules = {rule for label in forest.labels() if (rule := getattr(label, "rule", None))}
        forests.append((search, forest.size, set(map(search.grammar.as_written, rules))))

    def prepare(search: Search) -> None:
        search.parses.on_forest = partial(note, search)

    run.prepare = prepare
    result = run.finish()
    derivations = [drawable(each)[0] for each in result.parses]
    listed = frozenset(step.rule for each in derivations for step in each.steps)
    # Those of auto's other trials do not count.
    own = [(size, rules) for search, size, rules in forests if search.parses.derivations == derivations]
    if sum(size for size, _ in own) == result.count:
        return Parsed(result, listed.union(*(rules for _, rules in own)), True)
    return Parsed(result, listed, len(derivations) == result.count)


def with_all_rules(
    parsed: Parsed, grammar: Grammar, options: Options, parse: Callable[[Options], Parsed]
) -> Parsed:
    """As far as another parse can find them."""
    if not parsed.has_all_rules and is_plain(grammar):
        parsed = _better(parsed, parse, options._replace(engine="chart", max_parses=FEW_PARSES))
    return parsed if parsed.has_all_rules else with_all_listed(parsed, options, parse)


def with_all_listed(parsed: Parsed, options: Options, parse: Callable[[Options], Parsed]) -> Parsed:
    """Unless there are too many."""
    if parsed.is_listed or parsed.result.count > MOST_PARSES:
        return parsed
    return _better(parsed, parse, options._replace(max_parses=MOST_PARSES))


def is_plain(grammar: Grammar) -> bool:
    """Whether it is context-free in the strict sense, so that a sentence's trees follow from their rules."""
    return grammar.derived(
        "plain",
        lambda: all(
            rule.is_atomic and rule.is_context_free and not (rule.committed or rule.island)
            for rule in grammar.rules
        ),
    )


def _better(parsed: Parsed, parse: Callable[[Options], Parsed], options: Options) -> Parsed:
    if parsed.result.status == LIMIT:
        return parsed
    again = parse(options)
    return (
        again
        if (again.result.status, again.result.count) == (parsed.result.status, parsed.result.count)
        else parsed
    )
