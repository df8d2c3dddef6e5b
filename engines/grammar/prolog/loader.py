"""Loads a grammar from Prolog text: reads its files, links their modules, and makes rules and clauses."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial

from engines.budget import Budget
from engines.grammar.clauses import as_predicate
from engines.grammar.grammar import Grammar
from engines.grammar.network import check_network
from engines.grammar.prolog.bodies import GAP, BodyReader
from engines.grammar.prolog.consulting import Consulting, Place
from engines.grammar.prolog.definitions import (
    NOT_NONTERMINALS,
    Definition,
    definitions_in,
    flattened,
    without_replaced,
)
from engines.grammar.prolog.directives import Directives
from engines.grammar.prolog.notation import RuleReader, WrittenRule
from engines.grammar.prolog.preparing import Preparation
from engines.grammar.prolog.recovery import Broken, skip_or_raise
from engines.grammar.prolog.slips import likely_slips
from engines.grammar.rules import ByClauses, Nonterminal, Rule
from engines.grammar.undefined import check_definitions
from engines.logic.database import Clause
from engines.logic.modules import BODY, Module
from engines.logic.program import Program, is_built_in
from engines.logic.reader import ReadTerm
from engines.logic.syntax import Syntax
from engines.logic.terms import Indicator, Term, Var, indicator, skeleton
from engines.source import Diagnostic, GapideError, Source, Span


class Loader:
    def __init__(
        self,
        source: Source,
        character: Callable[[str], Term] | None,
        budget: Budget,
        needs_rules: bool = True,
    ) -> None:
        self._budget = budget
        self._needs_rules = needs_rules
        self._grammar = Grammar(source)
        self._modules = self._grammar.program.modules
        self._character = character
        self._directives = Directives(self._grammar)
        self._consulting = Consulting(self._grammar, self._take, self._directives, budget)
        self._definitions: list[Definition] = []
        self._first_clauses: dict[Indicator, Span] = {}

    def load(self) -> Grammar:
        grammar = self._grammar
        self._consulting.read_all()
        self._link()
        self._add_clauses()
        self._read_rules()
        start_spans = self._choose_start()
        if self._consulting.broken:
            skip_or_raise(grammar, self._consulting.broken)
        if not grammar.starts and self._needs_rules:
            message = f"{grammar.source.name} has no grammar rule, such as: s --> [hello]."
            raise GapideError([*grammar.warnings, Diagnostic("error", message)])
        self._add_rules_for_clauses()
        for name, rules in grammar.rules_by_head.items():
            if any(ByClauses not in rule.kinds for rule in rules):
                grammar.program.nonterminals[name] = cache(partial(as_predicate, name[1], rules))
        self._prepare()
        check_definitions(grammar, start_spans)
        check_network(grammar.network, grammar.nonterminals, grammar.program)
        grammar.warnings += likely_slips(grammar)
        return grammar

    def _take(self, read: ReadTerm, place: Place) -> None:
        self._definitions += definitions_in(read, place, self._modules)

    def _link(self) -> None:
        grammar, directives, modules = self._grammar, self._directives, self._modules
        for module, name in directives.dynamic:
            module.defined.add(name)
        if len(grammar.sources) > 1:
            self._definitions = without_replaced(self._definitions, directives.multifile, grammar.warnings)
        procedures = {(each.home, each.name) for each in self._definitions if not each.rule}

        def hides_library(module: Module, name: Indicator) -> bool:
            if (module, name) in procedures:
                return is_built_in(name)
            return (name[0], name[1] - 2) in self._consulting.borrowed and not modules.is_seen(module, name)

        modules.flatten(hides_library)
        if len(modules) > 1 or self._consulting.has_qualifiers:
            self._definitions = [flattened(each, modules) for each in self._budget.paced(self._definitions)]

    def _add_clauses(self) -> None:
        grammar, program = self._grammar, self._grammar.program
        for read, rule, *_ in self._budget.paced(self._definitions):
            if rule is None:
                program.add(clause := Clause.from_syntax(read.syntax))
                self._first_clauses.setdefault(name := indicator(clause.head), read.span)
                grammar.clause_spans.append((name, read.span))
        for (module, name), span in (self._directives.dynamic | self._directives.multifile).items():
            if (module, name) in self._directives.dynamic or name not in module.defined:
                program.declare(module.flat_name(name))
                self._first_clauses.setdefault(module.flat_name(name), span)
        program.tabled = {module.flat_name(name) for module, name in self._directives.tabled}

    def _read_rules(self) -> None:
        grammar = self._grammar
        written = [each.rule for each in self._definitions if each.rule]
        defined = {name for rule in written for name in rule.left_names()} - NOT_NONTERMINALS
        defined |= {(name, arity - 2) for name, arity in self._first_clauses if arity >= 2}
        if any(len(each.left) > 1 and GAP in each.left_names() for each in written):
            defined.discard(GAP)
            written = [each for each in written if not self._is_needless(each)]
        bodies = BodyReader(defined, self._character)
        reader = RuleReader(defined, bodies)
        for rule in self._budget.paced(written):
            try:
                grammar.rules.append(reader.rule(len(grammar.rules), rule))
            except GapideError as error:
                self._consulting.broken.append(Broken(rule.read.span, error))
        grammar.has_text_literals = bodies.met_text_literal

    def _prepare(self) -> None:
        goals = sorted(self._directives.goals, key=lambda each: each[0].has_form("initialization", 1))
        preparation = Preparation(self._grammar, self._budget) if goals else None
        for directive, place in self._budget.paced(goals):
            goal = directive[1] if directive.has_form("initialization", 1) else directive
            if not (
                preparation
                and preparation.run(self._modules.flat(goal, place.module, 0).term, directive.span)
            ):
                self._directives.skip(directive)

    def _is_needless(self, written: WrittenRule) -> bool:
        """Older gapping grammars spell gap//1 out."""
        if list(written.left_names()) != [GAP] or not _spells_out_gap(written):
            return False
        message = "skipped this rule: gap//1 is built in, since another rule has it in its left side"
        self._grammar.warnings.append(Diagnostic("warning", message, written.read.span))
        return True

    def _add_rules_for_clauses(self) -> None:
        """Give a rule to each nonterminal that clauses define, in their place among its other rules."""
        grammar = self._grammar
        own = {item.name for rule in grammar.rules for item in rule.left if isinstance(item, Nonterminal)}
        # Pereira's translation adds four arguments, so there a procedure with two more is no relation.
        is_xg = any(each.rule and each.rule.has_gap_on_left for each in self._definitions)
        used = {
            item.name: item.span
            for rule in reversed(grammar.rules)
            for item in rule.right_items
            if isinstance(item, Nonterminal)
        }
        for name in dict.fromkeys([*reversed(used), *map(indicator, grammar.starts)]):
            span = None if is_xg and name in own else self._first_clauses.get((name[0], name[1] + 2))
            if not span and name not in own and name in self._consulting.borrowed:
                span, grammar.has_text_literals = used.get(name), True
            if span:
                head = Syntax(skeleton(*name), *span)
                grammar.rules.append(
                    Rule(len(grammar.rules), (Nonterminal(head),), (ByClauses(head),), span, {})
                )
        if grammar.rules and ByClauses in grammar.rules[-1].kinds:
            order = {each.read.span: at for at, each in enumerate(self._definitions)}
            grammar.rules.sort(key=lambda rule: order.get(rule.span, len(order)))

    def _choose_start(self) -> list[Span]:
        """Gives the places of the directives that chose."""
        grammar, given = self._grammar, self._directives.starts
        given = [each for each in given if not each[2].file] or given
        grammar.starts += [self._modules.flat(start, place.module, BODY).term for start, _, place in given]
        grammar.has_own_start = bool(given)
        if (not given and (first := _first_symbol(grammar.rules))) or (
            not given and (first := _first_by_difference_lists(grammar.program))
        ):
            grammar.starts.append(skeleton(*first))
        return [span for _, span, _ in given]


