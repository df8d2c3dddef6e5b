% Lists of words with an open tail, and a goal that calls a tabled, left-recursive nonterminal.
%? [say, 1, +, 2, +, 3, stop]
%? [say, stop, stop]
%? [say, 1, +, stop]
%? [twice, a, b, a, b]
%? [twice, a, b]
:- table sum//1.
s(Values) --> [say|Words], [stop], {findall(V, phrase(sum(V), Words), Values)}.
s(Words) --> [twice|Words], {Body = [_|_], Words = Body}, Body.
s(rest(Words)) --> {Body = [twice, a|Words]}, Body.
sum(V) --> sum(A), [+], sum(B), {V is A + B}.
sum(N) --> [N], {number(N)}.
