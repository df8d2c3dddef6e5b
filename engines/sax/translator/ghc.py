"""The parser in Guarded Horn Clauses, after Appendix 2 of Matsumoto's paper on gapping grammars.

A guard may not bind what it matches, so every symbol must be ground by the time it is made.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from engines.core.budget import Budget
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Gap, Nonterminal, Rule, is_symbol
from engines.core.logic.terms import Indicator, Term, indicator, make_list, variables
from engines.core.search.settings import Settings
from engines.core.source import GapideError
from engines.core.streams.compiled import compiled_grammar
from engines.sax.translator.cycles import feeding_rules
from engines.sax.translator.identifiers import Identifier, Plan, Step, SymbolKey
from engines.sax.translator.program_text import (
    Program,
    call,
    clause,
    has_arguments,
    lone_term,
    onto,
    printable_line,
    quoted_rule,
    runtime,
    sections,
    threaded,
)
from engines.sax.translator.restrictions import misfit

_HEADER = """\
% A PAX parser for {name} in Guarded Horn Clauses, written by gapide translate.
%
%   :- parse([word, ...], Trees).
%
% A symbol is a process that reads the stream In and writes the difference list Out-Tail. Its type-one
% clause starts rules, and its type-two clauses move identifiers on. idN(Context, Kids, ...) is a place in
% a rule, with the stream before the rule, what it has matched, and the variables bound so far.
% A tree is word(Position, Word), or made(Symbol, K, Rule, Kids) for the Kth symbol of a left side, with
% the last kid first. An empty phrase is left out of its rule, and the empty sentence has empty(Symbol, N)."""
_ALWAYS, _OTHERWISE = "true |", "otherwise |"


class GhcProgram(Program):
    def __init__(
        self, grammar: Grammar, starts: Sequence[Term], settings: Settings, empty_parses: Sequence[Term]
    ) -> None:
        super().__init__(grammar, starts, settings, Plan(grammar, tracks_variables=True))
        self._starters = 0
        self._empty_parses = empty_parses
        self._feeding = feeding_rules(grammar)

    def text(self) -> str:
        shared, gap_ends = runtime("ghc"), self.plan.gap_ends
        return sections([
            _HEADER.format(name=printable_line(self.grammar.source.name)),
            shared["Parsing"],
            self._empty_sentence(),
            *self._words(),
            *(part for key in self.plan.symbols for part in self._symbol(key)),
            *[shared["Gaps"], "\n".join(map(self._gap_end, gap_ends))] * bool(gap_ends),
        ])  # fmt: skip

    def _empty_sentence(self) -> str:
        trees = [("empty", root, number) for number, root in enumerate(self._empty_parses, 1)]
        return f"empty_parses(Trees) :- {_ALWAYS} Trees = {lone_term(make_list(trees))}."

    def _words(self) -> list[str]:
        named = [
            clause(f"named_word({word}, In, Tree, Out, Tail)", [goal], _ALWAYS)
            for word, goal in self.word_calls()
        ]
        named.append(f"named_word(_, _, _, Out, Tail) :- {_OTHERWISE} Out = Tail.")
        return [clause("word(In, Word, Tree, Out, Tail)", self.word_jobs(), _ALWAYS), "\n".join(named)]

    def _symbol(self, key: SymbolKey) -> Iterator[str]:
        firsts, others = self.plan.type_one.get(key, []), self.plan.type_two.get(key, [])
        starts = [start for start in self.starts if not key.is_word and indicator(start) == key.name]
        given = "Symbol, Tree" if has_arguments(key) else "Tree"
        has_both = bool(firsts and (others or starts))
        one, two = (self.predicate(key, job * has_both) for job in "12")
        yield self.title(key)
        if has_both:
            goals = [f"{one}(In, {given}, Out, Mid)", f"{two}(In, {given}, Mid, Tail)"]
            yield clause(f"{self.predicate(key)}(In, {given}, Out, Tail)", goals, _ALWAYS)
        if firsts:
            yield from self._type_one(one, given, firsts)
        if others or starts:
            yield "\n".join(self._type_two(two, key, others, starts))
        elif not firsts:
            yield f"{one}(In, {given}, Out, Tail) :- {_ALWAYS} Out = Tail."

    def _type_one(self, name: str, given: str, steps: list[Step]) -> Iterator[str]:
        """Only a clause can match arguments, so a rule that has any gets a predicate of its own."""
        goals, starters = [], []
        for step, ends in zip(steps, threaded(len(steps)), strict=True):
            rule = step.source.position.rule
            if len(step.ways) == 1 and not rule.variables and rule.is_context_free and given == "Tree":
                goals.append(f"{quoted_rule(rule)}\n{self._arrival(step, 0, 'In', '[]', *ends)[0]}")
                continue
            self._starters += 1
            starter, wanted = f"start{self._starters}", self.symbol_argument(rule, step.item)
            stream, context, ways = "In", "Context", self._ways(step, "[]", "Tail")
            if is_filtered := rule in self._feeding:
                stream, context, ways = f"Kept{self._starters}", "[Id|Ids]", ["Context = [Id|Ids]", *ways]
                goals.append(call(f"filter{self._starters}", "In", stream))
                starters.append("\n".join(self._filter(f"filter{self._starters}", rule)))
            goals.append(call(starter, stream, given, *ends))
            lines = [
                quoted_rule(rule),
                clause(call(starter, context, *wanted, "Tree, Out, Tail"), ways, _ALWAYS),
            ]
            if wanted or is_filtered:
                lines.append(f"{starter}(_, {'_, ' * len(wanted)}_, Out, Tail) :- {_OTHERWISE} Out = Tail.")
            starters.append("\n".join(lines))
        yield clause(f"{name}(In, {given}, Out, Tail)", goals, _ALWAYS)
        yield from starters

    def _filter(self, name: str, rule: Rule) -> Iterator[str]:
        """Top-down prediction, for a rule that would otherwise feed itself."""
        compiled = compiled_grammar(self.grammar, Budget())

        def can_begin(names: Iterable[Indicator]) -> bool:
            return bool(compiled.corners.corners(names) & compiled.head_bit(rule))

        expecting = ["begin"] * can_begin(map(indicator, self.starts)) + [
            self._identifier(each, "Context", "Kids")
            for each in self.plan.numbers
            if isinstance(item := each.position.item, Nonterminal) and can_begin([item.name])
        ]
        yield f"% The identifiers that expect something that the rule on line {rule.line} can begin."
        yield f"{name}([], Kept) :- {_ALWAYS} Kept = []."
        for each in expecting:
            yield clause(
                f"{name}([{each}|Ids], Kept)", [f"Kept = [{each}|Rest]", f"{name}(Ids, Rest)"], _ALWAYS
            )
        yield f"{name}([_|Ids], Kept) :- {_OTHERWISE} {name}(Ids, Kept)."

    def _type_two(self, name: str, key: SymbolKey, steps: list[Step], starts: list[Term]) -> Iterator[str]:
        def reading(identifier: str, wanted: list[str], goals: list[str], guard: str = _ALWAYS) -> str:
            rest = call(name, "Ids", *wanted, "Tree", "Rest" if goals else "Out", "Tail")
            return clause(
                call(name, f"[{identifier}|Ids]", *wanted, "Tree, Out, Tail"), [*goals, rest], guard
            )

        anything = ["Symbol"] * has_arguments(key)
        yield f"{call(name, '[]', *anything, 'Tree, Out, Tail')} :- {_ALWAYS} Out = Tail."
        for start in starts:
            yield reading("begin", [lone_term(start)] * has_arguments(key), ["Out = [end(Tree)|Rest]"])
        for step in steps:
            rule = step.source.position.rule
            yield quoted_rule(rule)
            source = self._identifier(step.source, "Context", "Kids")
            yield reading(source, self.symbol_argument(rule, step.item), self._ways(step, "Kids", "Rest"))
        yield reading("_", anything, [], _OTHERWISE)

    def _gap_end(self, step: Step) -> str:
        rule = step.source.position.rule
        source = self._identifier(step.source, "Context", "Kids")
        head = call("end_gap", source, self.term(rule, step.item.term), "Out, Tail")
        return f"{quoted_rule(rule)}\n{clause(head, self._ways(step, 'Kids', 'Tail'), _ALWAYS)}"

    def _ways(self, step: Step, kids: str, tail: str) -> list[str]:
        ends = threaded(len(step.ways), tail)
        return [
            goal for at, pair in enumerate(ends) for goal in self._arrival(step, at, "Context", kids, *pair)
        ]

    def _arrival(self, step: Step, way: int, context: str, kids: str, out: str, tail: str) -> list[str]:
        (path, reached), rule = step.ways[way], step.source.position.rule
        taken = [f"choice({list(path.branches)})"] * bool(path.branches)
        if is_symbol(step.item):
            taken.append("Tree")
        elif all(item.term is not step.item.term for item in rule.pattern):
            taken.append(self.term(rule, step.item.term))
        kids = onto(taken, kids)
        if reached.position.item is None:
            return self._left_side(rule, reached, context, kids, out, tail)
        identifier = self._identifier(reached, context, kids)
        is_gap = type(reached.position.item) is Gap
        return [f"open_gap([], {identifier}, {out}, {tail})" if is_gap else f"{out} = [{identifier}|{tail}]"]

    def _left_side(
        self, rule: Rule, end: Identifier, context: str, kids: str, out: str, tail: str
    ) -> list[str]:
        if not set(end.bound).issuperset(variables(("left", *[item.term for item in rule.pattern]))):
            reason = "leaves a variable of its left side unbound; only --to prolog can do that"
            raise GapideError([misfit(rule, reason)])
        goals = []
        for at, item in enumerate(rule.pattern, 1):
            ends = (out, tail) if at == len(rule.pattern) else (f"Stream{at}{out}", "[]")
            term = self.term(rule, item.term)
            tree = call("made", term, str(at), str(rule.number), kids)
            goals.append(
                self.symbol_call(rule, item, context, tree, *ends)
                if is_symbol(item)
                else call("words", term, context, *ends)
            )
            context = ends[0]
        return goals

    def _identifier(self, identifier: Identifier, context: str, kids: str) -> str:
        values = [self.term(identifier.position.rule, each) for each in identifier.bound]
        return call(f"id{self.plan.numbers[identifier]}", context, kids, *values)
