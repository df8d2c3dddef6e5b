"""The arguments that rules compare, as against those that only build a result. This is a guess."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from engines.core.grammar.grammar import Grammar
from engines.core.grammar.rules import Goal, Nonterminal, Rule, Terminal
from engines.core.logic.terms import Indicator, Term, Var, indicator, is_callable, variables

Argument = tuple[Indicator, int]
_OUTPUTS = {("=", 2): (1, 2), ("=..", 2): (1,), ("append", 3): (3,)}


class _Slot(NamedTuple):
    argument: Argument
    term: Term
    variables: list[Var]


class _Shape(NamedTuple):
    left: list[_Slot]
    right: list[_Slot]
    words: list[Var]
    goals: list[Term]


class Features:
    """An argument constrains if some rule can refuse a value of it. Two such that meet are `compared`.

    `idle` has the identities of the goals that only build a result.
    """

    def __init__(self, grammar: Grammar, starts: list[Term]) -> None:
        shapes = [_shape(rule) for rule in grammar.rules if not rule.is_atomic]
        self.compared = {
            each.argument for start in starts for each in _slots(start) if type(each.term) is not Var
        }
        self.idle: set[int] = set()
        self._constraining: set[Argument] = set()
        known = -1
        while known < (known := len(self.compared) + len(self._constraining)):
            self.idle = set()
            for shape in shapes:
                self._learn(shape)

    def _learn(self, shape: _Shape) -> None:
        uses = Counter(shape.words)
        uses.update(
            each for slot in shape.right if slot.argument in self._constraining for each in slot.variables
        )
        from_above = Counter(
            each for slot in shape.left if slot.argument in self.compared for each in slot.variables
        )
        passed = {each for slot in shape.right for each in slot.variables}
        for goal in reversed(shape.goals):
            outputs = [goal[at] for at in _OUTPUTS.get(indicator(goal), ())] if is_callable(goal) else []
            if any(
                type(each) is Var and not (uses[each] or from_above[each] or each in passed)
                for each in outputs
            ):
                self.idle.add(id(goal))
            else:
                uses.update(variables(goal))
        for argument, term, _ in shape.left:
            if type(term) is not Var or uses[term] or from_above[term] > (argument in self.compared):
                self._constraining.add(argument)
        for argument, term, _ in shape.right:
            own = argument in self._constraining
            if own and (type(term) is not Var or uses[term] > 1 or from_above[term]):
                self.compared.add(argument)


def _slots(term: Term) -> Iterator[_Slot]:
    for at, each in enumerate(term[1:] if type(term) is tuple else (), 1):
        yield _Slot((indicator(term), at), each, variables(each))


def _shape(rule: Rule) -> _Shape:
    left, right = (
        [slot for item in side if isinstance(item, Nonterminal) for slot in _slots(item.term)]
        for side in (rule.left, rule.right_items)
    )
    items = rule.left + rule.right_items
    words = variables(("", *[item.term for item in items if isinstance(item, Terminal)]))
    goals = [part.term for item in items if isinstance(item, Goal) for part in item.syntax.operands(",")]
    return _Shape(left, right, words, goals)
