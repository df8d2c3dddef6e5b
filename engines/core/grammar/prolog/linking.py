"""Links the modules: which definitions count, each with the flat names that the engines know."""

from collections.abc import Container

from engines.core.budget import Budget
from engines.core.grammar.prolog.stage_values import Consulted, Declarations, Definition, Messages
from engines.core.logic.modules import BODY, Module, Modules
from engines.core.logic.program import is_built_in
from engines.core.logic.terms import Indicator
from engines.core.source import Diagnostic


def linked(
    consulted: Consulted, declared: Declarations, budget: Budget, messages: Messages
) -> list[Definition]:
    modules, definitions = consulted.modules, consulted.definitions
    for module, name in declared.dynamic:
        module.defined.add(name)
    if len(consulted.sources) > 1:
        definitions = _without_replaced(definitions, declared.multifile, messages.warnings)
    procedures = {(each.home, each.name) for each in definitions if not each.rule}

    def hides_library(module: Module, name: Indicator) -> bool:
        if (module, name) in procedures:
            return is_built_in(name)
        return (name[0], name[1] - 2) in consulted.borrowed and not modules.is_seen(module, name)

    modules.flatten(hides_library)
    if len(modules) > 1 or consulted.has_qualifiers:
        return [_flattened(each, modules) for each in budget.paced(definitions)]
    return definitions


def _without_replaced(
    definitions: list[Definition], shared: Container[tuple[Module, Indicator]], warnings: list[Diagnostic]
) -> list[Definition]:
    """In Prolog, a file's procedure replaces another file's. In a grammar with gaps, rules add up."""
    has_gaps = any(each.rule and each.rule.has_gap_on_left for each in definitions)
    owners: dict[tuple[Module, Indicator], tuple[Definition, int]] = {}
    for at, each in enumerate(definitions):
        if each.name and not (has_gaps and each.rule) and (key := (each.home, each.name)) not in shared:
            first = owners.setdefault(key, (each, at))[0]
            if first.place.file != each.place.file:
                owners[key] = each, at
                what = (
                    f"{each.name[0]}//{each.name[1] - 2}" if each.rule else f"{each.name[0]}/{each.name[1]}"
                )
                message = (
                    f"this replaces {what} of {first.read.span.source.name}, as in Prolog; "
                    f"to add to it, declare :- multifile {what}."
                )
                warnings.append(Diagnostic("warning", message, each.read.span))
    return [
        each
        for at, each in enumerate(definitions)
        if (has_gaps and each.rule) or not each.name or at >= owners.get((each.home, each.name), (each, 0))[1]
    ]


def _flattened(definition: Definition, modules: Modules) -> Definition:
    read, rule, (module, _), _, _ = definition
    if rule is None:
        return definition._replace(read=read._replace(syntax=modules.flat_clause(read.syntax, module)))
    if isinstance(rule.right, list):  # the body-first notation knows no modules
        return definition
    left = [
        part if rule.is_dots(part) else modules.flat(part, module, BODY, is_head=True) for part in rule.left
    ]
    return definition._replace(rule=rule._replace(left=left, right=modules.flat(rule.right, module, BODY)))
