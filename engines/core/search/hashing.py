"""Numbers that stand for symbols and steps, so that whole forms can be compared in constant time.

Each key gets a random 61-bit number. Two different sums or chains of those then agree by chance only,
about once in 10^18 comparisons. Python's own tuple hash is too nearly linear for that.
"""

from collections.abc import Hashable
from random import Random

MODULUS = (1 << 61) - 1
BASE = 0x1B873593CC9E2D51


class Digests(dict[Hashable, int]):
    def __init__(self) -> None:
        super().__init__()
        self._random = Random(0)

    def __missing__(self, key: Hashable) -> int:
        digest = self[key] = self._random.getrandbits(61)
        return digest


def chained(earlier: int, digest: int) -> int:
    return (earlier * BASE + digest) % MODULUS