def _first_symbol(rules: list[Rule]) -> Indicator | None:
    """That of the main file. If it has none, the other files' first that no other symbol's rule uses."""
    made = ((rule, item.name) for rule in rules for item in rule.left if isinstance(item, Nonterminal))
    others: list[Indicator] = []
    for rule, name in made:
        if not rule.span.source.is_sibling:
            return name
        others.append(name)
    users = [
        (rule.head_name, item.name)
        for rule in rules
        for item in rule.right_items
        if isinstance(item, Nonterminal)
    ]
    used, phrasal = {name for head, name in users if head != name}, {head for head, _ in users}
    return next(
        (name for name in others if name not in used and name in phrasal), others[0] if others else None
    )


def _first_by_difference_lists(program: Program) -> Indicator | None:
    """A grammar may be all clauses, as in s(X, Z) :- np(X, Y), vp(Y, Z)."""
    for (name, arity), predicate in program.predicates.items():
        for clause in predicate.clauses[:1] if arity >= 2 else ():
            before, after = clause.head[-2:]
            if clause.body.term != "true" and type(before) is type(after) is Var and before is not after:
                return name, arity - 2
    return None


def _spells_out_gap(written: WrittenRule) -> bool:
    """Whether a rule for gap//1 alone defines it, rather than passing a gap from right to left."""
    argument = written.left[0][1]
    variable = argument[1].term if argument.has_form("-", 1) else argument.term
    return len(written.left) == 1 and isinstance(written.right, Syntax) and type(variable) is not Var
