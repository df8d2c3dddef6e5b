"""The last argument of a threaded nonterminal, and how to read it as gaps. `grammar/threading` adds it.

`SLASHES(In, Out, Kind, Role)` has a slot for each slash around the phrase, innermost first: the gap that the
slash waits for, or `FILLED`. `DOTS(In, Out)` has the symbols that `...` rules left to be found, newest first.
"""

from engines.core.logic.terms import NIL, Term, Var, deref, split_list
from engines.core.logic.unify import identical

SLASHES, DOTS = THREADS = ("$slashes", "$dots")
FILLED = "$filled"
SLASHED = "slashed"  # the role of the c in c/g
MOVED_WORD = "$word"  # the nonterminal that stands for a word after `...`


def thread_of(term: Term) -> Term:
    """That argument, or None if the term has none."""
    last = deref(term[-1]) if type(term := deref(term)) is tuple else None
    return last if type(last) is tuple and last[0] in THREADS else None


def unthreaded(term: Term) -> Term:
    if thread_of(term) is None:
        return term
    term = deref(term)
    return term[1] if term[0] == MOVED_WORD else term[:-1] if len(term) > 2 else term[0]


def still_open(gaps: Term) -> list[Term]:
    """Those of an `In` or an `Out` that are known so far."""
    return [each for each in split_list(gaps)[0] if type(each) is not Var and each != FILLED]


def held_and_left(thread: Term) -> tuple[list[Term], list[Term]]:
    """The gaps that the phrase is known to hold, and the symbols that it leaves to be found after it."""
    (before, end), (after, other_end) = split_list(thread[1]), split_list(thread[2])
    if thread[0] == SLASHES:
        slots = zip(before, after, strict=False)
        return [gap for gap, then in slots if then == FILLED and type(gap) is not Var and gap != FILLED], []
    if end is not other_end and not (end == NIL and other_end == NIL):
        return [], []
    while before and after and identical(before[-1], after[-1]):
        del before[-1], after[-1]
    return before, after
