"""What a phrase leaves out of its category, so that it packs with others: Shieber's restriction.

Carriers are simply dropped. Any other argument is cut down once it is large, and each part that goes becomes
a hidden variable. `hidden.py` sees whether one of those ever matters.
"""

from collections.abc import Sequence
from typing import NamedTuple

from engines.core.grammar.carriers import Carriers, carriers_for, without_carriers
from engines.core.logic.terms import Term, Var, deref
from engines.core.search.dotted.categories import CategoryKey
from engines.core.search.dotted.instances import Instance, key_of
from engines.core.search.settings import Task

ONLY_CARRIERS = 0
_MOST_PARTS_KEPT = 24  # features are smaller, and they are what prunes a search


class Restrictor(NamedTuple):
    """`depth` is the number of levels that a large argument keeps, or `ONLY_CARRIERS` to keep them all."""

    carriers: Carriers
    depth: int = ONLY_CARRIERS

    def restricted(self, term: Term, hidden: list[Var]) -> Term:
        """Adds to `hidden`."""
        term = without_carriers(term, self.carriers)
        if not self.depth or type(term) is not tuple:
            return term
        inherited = set(hidden)
        parts = [_cut(each, self.depth, hidden) if _is_large(each, inherited) else each for each in term[1:]]
        return term[0], *parts

    def category_key(self, term: Term, instance: Instance) -> CategoryKey:
        """That of a nonterminal which a finished rule makes."""
        hidden = list(instance.hidden)
        gaps: Sequence[Term] = [without_carriers(each, self.carriers) for each in instance.gaps]
        return False, key_of([self.restricted(term, hidden)], instance.difs, gaps, hidden)


def restrictor_for(task: Task) -> Restrictor:
    if task.restriction is None:
        return Restrictor({})
    return Restrictor(carriers_for(task.grammar, task.starts), task.restriction)


def _is_large(term: Term, hidden: set[Var]) -> bool:
    pending, parts = [term], 0
    while pending:
        part, parts = deref(pending.pop()), parts + 1
        if type(part) is tuple:
            pending += part[1:]
        if parts > _MOST_PARTS_KEPT or (type(part) is Var and part in hidden):
            return True
    return False


def _cut(term: Term, depth: int, hidden: list[Var]) -> Term:
    term = deref(term)
    if type(term) is not tuple:
        return term
    if not depth:
        hidden.append(Var())
        return hidden[-1]
    return term[0], *[_cut(part, depth - 1, hidden) for part in term[1:]]
