"""What the parses of a sentence mean, in a form that can be compared and sent to another process."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engines.core.grammar.grammar import Grammar
from engines.core.logic.modules import BODY
from engines.core.logic.operators import ARGUMENT_PRIORITY, Operators
from engines.core.logic.terms import Term, Var, indicator, is_compound
from engines.core.logic.variants import Key, term_of_key, variant_key
from engines.core.logic.writer import Writer
from engines.core.results.derivation import Derivation, Symbol
from engines.core.results.result import Parse, drawable
from engines.core.wording import figure, shortened

_MOST_SHOWN, _WIDEST, _SEEN_AT_A_GLANCE = 5, 300, 40


class Reading(NamedTuple):
    """Two have the same `key` if they are equal up to the names of variables."""

    text: str
    key: Key


def reading_of(parse: Parse) -> Reading:
    derivation, operators = drawable(parse)
    return _reading(derivation.root.term, operators)


def written_reading(term: Term, grammar: Grammar) -> Reading:
    flat = grammar.program.modules.flat_term(term, BODY) if is_compound(term, ":", 2) else term
    return _reading(flat, grammar.program.operators)


def tree_reading(parse: Parse) -> Reading:
    """The names in its tree, under the start symbol with its bindings. Feature structures stay whole."""
    tree = _tree_of(*drawable(parse))
    return Reading(Writer(None, quoted=False).write(tree), variant_key(tree))


def lacking(readings: Sequence[Reading], others: Sequence[Reading]) -> list[Reading]:
    """Those that the others have no match for. Each of the others matches only one."""
    spare, found = Counter(each.key for each in others), []
    for reading in readings:
        spare[reading.key] -= 1
        found += [reading] * (spare[reading.key] < 0)
    return found


def difference_lines(
    lost: Sequence[Reading], gained: Sequence[Reading], marks: tuple[str, str], operators: Operators | None
) -> list[str]:
    """If one long reading has replaced another, the part that differs is pointed out."""
    lines = []
    for mark, readings in zip(marks, (lost, gained), strict=True):
        times = Counter(each.text for each in readings)
        for text, count in list(times.items())[:_MOST_SHOWN]:
            lines.append(f"{mark} {shortened(text, _WIDEST)}" + f" ({figure(count)} times)" * (count > 1))
        if len(times) > _MOST_SHOWN:
            lines.append(f"{mark} and {figure(len(times) - _MOST_SHOWN)} more")
    if len(lost) == len(gained) == 1 and len(lost[0].text) > _SEEN_AT_A_GLANCE:
        parts = _differing_part(term_of_key(lost[0].key), term_of_key(gained[0].key), len(lost[0].key))
        old, new = (Writer(operators, quoted=bool(operators)).write(each) for each in parts)
        if old != new and len(old) < len(lost[0].text):
            lines.append(f"that is, {shortened(new, _WIDEST)} in place of {shortened(old, _WIDEST)}")
    return lines


def _reading(term: Term, operators: Operators) -> Reading:
    return Reading(Writer(operators).write(term, ARGUMENT_PRIORITY), variant_key(term))


def _tree_of(derivation: Derivation, operators: Operators) -> Term:
    """Labels are texts, since a feature structure has a place for each feature of its own file."""
    built: dict[Symbol, Term] = {}
    for node in derivation.tree_order():
        if isinstance(node, Symbol):
            is_whole = node is derivation.root or operators.layouts or node.is_word
            is_written = is_whole and type(node.term) is not str
            built[node] = Writer(operators).write(node.term) if is_written else indicator(node.term)[0]
        elif (consumed := node.consumed) and (produced := node.produced):
            built[consumed[0]] = (built[consumed[0]], *[built[each] for each in produced])
    return built[derivation.root]


def _differing_part(one: Term, other: Term, most_levels: int) -> tuple[Term, Term]:
    """The smallest that holds all the differences. The terms may be cyclic."""
    for _ in range(most_levels):
        if not (type(one) is type(other) is tuple and indicator(one) == indicator(other)):
            break
        pairs = list(_differing_arguments(one, other))
        if len(pairs) != 1 or Var in map(type, pairs[0]):
            break
        one, other = pairs[0]
    return one, other


def _differing_arguments(one: Term, other: Term) -> Iterator[tuple[Term, Term]]:
    pairs = zip(one[1:], other[1:], strict=True)
    return (pair for pair in pairs if variant_key(pair[0]) != variant_key(pair[1]))
