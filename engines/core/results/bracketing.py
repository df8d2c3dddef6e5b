"""The bracketing constraint: in the tree of a parse, the gaps of `...` rules nest and never cross."""

from collections.abc import Iterator
from itertools import pairwise

from engines.core.grammar.rules import Gap, Rule
from engines.core.results.derivation import Application, Derivation, Symbol


def crossing(derivation: Derivation) -> tuple[Rule, Rule] | None:
    """Two rules whose gaps cross, if there are any."""
    times = {node: time for time, node in enumerate(derivation.tree_order())}
    ends = (
        (sorted(times[end] for end in pair), step) for step in derivation.steps for pair in _gap_ends(step)
    )
    arcs = [(first, last, step.rule) for (first, last), step in ends]
    enclosing: list[tuple[int, Rule]] = []
    for start, end, rule in sorted(arcs, key=lambda arc: (arc[0], -arc[1])):
        while enclosing and enclosing[-1][0] <= start:
            enclosing.pop()
        if enclosing and enclosing[-1][0] < end:
            return enclosing[-1][1], rule
        enclosing.append((end, rule))
    return None


def _gap_ends(step: Application) -> Iterator[tuple[Symbol | Application, Symbol | Application]]:
    """What stands on each side of each `...`. After the head, a gap opens where its subtree ends."""
    pattern = step.rule.pattern
    if not any(isinstance(item, Gap) and item.bracketed for item in pattern):
        return
    anchors: list[Symbol | Application] = [step, *step.consumed[1:]]
    written = [at for at, item in enumerate(pattern) if not isinstance(item, Gap)]
    for (at, _), ends in zip(pairwise(written), pairwise(anchors), strict=False):
        between = pattern[at + 1]
        if isinstance(between, Gap) and between.bracketed:
            yield ends
