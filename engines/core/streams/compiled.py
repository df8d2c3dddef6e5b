"""What can be told about a grammar's steps before any sentence."""

from __future__ import annotations

from collections.abc import Hashable

from engines.core.budget import Budget
from engines.core.grammar.analysis import word_key
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.right_sides import least
from engines.core.grammar.rules import Nonterminal, Rule, Terminal, is_symbol
from engines.core.grammar.termination import endless_rules
from engines.core.graphs import on_cycles
from engines.core.logic.terms import Indicator
from engines.core.search.dotted.automaton import filed_under
from engines.core.search.dotted.categories import Category
from engines.core.search.dotted.positions import Path, first_paths, positions_of
from engines.core.search.left_corners import LeftCorners


class CompiledGrammar:
    """`corners` is the link table. `watched` has the rules that may go round a cycle and come out changed."""

    def __init__(self, grammar: Grammar, budget: Budget) -> None:
        self.corners = corners = grammar.derived("corners", lambda: LeftCorners(grammar))
        self.positions = positions_of(grammar)
        wide = [rule for rule in grammar.rules if not rule.is_context_free]
        self.wide_corners = corners.corners(rule.head.name for rule in wide if rule.head)
        self.vanishing_rules = [rule for rule in wide if not any(map(is_symbol, rule.pattern))]
        self.makes_words = any(not rule.head or Terminal in map(type, rule.pattern) for rule in wide)
        self.has_empty_rules = any(
            not least(rule.right, is_symbol) for rule in grammar.analysis.elaborate_rules
        )
        self.has_gaps = bool(grammar.analysis.gap_rules)
        self.reads_gaps = any(rule.read_gaps for rule in grammar.analysis.gap_rules)
        # A rule without a head cannot be predicted, so it and whatever begins it are always of use.
        self._headless = 1 << len(corners.names)
        self.always_predicted = corners.of_headless | self._headless
        endless = (
            endless_rules(grammar)
            if wide or (grammar.analysis.has_arguments and _may_cycle(grammar))
            else set()
        )
        self.watched = {
            rule for rule in endless if not (rule.head and rule.pattern[1:] == () and not rule.head.name[1])
        }
        self.unprompted: list[Path] = []  # no symbol starts these: they are empty, or begin with a gap
        self._by_name: dict[Indicator, list[Path]] = {}
        self._by_word: dict[Hashable, list[Path]] = {}
        for path in first_paths(self.positions, budget):
            self._file(path)

    def head_bit(self, rule: Rule) -> int:
        return self.corners.bits[rule.head.name] if rule.head else self._headless

    def paths_to(self, category: Category) -> list[Path]:
        """One for each way that a right side can begin with a symbol of this name."""
        return filed_under(category, self._by_name, self._by_word)

    def _file(self, path: Path) -> None:
        item = path.stop.item
        if isinstance(item, Nonterminal):
            self._by_name.setdefault(item.name, []).append(path)
        elif isinstance(item, Terminal):
            self._by_word.setdefault(word_key(item.term), []).append(path)
        else:
            self.unprompted.append(path)


def _may_cycle(grammar: Grammar) -> bool:
    """Whether a phrase of a context-free grammar may be built on another of its name over the same words."""
    alone: dict[Indicator | None, list[Indicator]] = {}
    for rule in grammar.rules:
        if least(rule.right, is_symbol) <= 1:
            alone.setdefault(rule.head_name, []).extend(
                item.name for item in rule.right_items if isinstance(item, Nonterminal)
            )
    return bool(grammar.analysis.nullable or on_cycles(alone))


def compiled_grammar(grammar: Grammar, budget: Budget) -> CompiledGrammar:
    return grammar.derived("streams", lambda: CompiledGrammar(grammar, budget))
