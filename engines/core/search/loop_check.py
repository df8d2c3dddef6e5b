"""When to stop going round a cycle of rules."""

from collections.abc import Sequence
from enum import Enum

from engines.core.logic.terms import Term
from engines.core.logic.unify import identical
from engines.core.logic.variants import variant_key

# Laps that change arguments without making them larger often come to an end, so they get more room.
STEADY_LAPS_FACTOR = 16


class Cycle(Enum):
    REPEATING = "The cycle through {lines} repeats, and was cut off; there may be infinitely many parses."
    GROWING = "The cycle through {lines} keeps growing, and was cut off (see --set laps=N)."

    @property
    def explanation(self) -> str:
        what = "leads back to where it was" if self is Cycle.REPEATING else "only goes on growing"
        return f"This {what}, so the cycle is cut off here."


def find_cycle(
    latest: Term, earlier: Sequence[Term], laps: int, variants_repeat: bool = True
) -> Cycle | None:
    """Judge a state that has the shape of earlier ones on its path.

    Unless `variants_repeat`, variables may yet be bound apart, so only an identical state repeats.
    """
    key = variant_key(latest)
    keys = [variant_key(term) for term in earlier]
    if key in keys and (variants_repeat or any(identical(latest, term) for term in earlier)):
        return Cycle.REPEATING
    outgrown = sum(len(other) < len(key) or other == key for other in keys)
    return Cycle.GROWING if outgrown > laps or len(keys) > laps * STEADY_LAPS_FACTOR else None


INFINITE = "The cycle through {lines} gives infinitely many parses; those that avoid it are counted."
