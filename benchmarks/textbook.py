"""Textbook grammars that several benchmarks use."""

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
