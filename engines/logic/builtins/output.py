"""Printing. Every stream is the run's one output, which a front shows apart from the results."""

from __future__ import annotations

from collections.abc import Callable

from engines.logic.arithmetic import evaluate
from engines.logic.builtins.arguments import any_text, character, integer, items
from engines.logic.builtins.formatting import Formatter
from engines.logic.builtins.table import deterministic
from engines.logic.errors import domain_error
from engines.logic.machine import Machine
from engines.logic.reader import text_term
from engines.logic.terms import NIL, Term, is_compound, split_list
from engines.logic.unify import identical
from engines.logic.writer import Writer

_STREAMS = ("user_output", "user_error", "user", "current_output")


def _emit(machine: Machine, text: str, stream: Term = "current_output") -> bool:
    world = machine.world
    if world.captures and stream == "current_output":
        world.captures[-1][0].append(text)
    else:
        world.output(text)
        world.has_printed = True
    world.output_column = (
        len(text) - text.rfind("\n") - 1 if "\n" in text else world.output_column + len(text)
    )
    return True


def _written(machine: Machine, term: Term, quoted: bool = False, operators: bool = True) -> str:
    return Writer(machine.world.program.operators if operators else None, quoted=quoted).write(term)


def _with_options(machine: Machine, term: Term, options: Term) -> str:
    def is_on(name: str) -> bool:
        return any(identical(option, (name, "true")) for option in items(options))

    return _written(machine, term, is_on("quoted"), not is_on("ignore_ops"))


def _spaces(machine: Machine, amount: Term) -> str:
    width = integer(evaluate(amount))
    machine.world.budget.reserve(width)
    return " " * max(0, width)


def _formatted(machine: Machine, template: Term, arguments: Term, column: int) -> str:
    values, tail = split_list(arguments)
    formatter = Formatter(machine.world, values if tail == NIL else [arguments], column)
    return formatter.format(any_text(template))


def _register_printer(name: str, arity: int, render: Callable[..., str]) -> None:
    """Register a predicate that prints, and its twin that names a stream first."""

    @deterministic(name, arity)
    def plain(machine: Machine, *arguments: Term) -> bool:
        return _emit(machine, render(machine, *arguments))

    @deterministic(name, arity + 1)
    def to_stream(machine: Machine, stream: Term, *arguments: Term) -> bool:
        if stream not in _STREAMS:
            raise domain_error("stream_or_alias", stream)
        return _emit(machine, render(machine, *arguments), stream)


_register_printer("nl", 0, lambda machine: "\n")
_register_printer("flush_output", 0, lambda machine: "")
_register_printer("write", 1, _written)
_register_printer("writeln", 1, lambda machine, term: _written(machine, term) + "\n")
_register_printer("print", 1, lambda machine, term: _written(machine, term, quoted=True))
_register_printer("writeq", 1, lambda machine, term: _written(machine, term, quoted=True))
_register_printer("write_canonical", 1, lambda machine, term: _written(machine, term, True, False))
_register_printer("portray_clause", 1, lambda machine, term: _written(machine, term, quoted=True) + ".\n")
_register_printer("write_term", 2, _with_options)
_register_printer("put_char", 1, lambda machine, letter: character(letter))
_register_printer("put", 1, lambda machine, code: character(code))
_register_printer("put_code", 1, lambda machine, code: character(code))
_register_printer("tab", 1, _spaces)


@deterministic("format", 1, 2)
def _format(machine: Machine, template: Term, arguments: Term = NIL) -> bool:
    return _emit(machine, _formatted(machine, template, arguments, machine.world.output_column))


@deterministic("format", 3)
def _format_to(machine: Machine, sink: Term, template: Term, arguments: Term) -> bool:
    if sink in _STREAMS:
        return _emit(machine, _formatted(machine, template, arguments, machine.world.output_column), sink)
    for form in ("atom", "string", "codes", "chars"):
        if is_compound(sink, form, 1):
            return machine.unify(sink[1], text_term(_formatted(machine, template, arguments, 0), form))
    raise domain_error("output_sink", sink)


@deterministic("$capture", 0)
def _capture(machine: Machine) -> bool:
    world = machine.world
    world.captures.append(([], world.output_column))
    world.output_column = 0
    return True


@deterministic("$captured", 1)
def _captured(machine: Machine, text: Term) -> bool:
    parts, machine.world.output_column = machine.world.captures.pop()
    machine.world.budget.reserve(sum(map(len, parts)))
    return machine.unify(text, text_term("".join(parts), "string"))
