s(S) --> np(NP), vp(VP), {beta(app(NP,VP),S)}.
np(M) --> det(D), n(N), {beta(app(D,N),M)}.
det(lam(P,lam(Q,all(X,app(P,X),app(Q,X))))) --> [every].
n(lam(X,owl(X))) --> [owl].
n(lam(X,wood(X))) --> [wood].
n(M) --> n(N), pp(P), {beta(lam(X,and(app(N,X),app(P,X))),M)}.
pp(M) --> [in], np(NP), {beta(lam(X,app(NP,lam(Y,in(X,Y)))),M)}.
vp(lam(X,hoots(X))) --> [hoots].
beta(X,X) :- var(X), !.
beta(app(F,A),R) :- beta(F,G), nonvar(G), G=lam(A,B), !, beta(B,R).
beta(T,R) :- T=..[F|As], maplist(beta,As,Bs), R=..[F|Bs].
