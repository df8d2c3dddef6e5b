determiner(the, _).
determiner(a, sg).

noun_form(Stem, Stem, sg) :- stem(Stem, noun).
noun_form(Word, Stem, pl) :-
    atom_concat(Stem, s, Word),
    stem(noun, Stem).

verb_form(Stem, Stem, pl, Takes) :- stem(Stem, verb(Takes)).
verb_form(Word, Stem, sg, Takes) :-
    atom_concat(Stem, s, Word),
    stem(Stem, verb(Takes)).

stem(cat, noun).
stem(dog, noun).
stem(chase, verb(object)).
stem(sleep, verb(none)).
