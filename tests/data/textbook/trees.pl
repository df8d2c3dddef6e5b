% Parse trees, agreement, a lexicon of facts and gap threading.
%? [the, dog, sees, a, cat, in, the, park]
%? [dogs, that, the, cat, sees, bark]
%? [the, cats, that, see, dogs, see, dogs, in, parks, in, parks]
%? [the, dog, bark]
s(T) --> clause(T, []-[]).
clause(s(NP, VP), G0-G) --> np(N, NP, G0-G1), vp(N, VP, G1-G).
np(N, np(D, n(W), Rest), G-G) --> det(N, D), [W], {noun(W, N)}, modifiers(N, Rest).
np(N, trace, [N]-[]) --> [].
modifiers(_, []) --> [].
modifiers(N, [rel(S)]) --> [that], clause(S, [N]-[]).
modifiers(N, [PP|Rest]) --> pp(PP), modifiers(N, Rest).
vp(N, vp(V), G-G) --> [V], {verb(V, N, intransitive)}.
vp(N, vp(V, NP, PPs), G) --> [V], {verb(V, N, transitive)}, np(_, NP, G), pps(PPs).
pps([]) --> [].
pps([PP|PPs]) --> pp(PP), pps(PPs).
pp(pp(NP)) --> [in], np(_, NP, []-[]).
det(_, the) --> [the].
det(sg, a) --> [a].
det(pl, none) --> [].
noun(W, sg) :- member(W, [dog, cat, park]).
noun(W, pl) :- atom_concat(Stem, s, W), noun(Stem, sg).
verb(bark, pl, intransitive).
verb(sees, sg, transitive).
verb(see, pl, transitive).
