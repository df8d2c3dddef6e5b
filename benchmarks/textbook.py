"""Textbook grammars that several benchmarks use."""

import random
from itertools import count, islice

TREES = """
s(s(NP, VP)) --> np(NP, N), vp(VP, N).
np(np(D, N), Num) --> det(D, Num), n(N, Num).
np(np(NP, PP), Num) --> np(NP, Num), pp(PP).
vp(vp(V, NP), Num) --> v(V, Num), np(NP, _).
vp(vp(VP, PP), Num) --> vp(VP, Num), pp(PP).
pp(pp(P, NP)) --> p(P), np(NP, _).
det(det(the), _) --> [the].
n(n(dog), sg) --> [dog].
n(n(park), sg) --> [park].
v(v(sees), sg) --> [sees].
p(p(in)) --> [in].
"""
MEANINGS = """
s(S) --> np(VP^S), vp(VP).
np((X^P)^all(X, R, P)) --> [every], n(X^R).
n(X^owl(X)) --> [owl].
n(X^wood(X)) --> [wood].
n(X^(A, B)) --> n(X^A), pp(X^B).
pp(X^B) --> [in], np((Y^in(X, Y))^B).
vp(X^hoots(X)) --> [hoots].
"""
NULLABLE = """
groups([]) --> [].
groups([G|Gs]) --> xs(G), groups(Gs).
xs([]) --> [].
xs([x|Xs]) --> [x], xs(Xs).
"""
COMMA_XG = """
s --> wh, [you], verb, obj, extra.
wh ... obj --> [what].
verb --> [saw].
extra --> mark, [now].
mark, [now] --> [].
"""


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
    lines += [f"{names[2000 + at % 500]} -> 'word{at}'" for at in range(5976)]
    lines += [f"{names[at]} -> {names[2000 + at]} {names[at + 700]}x" for at in range(24)]

    def words(head: int) -> list[str]:
        if head >= 2000:
            return [f"word{head - 2000}"]
        return [word for each in rng.choice(rights[head]) for word in words(each)]

    sentences = (words(0) for _ in count())
    return "\n".join(lines) + "\n", [
        " ".join(each) for each in islice(filter(lambda each: len(each) < 20, sentences), 160)
    ]
