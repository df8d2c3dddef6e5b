% Bodies as arguments, call//N, counting, and nonterminals written as clauses.
%? [list, a, and, b, and, c]
%? [count, 2, x, x]
%? [count, 2, x]
%? [either, a, b]
%? [rest, p, q]
%? [swap, p, q]
s(Xs) --> [list], separated(letter, [and], Xs).
s(N) --> [count, N], times(N, [x]), idle(300).
s(Xs) --> [either], optional(([a] ; [a, b])), many(letter, Xs).
s(W-Ws) --> [rest], word(W), call(remainder, Ws).
s(A-B) --> [swap], swap, [A, B].
separated(P, Between, [X|Xs]) --> call(P, X), ( Between, separated(P, Between, Xs) ; {Xs = []} ).
many(_, []) --> [].
many(P, [X|Xs]) --> call(P, X), many(P, Xs).
optional(Body) --> Body ; [].
times(0, _) --> [].
times(N, Body) --> {N > 0, M is N - 1}, times(M, Body), Body.
idle(0) --> !.
idle(N) --> {M is N - 1}, idle(M).
letter(X) --> [X], {atom_length(X, 1)}.
word(none) --> [].
word(W, [W|Rest], Rest).
remainder(Ws, Ws, []).
swap([A, B|Rest], [B, A|Rest]).
