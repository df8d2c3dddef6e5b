% Pereira's translation of extraposition grammars, as a peer for SWI-Prolog. Load it before the grammar.
% A nonterminal threads the words, and a list of x(Context, Type, Symbol, Rest) for what was pushed back.

:- op(1001, xfy, ...).
:- style_check(-singleton).
:- style_check(-discontiguous).
:- dynamic xg_pushed/1.

xg_parse(Start, Words) :- xg_goal(Start, Words, [], [], [], Goal), call(Goal).

xg_terminal(T, S, S, x(_, terminal, T, X), X).
xg_terminal(T, [T|S], S, X, X) :- xg_gap(X).
xg_gap(x(gap, _, _, _)).
xg_gap([]).

xg_goal(Symbol, S0, S, X0, X, Goal) :-
    Symbol =.. [Name|Arguments], atom_concat('nt ', Name, Own),
    append(Arguments, [S0, S, X0, X], All), Goal =.. [Own|All].

xg_left((A ... B), Context, Parts, Rest) :- !, xg_left(A, Context, Parts, More), xg_left(B, gap, More, Rest).
xg_left((A, B), Context, Parts, Rest) :- !, xg_left(A, Context, Parts, More), xg_left(B, nogap, More, Rest).
xg_left([], _, Rest, Rest) :- !.
xg_left([W|Ws], Context, [x(Context, terminal, W)|More], Rest) :- !, xg_left(Ws, nogap, More, Rest).
xg_left(Symbol, Context, [x(Context, nonterminal, Symbol)|Rest], Rest).

xg_push([], X, X).
xg_push([x(Context, Type, Symbol)|Parts], X0, x(Context, Type, Symbol, X)) :- xg_push(Parts, X0, X).

xg_body((A, B), S0, S, X0, X, (P, Q)) :- !, xg_body(A, S0, S1, X0, X1, P), xg_body(B, S1, S, X1, X, Q).
xg_body((A ; B), S0, S, X0, X, (P ; Q)) :- !, xg_body(A, S0, S, X0, X, P), xg_body(B, S0, S, X0, X, Q).
xg_body((A -> B), S0, S, X0, X, (P -> Q)) :- !, xg_body(A, S0, S1, X0, X1, P), xg_body(B, S1, S, X1, X, Q).
xg_body(\+ A, S0, S, X0, X, (\+ P, S = S0, X = X0)) :- !, xg_body(A, S0, _, X0, _, P).
xg_body({Goal}, S0, S, X0, X, (Goal, S = S0, X = X0)) :- !.
xg_body(!, S0, S, X0, X, (!, S = S0, X = X0)) :- !.
xg_body([], S0, S, X0, X, (S = S0, X = X0)) :- !.
xg_body([W], S0, S, X0, X, xg_terminal(W, S0, S, X0, X)) :- !.
xg_body([W|Ws], S0, S, X0, X, P) :- !, xg_body(([W], Ws), S0, S, X0, X, P).
xg_body(Symbol, S0, S, X0, X, Goal) :- xg_goal(Symbol, S0, S, X0, X, Goal).

% The clause that takes a nonterminal from the list must come before its rules, so rules wait for xg_compile.
:- dynamic xg_clause/1.
xg_compile :-
    forall(xg_pushed(Symbol), (xg_goal(Symbol, S, S, x(_, nonterminal, Symbol, X), X, Head), assertz(Head))),
    forall(xg_clause(Clause), assertz(Clause)),
    findall(Name/Arity, (xg_clause((Head :- _)), functor(Head, Name, Arity)), Defined),
    compile_predicates(Defined).

xg_note(x(_, nonterminal, Symbol)) :-
    functor(Symbol, Name, Arity), functor(Any, Name, Arity), \+ xg_pushed(Any), !, assertz(xg_pushed(Any)).
xg_note(_).

term_expansion((:- Directive), []) :- nonvar(Directive), functor(Directive, Name, _), memberchk(Name, [start, accept, reject]).
term_expansion((Left --> Right), []) :-
    xg_left(Left, nogap, [x(_, _, Symbol)|Pushed], []), maplist(xg_note, Pushed),
    xg_body(Right, S0, S, X0, X1, Body), xg_push(Pushed, X1, X2), xg_goal(Symbol, S0, S, X0, X, Head),
    (Pushed == [] -> X = X1, Whole = Body ; Whole = (Body, X = X2)),
    assertz(xg_clause((Head :- Whole))).
