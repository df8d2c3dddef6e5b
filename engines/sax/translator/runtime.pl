% ---- Parsing

% count(+Words, -N): the words have N parses.
count(Words, N) :-
    aggregate_all(count, parse(Words, _), N).

% parse(+Words, -Start): Start is the start symbol of a parse, once for each.
% The streams are filled without backtracking. Only then is each tree read, with variables of its own.
parse([], Start) :- !,
    start(Start, Root),
    empty(Root, Node),
    reading(empty(Node), Root).
parse(Words, Start) :-
    findall(Word-word(Position, Word), nth1(Position, Words, Word), Numbered),
    length(Words, Length),
    b_setval(sax_laps, Length),
    nb_setval(sax_warned, false),
    words(Numbered, [begin], Last, []),
    findall(Graph-Tree, ( member(end(Tree), Last), graph(Tree, Graph) ), Found),
    sort(1, @<, Found, Distinct),
    member(_-Tree, Distinct),
    start(Start, Root),
    reading(Tree, Root).

% main: parse the words on the command line, and print the start symbol of each parse.
main :-
    current_prolog_flag(argv, Arguments),
    maplist(typed_word, Arguments, Words),
    findall(Start, parse(Words, Start), Starts),
    forall(member(Start, Starts), ( print(Start), nl )),
    length(Starts, N),
    format("parses: ~d~n", [N]).

typed_word(Text, Word) :-
    ( atom_number(Text, Number) -> Word = Number ; Word = Text ).

% Each word reads the stream that the word before it wrote.
words([], In, Out, Tail) :-
    append(In, Tail, Out).
words([Word-Tree|Words], In, Out, Tail) :-
    word(In, Word, Tree, Stream, []),
    words(Words, Stream, Out, Tail).

% ---- Top-down prediction

% filter(+In, +Head, -Kept): the identifiers that expect something that Head can begin.
filter([], _, []).
filter([Id|Ids], Head, Kept) :-
    (   expects(Id, Expected), link(Head, Expected)
    ->  Kept = [Id|Rest]
    ;   Kept = Rest
    ),
    filter(Ids, Head, Rest).

% ---- Empty phrases

% empty(?Symbol, -Node): a way to derive Symbol from nothing. No empty phrase is put into a stream.
% A rule that needs one calls this, as it would a goal.

% ---- Goals with several solutions

each(Solutions, Next, Out, Tail) :-
    each(Solutions, 1, Next, Out, Tail).

each([], _, _, Out, Out).
each([Vars|Solutions], N, Next, Out, Tail) :-
    call(Next, N, Vars, Out, Mid),
    N1 is N + 1,
    each(Solutions, N1, Next, Mid, Tail).

% ---- Gaps

% gg lets each open gap skip one more word.
gg([], _, Out, Out).
gg([gap(Skipped, Id)|Ids], Word, Out, Tail) :- !,
    open_gap([Word|Skipped], Id, Out, Mid),
    gg(Ids, Word, Mid, Tail).
gg([_|Ids], Word, Out, Tail) :-
    gg(Ids, Word, Out, Tail).

% A gap both stays open and ends here.
open_gap(Skipped, Id, [gap(Skipped, Id)|Out], Tail) :-
    reverse(Skipped, Words),
    end_gap(Id, Words, Out, Tail).

% A gap that comes twice in a right side holds the same words both times.
same_words(Gap, Kids, Words) :-
    forall(member(gap(Gap, Earlier), Kids), ( pairs_keys(Earlier, Keys), pairs_keys(Words, Keys) )).

% The left side takes over the first run of a gap that it has not taken yet, or else copies one.
pass_on(Gap, _, _, Kids0, Words, Kids) :-
    append(Later, [gap(Gap, Words)|Earlier], Kids0),
    \+ memberchk(gap(Gap, _), Earlier), !,
    append(Later, Earlier, Kids).
pass_on(_, Use, Taken, Kids, Words, Kids) :-
    name_of(made(Use, node(_, _, Kids)), Name),
    findall(Word-word(copy(Name, N), Word), nth1(N, Taken, Word-_), Words).

% ---- Rules that may feed themselves

