"""The terms of a clause or rule, turned into Python functions that match and build them.

Generating code makes a call several times faster than walking the template would. Names and values
from the user's file never enter the generated text; they are passed in as constants. So clauses of
one shape also share one compiled function.
"""

from collections.abc import Callable, Iterable
from functools import lru_cache
from operator import itemgetter
from typing import Any, TypeAlias

from engines.core.logic.terms import Copier, Term, Var, deref, is_ground, variables
from engines.core.logic.unify import unify

# A frame is one call's list: these four entries, then a slot for each variable.
Frame: TypeAlias = list[Any]
AFTER, PARENT, BARRIER, DETAIL = range(4)
_HEADER_SIZE = 4

Builder: TypeAlias = Callable[[Frame], Term]
# (goal, trail, after, parent, barrier, detail) -> a new frame, or None if the head does not match
Entry: TypeAlias = Callable[..., Frame | None]

_MOST_PARTS_INLINE = 120  # Python's compiler refuses deep nesting
_DEEPEST_MATCH_INLINE = 3


class Scope:
    """Gives the variables of one clause their slots. Any other variable is taken as it is."""

    def __init__(self, own_variables: Iterable[Var] = ()) -> None:
        self.slots = {variable: slot for slot, variable in enumerate(own_variables, _HEADER_SIZE)}
        self._scratch_slots = 0

    def reserve(self) -> int:
        """A further slot, which starts as None. Call this before `entry`."""
        self._scratch_slots += 1
        return _HEADER_SIZE + len(self.slots) + self._scratch_slots - 1

    def scratch(self) -> list[None]:
        return [None] * self._scratch_slots

    def instantiate(self, term: Term, frame: Frame) -> Term:
        """What `builder` would give, without compiling anything."""
        if not self.slots:
            return term
        return Copier({variable: frame[self.slots[variable]] for variable in variables(term)}).copy(term)

    def builder(self, term: Term) -> Builder:
        if not self.slots or is_ground(term):
            return lambda _: term
        if type(term) is Var:
            return itemgetter(self.slots[term])
        code = _Code(self, "frame[{}]")
        code.add(0, f"return {code.expression(term)}")
        return code.function("frame")

    def entry(self, head: Term) -> Entry:
        """A function that unifies a goal of the same name and arity with `head`."""
        code = _Code(self, "v{}")
        if type(head) is tuple:
            code.match_arguments("goal", head, 0)
        code.create(self.slots, 0)
        slots = [code.variable(variable) for variable in self.slots] + ["None"] * self._scratch_slots
        code.add(0, f"return [after, parent, barrier, detail, {', '.join(slots)}]")
        return code.function("goal, trail, after, parent, barrier, detail")


class _Code:
    def __init__(self, scope: Scope, variable_form: str) -> None:
        self._scope = scope
        self._variable_form = variable_form
        self._lines: list[str] = []
        self._constants: list[object] = []
        self._created: set[Var] = set()
        self._temporaries = 0

    def add(self, depth: int, *lines: str) -> None:
        self._lines += ["    " * (depth + 2) + line for line in lines]

    def function(self, parameters: str) -> Callable[..., Any]:
        constants = ", ".join(f"c{number}" for number in range(len(self._constants)))
        lines = [f"def make({constants}):", f"    def run({parameters}):", *self._lines, "    return run"]
        return _compiled("\n".join(lines))(*self._constants)

    def variable(self, variable: Var) -> str:
        return self._variable_form.format(self._scope.slots[variable])

    def constant(self, value: object) -> str:
        self._constants.append(value)
        return f"c{len(self._constants) - 1}"

    def create(self, wanted: Iterable[Var], depth: int) -> None:
        for variable in wanted:
            if variable not in self._created:
                self._created.add(variable)
                self.add(depth, "{0} = new(Var); {0}.ref = None".format(self.variable(variable)))

    def expression(self, term: Term) -> str:
        term = deref(term)
        if type(term) is Var:
            return self.variable(term)
        if is_ground(term):
            return self.constant(term)
        if _is_large(term):
            pairs = ", ".join(f"{self.constant(each)}: {self.variable(each)}" for each in variables(term))
            return f"Copier({{{pairs}}}).copy({self.constant(term)})"
        return f"({', '.join(map(self.expression, term))})"

    def match_arguments(self, name: str, pattern: Term, depth: int) -> None:
        targets, later = ["_"], []
        for argument in map(deref, pattern[1:]):
            if type(argument) is Var and argument not in self._created:
                self._created.add(argument)
                targets.append(self.variable(argument))
            else:
                self._temporaries += 1
                targets.append(f"t{self._temporaries}")
                later.append((targets[-1], argument))
        self.add(depth, f"{', '.join(targets)} = {name}")
        for target, argument in later:
            self._match(target, argument, depth)

    def _match(self, name: str, pattern: Term, depth: int) -> None:
        if type(pattern) is Var:
            self.add(depth, f"if not unify({name}, {self.variable(pattern)}, trail): return None")
            return
        created_before = set(self._created)
        self.add(depth, f"while type({name}) is Var and {name}.ref is not None: {name} = {name}.ref")
        self.add(depth, f"if type({name}) is Var:")
        self.create(variables(pattern), depth + 1)
        self.add(depth + 1, f"{name}.ref = {self.expression(pattern)}; trail.append({name})")
        self._created = created_before
        if type(pattern) is str:
            self.add(depth, f"elif {name} != {self.constant(pattern)}: return None")
        elif is_ground(pattern) or depth >= _DEEPEST_MATCH_INLINE or _is_large(pattern):
            self.add(depth, "else:")
            self.create(variables(pattern), depth + 1)
            self.add(depth + 1, f"if not unify({name}, {self.expression(pattern)}, trail): return None")
        else:
            same_functor = f"{name}[0] == {self.constant(pattern[0])} and len({name}) == {len(pattern)}"
            self.add(depth, f"elif type({name}) is tuple and {same_functor}:")
            self.match_arguments(name, pattern, depth + 1)
            self.add(depth, "else: return None")


def _is_large(term: Term) -> bool:
    """Shared parts count each time, since the generated expression spells them out."""
    pending, parts = [term], 0
    while pending and parts <= _MOST_PARTS_INLINE:
        parts += 1
        if type(part := deref(pending.pop())) is tuple:
            pending += part[1:]
    return parts > _MOST_PARTS_INLINE


@lru_cache(maxsize=4096)
def _compiled(text: str) -> Callable[..., Callable[..., Any]]:
    names: dict[str, Any] = {"Var": Var, "new": object.__new__, "unify": unify, "Copier": Copier}
    exec(text, names)
    make: Callable[..., Callable[..., Any]] = names["make"]
    return make
