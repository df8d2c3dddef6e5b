"""The standard translation of a DCG body into a goal, for phrase/2 and phrase/3."""

from engines.core.logic.compiler import check_control_size
from engines.core.logic.errors import type_error
from engines.core.logic.terms import (
    CONS,
    NIL,
    String,
    Term,
    Var,
    deref,
    indicator,
    is_callable,
    make_list,
    split_list,
)
from engines.core.recursion import Recursive, unwind

# Keeps the nonterminal name//0 apart from the builtin name/2.
NONTERMINAL_SUFFIX = "//"
OPEN_TAIL = "open-tail"  # the nonterminal of library.pl that reads the T of [a|T]; traces show it


def nonterminal_goal(nonterminal: Term, before: Term, after: Term) -> Term:
    arguments = nonterminal[1:] if type(nonterminal) is tuple else ()
    return (indicator(nonterminal)[0] + NONTERMINAL_SUFFIX, *arguments, before, after)


def body_goal(body: Term, before: Term, after: Term) -> Term:
    check_control_size(body)
    return unwind(_translate(body, before, after))


def _translate(body: Term, before: Term, after: Term) -> Recursive[Term]:
    body = deref(body)
    form = indicator(body) if is_callable(body) else None
    if form in ((",", 2), ("->", 2), ("*->", 2)):
        between = Var()
        first = yield _translate(body[1], before, between)
        return body[0], first, (yield _translate(body[2], between, after))
    if form in ((";", 2), ("|", 2)):
        return ";", (yield _translate(body[1], before, after)), (yield _translate(body[2], before, after))
    if form == ("\\+", 1):
        return ",", ("\\+", (yield _translate(body[1], before, Var()))), ("=", before, after)
    return _simple_goal(body, before, after)


def _simple_goal(body: Term, before: Term, after: Term) -> Term:
    if type(body) is Var:
        return "phrase", body, before, after
    if type(body) is String:
        return "=", before, make_list([ord(character) for character in body.text], after)
    if not is_callable(body):
        raise type_error("callable", body)
    form = indicator(body)
    if form in ((NIL, 0), (CONS, 2)):
        words, tail = split_list(body)
        if type(tail) is Var:
            return OPEN_TAIL, body, before, after
        if tail != NIL:
            raise type_error("list", body)
        return "=", before, make_list(words, after)
    if form == ("!", 0):
        return ",", "!", ("=", before, after)
    if form == ("{}", 1):
        return ",", body[1], ("=", before, after)
    if form == (":", 2):
        return "phrase", body, before, after
    if form[0] in ("call", "phrase") and form[1]:
        return (*body, before, after)
    return nonterminal_goal(body, before, after)
