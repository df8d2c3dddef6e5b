% Accumulators, cuts, if-then-else, exceptions and look-ahead.
%? [1, +, 2, *, '(', 3, -, 1, ')']
%? [8, /, 2, /, 8]
%? [1, /, 0]
%? [-, 2, -, -, 3]
%? [1, +]
s(V) --> sum(E), end, {catch(V is E, error(evaluation_error(Why), _), V = Why)}.
sum(E) --> product(A), sum_rest(A, E).
sum_rest(A, E) --> [Op], {memberchk(Op, [+, -])}, !, product(B), {C =.. [Op, A, B]}, sum_rest(C, E).
sum_rest(E, E) --> [].
product(E) --> factor(A), product_rest(A, E).
product_rest(A, E) --> ( [*] -> factor(B), product_rest(A * B, E) ; [/] -> factor(B), product_rest(A / B, E) ; {E = A} ).
factor(N) --> peek(N), {number(N)}, !, [_].
factor(-E) --> [-], factor(E).
factor(E) --> ['('], sum(E), [')'].
peek(X), [X] --> [X].
end --> \+ [_].
