"""Pushed-back nonterminals that nothing takes."""

from collections.abc import Hashable, Iterator

from engines.core.grammar.analysis import symbol_key
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.right_sides import leading, neighbours
from engines.core.grammar.rules import ByClauses, Dynamic, Item, Nonterminal, Rule, is_symbol, nonterminals_in
from engines.core.graphs import reachable
from engines.core.logic.writer import atom_text
from engines.core.wording import suggestion
from gapide.tools.check.symbols import used_names
from gapide.tools.findings import Finding, warning_on


def pushback_findings(grammar: Grammar) -> Iterator[Finding]:
    analysis, used = grammar.analysis, used_names(grammar)
    if analysis.rules_with(Dynamic) or any(each.read_gaps for each in analysis.gap_rules):
        return
    for rule in analysis.elaborate_rules:
        for item in (each for each in nonterminals_in(rule.pattern) if each is not rule.head):
            name = atom_text(item.name[0])
            is_word = not item.name[1] and item.name[0] in grammar.vocabulary.terminals
            has_rules = item.name in grammar.rules_by_head and not analysis.gap_rules
            if item.name in used and not ((is_word or has_rules) and _never_follows(item, rule, grammar)):
                continue
            fault = f"the nonterminal {name} is pushed back, but no right side takes it"
            fault += " there" * (item.name in used)
            if is_word:
                yield warning_on("pushback", f"{fault}; for the word, write [{name}]", rule, item)
            elif has_rules:
                advice = f"SWI-Prolog would expand {name} and push back its words, so write those in [ ]"
                yield warning_on("pushback", f"{fault}; {advice}", rule, item)
            else:
                hint = suggestion(item.name[0], (other for other, _ in used))
                yield warning_on("unconsumed", fault + hint, rule, item)


def _never_follows(item: Nonterminal, rule: Rule, grammar: Grammar) -> bool:
    """Whether no sentential form has it just after the rule's head. Gaps may bring any two together."""
    if not rule.head or rule.pattern[1] is not item:
        return False
    followers = grammar.derived("followers", lambda: _followers(grammar))
    return bool(followers) and ("first", item.name) not in reachable([("after", rule.head.name)], followers)


def _followers(grammar: Grammar) -> dict[Hashable, list[Hashable]]:
    """A graph in which ("after", A) leads to ("first", B) if B may follow A. Empty if that cannot be told."""
    analysis = grammar.analysis
    is_odd = any(each.has_slash or not each.head for each in analysis.elaborate_rules)
    if is_odd or analysis.gap_rules or analysis.rules_with(ByClauses) or None in analysis.context_symbols:
        return {}
    pushed = [each.name for rule in grammar.rules for each in nonterminals_in(rule.pattern[1:])]
    vanishing = analysis.needing_nothing(pushed) | analysis.context_symbols

    def may_vanish(item: Item) -> bool:
        return not is_symbol(item) or symbol_key(item) in vanishing or symbol_key(item) is None

    edges: dict[Hashable, list[Hashable]] = {}
    for rule in grammar.rules:
        firsts = [each for each in leading(rule.right, may_vanish)[0] if is_symbol(each)]
        edges.setdefault(("first", rule.head_name), []).extend(("first", symbol_key(each)) for each in firsts)
        for one, other in neighbours(rule.right, may_vanish):
            target = ("first", symbol_key(other)) if other else ("after", symbol_key(rule.pattern[-1]))
            edges.setdefault(("after", symbol_key(one)), []).append(target)
    return edges
