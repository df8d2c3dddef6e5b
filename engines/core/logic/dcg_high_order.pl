% The nonterminals of SWI-Prolog's library(dcg/high_order) that parse, laid out as in library.pl.

sequence(Element, [X|Xs], S0, S) :- call(Element, X, S0, S1), sequence(Element, Xs, S1, S).
sequence(_, [], S, S).
sequence(Element, Separator, Xs, S0, S) :- '$separated'(Element, Separator, Xs, S0, S).
sequence(Start, Element, Separator, End, Xs, S0, S) :-
    phrase(Start, S0, S1), '$separated'(Element, Separator, Xs, S1, S2), phrase(End, S2, S), !.

'$separated'(Element, Separator, [X|Xs], S0, S) :-
    call(Element, X, S0, S1),
    (   phrase(Separator, S1, S2), Xs = [_|_]
    ->  !, '$separated'(Element, Separator, Xs, S2, S)
    ;   Xs = [], S = S1
    ).
'$separated'(_, _, [], S, S).

optional(Match, Otherwise, S0, S) :- ( phrase(Match, S0, S1) -> S = S1 ; phrase(Otherwise, S0, S) ).
