% The nonterminals of SWI-Prolog's library(dcg/basics), for parsing only, laid out as in library.pl.

eos([], []).

remainder(Rest, Rest, []).

eol(S0, S) :- ( S0 = [10|S1] -> S = S1 ; S0 = [13, 10|S1] -> S = S1 ; S0 = [], S = [] ).

string([], S, S).
string([C|Cs], [C|S0], S) :- string(Cs, S0, S).

string_without(Ends, Codes, S0, S) :-
    ( string(Ends) -> string_codes(Ends, Stops) ; Stops = Ends ),
    '$longest'(other_than(Stops), Run, S0, S1), Codes = Run, S = S1.

'$longest'(Class, Run, S0, S) :-
    ( S0 = [C|S1], '$is'(Class, C) -> Run = [C|Rest], '$longest'(Class, Rest, S1, S) ; Run = [], S = S0 ).

'$is'(other_than(Stops), C) :- !, \+ memberchk(C, Stops).
'$is'(Class, C) :- nonvar(C), code_type(C, Class).

'$run'(Class, Codes, S0, S) :- '$longest'(Class, Run, S0, S1), Codes = Run, S = S1.

blank([C|S], S) :- '$is'(space, C).

blanks(S0, S) :- '$run'(space, _, S0, S).

white([C|S], S) :- '$is'(white, C).

whites(S0, S) :- '$run'(white, _, S0, S).

nonblank(C, [C|S], S) :- code_type(C, graph).

nonblanks(Codes, S0, S) :- '$run'(graph, Codes, S0, S).

blanks_to_nl(S0, S) :-
    ( S0 = [] -> S = [] ; S0 = [10|S1] -> S = S1 ; blank(S0, S1), blanks_to_nl(S1, S) ).

alpha_to_lower(Lower, [C|S], S) :- code_type(C, alpha), ( code_type(C, upper(L)) -> Lower = L ; Lower = C ).

digit(C, [C|S], S) :- code_type(C, digit).

digits(Codes, S0, S) :- '$run'(digit, Codes, S0, S).

xdigit(Weight, [C|S], S) :- code_type(C, xdigit(Weight)).

xdigits(Weights, S0, S) :- ( xdigit(W, S0, S1) -> Weights = [W|Ws], xdigits(Ws, S1, S) ; Weights = [], S = S0 ).

xinteger(Value, S0, S) :-
    ( S0 = [45|S1] -> Sign = -1 ; S0 = [43|S1] -> Sign = 1 ; S1 = S0, Sign = 1 ),
    xdigits([W|Ws], S1, S), '$hexadecimal'(Ws, W, Size), Value is Sign * Size.

'$hexadecimal'([], Value, Value).
'$hexadecimal'([W|Ws], So, Value) :- Next is 16 * So + W, '$hexadecimal'(Ws, Next, Value).

integer(Value, S0, S) :- '$signed'(Codes, S0, S), number_codes(Value, Codes).

'$signed'(Codes, S0, S) :-
    ( S0 = [C|S1], memberchk(C, `+-`) -> Codes = [C, D|Ds] ; S1 = S0, Codes = [D|Ds] ),
    digits([D|Ds], S1, S).

number(Value, S0, S) :-
    '$signed'(Whole, S0, S1),
    ( S1 = [46|S2], digits([D|Ds], S2, S3) -> Fraction = [46, D|Ds] ; Fraction = [], S3 = S1 ),
    ( S3 = [E|S4], memberchk(E, `eE`) -> '$signed'(Power, S4, S), Exponent = [101|Power] ; Exponent = [], S = S3 ),
    append([Whole, Fraction, Exponent], Codes),
    number_codes(Value, Codes).

float(Value, S0, S) :- number(Number, S0, S), float(Number), Value = Number.

atom(Atom, S0, S) :- nonvar(Atom), format(codes(Codes), '~w', [Atom]), append(Codes, S, S0).

csym(C, [C|S], S) :- '$is'(csym, C).

prolog_var_name(Name, [C|S0], S) :-
    ( C == 95 -> true ; code_type(C, upper) ), '$run'(csym, Codes, S0, S), atom_codes(Name, [C|Codes]).

prolog_symbol(Symbol, S0, S) :-
    '$longest'(punct, [C|Codes], S0, _), '$symbols'([C|Codes], [First|Rest]),
    append([First|Rest], S, S0), atom_codes(Symbol, [First|Rest]).

'$symbols'(Codes, Run) :-
    ( Codes = [C|Cs], memberchk(C, `#$&*+-./:<=>?@\\^~`) -> Run = [C|Rest], '$symbols'(Cs, Rest) ; Run = [] ).