% Such rules nest at most once for each word, and a few times more.
lap(Out, Tail, Goal) :-
    b_getval(sax_laps, Left),
    (   laps(More), Left + More > 0
    ->  Fewer is Left - 1,
        b_setval(sax_laps, Fewer),
        call(Goal),
        b_setval(sax_laps, Left)
    ;   Out = Tail,
        (   nb_getval(sax_warned, true)
        ->  true
        ;   nb_setval(sax_warned, true),
            format(user_error, "Warning: a rule that feeds itself was cut off, so the count may be off.~n", [])
        )
    ).

% ---- Reading a tree

% A tree is word(Position, Word), or made(K, node(Rule, Vars, Kids)) for the Kth symbol of a left side.
% Kids lists, newest first: Item-Tree for a symbol, empty(Item, Node), gap(Gap, Words), later(Item)
% and choice(Branches).

% An application is named after the first symbol that it took, which no other can have taken.
name_of(word(Position, _), Position).
name_of(made(K, node(_, _, Kids)), made(K, Name)) :-
    reverse(Kids, InOrder),
    memberchk(_-First, InOrder),
    name_of(First, Name).

% Trees that differ only in the order in which gap rules applied have one graph, and are one parse.
graph(made(1, node(Rule, _, Kids)), node(Rule, Graphs)) :- !,
    maplist(kid_graph, Kids, Graphs).
graph(Tree, Name) :-
    name_of(Tree, Name).

kid_graph(Item-Tree, Item-Graph) :- !,
    graph(Tree, Graph).
kid_graph(gap(Gap, Words), gap(Gap, Graphs)) :- !,
    pairs_values(Words, Trees),
    maplist(graph, Trees, Graphs).
kid_graph(empty(Item, _), empty(Item)) :- !.
kid_graph(Kid, Kid).

% Unify each symbol with the item that took it, then run the delayed goals.
reading(Tree, Start) :-
    empty_assoc(Instances),
    phrase(visit(Tree, Start, Instances, _), BottomUp),
    delayed_order(BottomUp, Ordered),
    append(Ordered, Goals),
    maplist(call_in_grammar, Goals).

call_in_grammar(Goal) :-
    call(grammar:Goal).

visit(word(_, Word), Word, Seen, Seen) --> [].
visit(empty(node(Rule, Vars, Kids)), Symbol, Seen, Seen) -->
    { copy_term(Vars, Fresh), sides(Rule, Fresh, left(Symbol), Items), reverse(Kids, InOrder) },
    visit_kids(InOrder, Items, Goals, Seen, _),
    [Goals].
visit(made(K, Node), Symbol, Seen0, Seen) -->
    { instance(Node, Left, Items, Seen0, Seen1), arg(K, Left, Symbol) },
    (   { K == 1 }
    ->  { Node = node(_, _, Kids), reverse(Kids, InOrder) },
        visit_kids(InOrder, Items, Goals, Seen1, Seen),
        [Goals]
    ;   { Seen = Seen1 }
    ).

visit_kids([], _, [], Seen, Seen) --> [].
visit_kids([Item-Tree|Kids], Items, Goals, Seen0, Seen) --> !,
    { Item == used -> true ; arg(Item, Items, Symbol) },
    visit(Tree, Symbol, Seen0, Seen1),
    visit_kids(Kids, Items, Goals, Seen1, Seen).
visit_kids([empty(Item, Node)|Kids], Items, Goals, Seen0, Seen) --> !,
    visit_kids([Item-empty(Node)|Kids], Items, Goals, Seen0, Seen).
visit_kids([later(Item)|Kids], Items, [Goal|Goals], Seen0, Seen) --> !,
    { arg(Item, Items, Goal) },
    visit_kids(Kids, Items, Goals, Seen0, Seen).
visit_kids([gap(Gap, [_-Tree|Words])|Kids], Items, Goals, Seen0, Seen) --> !,
    visit_kids([used-Tree, gap(Gap, Words)|Kids], Items, Goals, Seen0, Seen).
visit_kids([_|Kids], Items, Goals, Seen0, Seen) -->
    visit_kids(Kids, Items, Goals, Seen0, Seen).

% All the symbols of one left side share one copy of their rule.
instance(Node, Left, Items, Seen0, Seen) :-
    name_of(made(0, Node), Name),
    (   get_assoc(Name, Seen0, Left-Items)
    ->  Seen = Seen0
    ;   Node = node(Rule, Vars, _),
        copy_term(Vars, Fresh),
        sides(Rule, Fresh, Left, Items),
        put_assoc(Name, Seen0, Left-Items, Seen)
    ).
