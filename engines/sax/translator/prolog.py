"""The parser as a deterministic Prolog program, after section II of the SAX paper."""

from collections.abc import Iterator, Sequence

from engines.core.budget import Budget
from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Delayed, Gap, Goal, Item, Nonterminal, Rule, is_symbol
from engines.core.logic.open_gaps import unthreaded
from engines.core.logic.terms import Term, indicator
from engines.core.search.dotted.positions import Path
from engines.core.search.settings import Settings
from engines.core.streams.compiled import compiled_grammar
from engines.sax.translator.cycles import feeding_rules
from engines.sax.translator.identifiers import Identifier, Plan, Step, SymbolKey, key_of
from engines.sax.translator.program_text import (
    Program,
    bracketed,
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
from engines.sax.translator.user_clauses import grammar_clauses

_HEADER = """\
% A SAX parser for {name}, written by gapide translate.
%
%   swipl -g main -t halt FILE -- WORD ...
%   ?- parse([word, ...], Start).      ?- count([word, ...], N).
%
% A symbol reads the stream In and writes the difference list Out-Tail. Its type-one clause starts rules,
% and its type-two clauses move identifiers on. idN(Context, Kids) is a place in a rule, with the stream
% before the rule and what it has matched. A rule with variables has them in a third argument.

:- module(sax_parser, [parse/2, count/2, main/0]).
:- encoding(utf8).
:- style_check(-singleton).
:- set_prolog_flag(double_quotes, string)."""


class PrologProgram(Program):
    def __init__(self, grammar: Grammar, starts: Sequence[Term], settings: Settings) -> None:
        super().__init__(grammar, starts, settings, Plan(grammar, tracks_variables=False))
        self._compiled = compiled_grammar(grammar, Budget())
        self._endless = set(feeding_rules(grammar))
        self._continuations: list[str] = []

    def text(self) -> str:
        shared, has_gaps = runtime("pl"), bool(self.plan.gap_ends)
        symbols = [part for key in self.plan.symbols for part in self._symbol(key)]
        gap_ends = "\n".join(map(self._gap_end, self.plan.gap_ends))
        return sections([
            _HEADER.format(name=printable_line(self.grammar.source.name)),
            shared["Parsing"],
            *self._words(),
            *symbols,
            *[shared["Gaps"], gap_ends] * has_gaps,
            shared["Empty phrases"],
            "\n".join(map(self._empty_phrase, self.plan.empty_paths)) or "empty(_, _) :- fail.",
            *[shared["Goals with several solutions"], *self._continuations] * bool(self._continuations),
            *[shared["Rules that may feed themselves"], f"laps({self.settings.laps})."] * bool(self._endless),
            *([shared["Top-down prediction"], *self._link_table()] if self.settings.predict else []),
            shared["Reading a tree"],
            *self._tables(),
            *grammar_clauses(self.grammar),
        ])  # fmt: skip

    def _words(self) -> list[str]:
        named = [f"named_word({word}, In, Tree, Out, Tail) :- !, {goal}." for word, goal in self.word_calls()]
        every = clause("word(In, Word, Tree, Out, Tail)", self.word_jobs())
        return [every, "\n".join([*named, "named_word(_, _, _, Out, Out)."])]

    def _symbol(self, key: SymbolKey) -> Iterator[str]:
        """A symbol that has only one of the two jobs needs only one predicate."""
        firsts, others = self.plan.type_one.get(key, []), self.plan.type_two.get(key, [])
        is_start = not key.is_word and any(key.name == indicator(start) for start in self.starts)
        given = "Symbol, Tree" if has_arguments(key) else "Tree"
        has_both = bool(firsts and (others or is_start))
        one, two = (self.predicate(key, job * has_both) for job in "12")
        yield self.title(key)
        if has_both:
            goals = [f"{one}(In, {given}, Out, Mid)", f"{two}(In, {given}, Mid, Tail)"]
            yield clause(f"{self.predicate(key)}(In, {given}, Out, Tail)", goals)
        if firsts:
            ends = threaded(len(firsts))
            goals = [self._type_one(step, at, *ends[at - 1]) for at, step in enumerate(firsts, 1)]
            yield clause(f"{one}(In, {given}, Out, Tail)", goals)
        if others or is_start:
            clauses = [f"{two}([], {given}, Out, Out)."]
            if is_start:
                ending = f"{two}([begin|Ids], {given}, [end(Tree)|Out], Tail)"
                clauses.append(clause(ending, [_rest(two, given, "Out")], "!,"))
            for step in others:
                head = f"{two}([{self._pattern(step.source)}|Ids], {given}, Out, Tail)"
                goals = [*self._ways(step, "Context", "Kids", "Out", "Rest"), _rest(two, given, "Rest")]
                clauses += [quoted_rule(step.source.position.rule), clause(head, goals, "!,")]
            yield "\n".join(
                [*clauses, clause(f"{two}([_|Ids], {given}, Out, Tail)", [_rest(two, given, "Out")])]
            )
        elif not firsts:
            yield f"{one}(In, {given}, Out, Out)."

    def _type_one(self, step: Step, number: int, out: str, tail: str) -> str:
        """Each rule has a clause of its own if it has variables, so that they keep their names."""
        rule, item = step.source.position.rule, step.item
        head, always = rule.head, self._compiled.always_predicted
        is_left_recursive = head and isinstance(item, Nonterminal) and head.name == item.name
        if not self.settings.predict or is_left_recursive or self._compiled.head_bit(rule) & always:
            context, test = "In", ""
        else:
            assert head
            context = f"Kept{number}"
            test = f"filter(In, {self.predicate(key_of(head))}, {context}), {context} \\== []"
        if len(step.ways) == 1 and not (rule.variables or step.ways[0][0].passed) and rule.is_context_free:
            goals = self._ways(step, context, "[]", out, tail)
        else:
            given = ["Symbol"] * has_arguments(key_of(item))
            body = self._ways(step, "Context", "[]", "Out", "Tail")
            name = self._continuation("start", rule, ["Context", *given, "Tree"], body)
            goals = [call(name, context, *given, "Tree", out, tail)]
        return f"{quoted_rule(rule)}\n{_when([test] * bool(test), goals, out, tail)}"

    def _gap_end(self, step: Step) -> str:
        head = f"end_gap({self._pattern(step.source)}, Words, Out, Tail)"
        goals = self._ways(step, "Context", "Kids", "Out", "Tail")
        return f"{quoted_rule(step.source.position.rule)}\n{clause(head, goals)}"

    def _ways(self, step: Step, context: str, kids: str, out: str, tail: str) -> list[str]:
        """The goals that take each way on from a symbol or gap."""
        ends = [(out, tail)] if len(step.ways) == 1 else threaded(len(step.ways), tail)
        if len(step.ways) == 1:
            return self._way(step, *step.ways[0], context, kids, out, tail)
        rule, goals = step.source.position.rule, []
        given = (
            ["Words"] if type(step.item) is Gap else [*["Symbol"] * has_arguments(key_of(step.item)), "Tree"]
        )
        known = ["Context", *["Kids", "Vars"][: (kids != "[]") * (1 + bool(rule.variables))], *given]
        for way, pair in zip(step.ways, ends, strict=True):
            name = self._continuation(
                "branch", rule, known, self._way(step, *way, "Context", kids, "Out", "Tail")
            )
            goals.append(call(name, *known, *pair))
        return goals

    def _way(
        self, step: Step, path: Path, reached: Identifier, context: str, kids: str, out: str, tail: str
    ) -> list[str]:
        rule, item = step.source.position.rule, step.item
        goals, taken = self._along(path, item)
        tests = self._matching(step, is_first=kids == "[]")
        has_empties = any(isinstance(at.item, Nonterminal) for at in path.passed)
        if not goals or (self.settings.conditions == "first" and not has_empties):
            tests += goals
            return [
                _when(tests, self._arrival(reached, context, onto(taken[::-1], kids), out, tail), out, tail)
            ]
        values = self._values(rule)
        if has_empties:
            values += "".join(
                f"-Empty{_place(rule, at.item)}" for at in path.passed if type(at.item) is Nonterminal
            )
        given = "Words" if type(item) is Gap else "Tree"
        body = self._arrival(
            reached, "Context", onto(["choice(Solution)", *taken[::-1]], "Kids"), "Out", "Tail"
        )
        name = self._continuation("solved", rule, ["Context", "Kids", given, "Solution", values], body)
        found = f"findall({values},\n{bracketed(tests + goals)}, Found{out})"
        return [found, f"each(Found{out}, {call(name, context, kids, given)}, {out}, {tail})"]

    def _along(self, path: Path, matched: Item | None = None) -> tuple[list[str], list[str]]:
        """The goals on a path, and the kids that it adds to what has just matched, in written order."""
        rule, goals, kids = path.stop.rule, [], {}
        if type(matched) is Gap:
            kids[_place(rule, matched)] = f"gap({self._gap_number(rule, matched)}, Words)"
        elif matched:
            kids[_place(rule, matched)] = f"{_place(rule, matched)}-Tree"
        for item in (at.item for at in path.passed):
            if isinstance(item, Goal):
                goal = f"call(grammar:({self.term(rule, item.term)}))"
                goals.append(f"once({goal})" if self.settings.conditions == "first" else goal)
            elif isinstance(item, Delayed):
                kids[_place(rule, item)] = f"later({_place(rule, item)})"
            elif isinstance(item, Nonterminal):
                place = _place(rule, item)
                goals.append(call("empty", self.term(rule, item.term), f"Empty{place}"))
                kids[place] = f"empty({place}, Empty{place})"
        return goals, [
            *map(kids.__getitem__, sorted(kids)),
            *[f"choice({list(path.branches)})"] * bool(path.branches),
        ]

    def _empty_phrase(self, path: Path) -> str:
        rule, (goals, kids) = path.stop.rule, self._along(path)
        node = call("node", str(rule.number), self._values(rule), onto(kids[::-1], "[]"))
        head = call("empty", self.term(rule, rule.pattern[0].term), node)
        return f"{quoted_rule(rule)}\n{clause(head, goals)}"

    def _matching(self, step: Step, is_first: bool) -> list[str]:
        """Streams are shared between readings, so a rule binds copies of what it finds in them."""
        rule, item = step.source.position.rule, step.item
        pairs = [("Vars", self._values(rule))] if rule.variables and not is_first else []
        tests = []
        if type(item) is Gap:
            if sum(each.term is item.term for each in rule.right_items if type(each) is Gap) > 1:
                tests.append(f"same_words({self._gap_number(rule, item)}, Kids, Words)")
            if item.term in rule.observed_gaps:
                tests.append("pairs_keys(Words, Symbol)")
                pairs.append(("Symbol", self.term(rule, item.term)))
        elif has_arguments(key_of(item)):
            pairs.append(("Symbol", self.term(rule, item.term)))
        found, wanted = (
            f"[{', '.join(side)}]" if pairs[1:] else "".join(side)
            for side in (zip(*pairs, strict=True) if pairs else ((), ()))
        )
        return tests + [f"copy_term({found}, {wanted})"] * bool(pairs)

    def _arrival(self, reached: Identifier, context: str, kids: str, out: str, tail: str) -> list[str]:
        rule, item = reached.position.rule, reached.position.item
        if item is None:
            goals = self._left_side(rule, context, kids, out, tail)
            return [f"lap({out}, {tail},\n{bracketed(goals)})"] if rule in self._endless else goals
        identifier = call(
            f"id{self.plan.numbers[reached]}", context, kids, *[self._values(rule)] * bool(rule.variables)
        )
        if type(item) is Gap:
            return [f"open_gap([], {identifier}, {out}, {tail})"]
        return [f"{out} = [{identifier}|{tail}]"]

    def _left_side(self, rule: Rule, context: str, kids: str, out: str, tail: str) -> list[str]:
        goals, runs, first_runs = [], {}, dict[Term, str]()
        for at, item in enumerate(rule.pattern, 1):
            if type(item) is Gap:
                runs[at] = f"Words{at}"
                earlier = first_runs.get(item.term, "[]")
                first_runs.setdefault(item.term, runs[at])
                gap = str(self._gap_number(rule, item))
                goals.append(call("pass_on", gap, str(at), earlier, kids, runs[at], f"Kids{at}"))
                kids = f"Kids{at}"
        node = call("node", str(rule.number), self._values(rule), kids)
        if sum(map(is_symbol, rule.pattern)) > 1:
            goals.append(f"Node = {node}")
            node = "Node"
        made = 0
        for at, item in enumerate(rule.pattern, 1):
            ends = (out, tail) if at == len(rule.pattern) else (f"Stream{at}", "[]")
            made += is_symbol(item)
            if at in runs:
                goals.append(call("words", runs[at], context, *ends))
            else:
                goals.append(self.symbol_call(rule, item, context, f"made({made}, {node})", *ends))
            context = f"Stream{at}"
        return goals

    def _continuation(self, kind: str, rule: Rule, given: list[str], body: list[str]) -> str:
        name = f"{kind}{len(self._continuations) + 1}"
        self._continuations.append(f"{quoted_rule(rule)}\n{clause(call(name, *given, 'Out', 'Tail'), body)}")
        return name

    def _pattern(self, identifier: Identifier) -> str:
        variables = ["Vars"] * bool(identifier.position.rule.variables)
        return call(f"id{self.plan.numbers[identifier]}", "Context", "Kids", *variables)

    def _values(self, rule: Rule) -> str:
        return self.term(rule, ("v", *rule.variables)) if rule.variables else "v"

    @staticmethod
    def _gap_number(rule: Rule, gap: Item) -> int:
        return rule.variables.index(gap.term) + 1

    def _link_table(self) -> list[str]:
        corners = self._compiled.corners
        waiting = {
            each: item for each in self.plan.numbers if isinstance(item := each.position.item, Nonterminal)
        }
        names = {name: self.predicate(SymbolKey(False, name)) for name in corners.names}
        starts = list(dict.fromkeys(map(indicator, self.starts)))
        expects = [f"expects(begin, {names[name]})." for name in starts]
        expects += [f"expects({self._pattern(each)}, {names[item.name]})." for each, item in waiting.items()]
        expected = dict.fromkeys([*starts, *(item.name for item in waiting.values())])
        linked = ((head, name) for name in expected for head in corners.names_in(corners.corners([name])))
        links = [f"link({names[head]}, {names[name]})." for head, name in linked]
        return ["\n".join(expects), "\n".join(sorted(links))]

    def _tables(self) -> list[str]:
        sides = []
        for rule in self.grammar.rules:
            left = ("left", *[item.term for item in rule.pattern if is_symbol(item)])
            items = [
                item.term if is_symbol(item) or isinstance(item, Delayed) else "-"
                for item in rule.right_items
            ]
            parts = (self._values(rule), self.term(rule, left), self.term(rule, ("items", *items)))
            sides.append(call("sides", str(rule.number), *parts) + ".")
        reversing = "delayed_order(Goals, Reversed) :- reverse(Goals, Reversed)."
        order = "delayed_order(Goals, Goals)." if self.settings.delayed == "bottom_up" else reversing
        starts = [lone_term(("start", unthreaded(start), start)) + "." for start in self.starts]
        return ["\n".join(starts), order, "\n".join(sides)]


def _place(rule: Rule, item: Item | None) -> int:
    return rule.places[item] - len(rule.left)


def _rest(name: str, given: str, out: str) -> str:
    return f"{name}(Ids, {given}, {out}, Tail)"


def _when(tests: list[str], goals: list[str], out: str, tail: str) -> str:
    if not tests:
        return ",\n".join(goals)
    test, then = (",\n".join(each).replace("\n", "\n    ") for each in (tests, goals))
    return f"(   {test}\n->  {then}\n;   {out} = {tail}\n)"
