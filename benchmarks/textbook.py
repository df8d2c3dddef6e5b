"""Grammars and sentences that several benchmarks use."""

import random
from itertools import count, islice
from pathlib import Path

FOLDER = Path(__file__).resolve().parent.parent / "tests" / "data" / "speed"


def for_trees(phrases: int) -> str:
    return "the dog sees the dog" + " in the park" * phrases


def for_meanings(phrases: int) -> str:
    return "every owl" + " in every wood" * phrases + " hoots"


def large_cfg() -> tuple[str, list[str]]:
    """29,000 rules with long names in 3 MB, two dozen undefined symbols, and 160 sentences."""
    rng = random.Random(0)
    names = [
        f"{rng.choice(['NOUN', 'VERB', 'PREP'])}_PHRASE_{rng.getrandbits(28):07x}_{at}" for at in range(2500)
    ]
    rights: dict[int, list[list[int]]] = {at: [] for at in range(2000)}
    for at in range(23_000):
        head = at % 2000
        rights[head].append([rng.randrange(head // 500 * 500 + 500, 2500) for _ in range(rng.randint(2, 5))])
    lines = [
        f"{names[head]} -> {' '.join(names[each] for each in right)}"
        for head in rights
        for right in rights[head]
    ]
    lines += [f"{names[2000 + (at + at // 2000) % 500]} -> 'word{at % 2000}'" for at in range(5976)]
    lines += [f"{names[at]} -> {names[2000 + at]} {names[at + 700]}x" for at in range(24)]

    def words(head: int) -> list[str]:
        if head >= 2000:
            return [f"word{head - 2000}"]
        return [word for each in rng.choice(rights[head]) for word in words(each)]

    sentences = (words(0) for _ in count())
    return "\n".join(lines) + "\n", [
        " ".join(each) for each in islice(filter(lambda each: len(each) < 20, sentences), 160)
    ]
