"""One side of a rule, from a term to items."""

from collections.abc import Callable, Container

from engines.core.grammar.rules import (
    Choice,
    Conditional,
    Cut,
    Delayed,
    Dynamic,
    Gap,
    Goal,
    Item,
    Items,
    Nonterminal,
    Terminal,
)
from engines.core.logic.dcg import OPEN_TAIL
from engines.core.logic.reader import ANGLED
from engines.core.logic.syntax import Syntax
from engines.core.logic.terms import (
    CONS,
    NIL,
    Indicator,
    String,
    Term,
    Var,
    conjunction,
    indicator,
    is_callable,
    with_arguments,
)
from engines.core.recursion import Recursive, unwind
from engines.core.source import error_at

GAP, CONJUNCT = ("gap", 1), ("conjunct", 1)
_NO_CONJUNCTS = {(",", 2), (";", 2), ("|", 2), ("->", 2), ("*->", 2), ("\\+", 1), ("{}", 1), ("!", 0)}


class BodyReader:
    """`defined` holds the file's own nonterminals, which win over the forms that gapide adds.

    `character` gives the terminal that a character of a double-quoted literal stands for.
    """

    def __init__(self, defined: Container[Indicator], character: Callable[[str], Term] | None = None) -> None:
        self._defined = defined
        self._character = character
        self.met_text_literal = False

    def items(self, body: Syntax) -> Items:
        return unwind(self._sequence(body))

    def _sequence(self, body: Syntax) -> Recursive[Items]:
        found: list[Item] = []
        for part in body.operands(","):
            form = indicator(part.term) if is_callable(part.term) else None
            if form == (",", 2):
                found += yield self._sequence(part)
            elif form in ((";", 2), ("|", 2), ("->", 2), ("*->", 2)):
                found += yield from self._alternatives(part)
            elif form == ("\\+", 1):
                found.append(_negation(part, (yield self._sequence(part[1]))))
            elif form == ("&", 2) and form not in self._defined:
                found += yield self._sequence(part[1])
                found += _delayed(part[2])
            else:
                found += self._simple(part, form)
        return tuple(found)

    def _alternatives(self, body: Syntax) -> Recursive[Items]:
        later: list[Items] = []  # from the last branch backwards
        for branch in reversed(body.operands(";", "|")):
            if branch.has_form("->", 2) or branch.has_form("*->", 2):
                condition, then = (yield self._sequence(branch[1])), (yield self._sequence(branch[2]))
                otherwise = _one_of(body, later[::-1])
                later = [(Conditional(branch, condition, then, otherwise, branch.term[0] == "*->"),)]
            else:
                later.append((yield self._sequence(branch)))
        return _one_of(body, later[::-1])

    def _simple(self, part: Syntax, form: Indicator | None) -> list[Item]:
        term = part.term
        self.met_text_literal |= bool(part.text)
        if type(term) is String or (
            part.text is not None and (self._character or type(term) is not str or not part.text)
        ):
            return self._text(part)
        if type(term) is Var:
            return [Dynamic(part, ("call", term))]
        if form is None:
            raise error_at(part.span, "a number cannot be a nonterminal; put it in [ ] to match it as a word")
        if form in ((NIL, 0), (CONS, 2)):
            return _terminals(part)
        if form == ("!", 0):
            return [Cut(part)]
        if form == ("{}", 1):
            return [Goal(part[1])]
        if form == ("{}", 0):
            return []
        return [Nonterminal(part) if form in self._defined else self._extension(part, form)]

    def _extension(self, part: Syntax, form: Indicator) -> Item:
        if form == GAP:
            return _gap(part)
        if (form[0] == "call" and form[1]) or form == ("phrase", 1):
            target = part[1].term
            called = with_arguments(target, part.term[2:]) if is_callable(target) else None
            if called is not None and indicator(called) in self._defined:
                return Nonterminal(part, called)
            return Dynamic(part, ("call", *part.term[1:]))
        if form == ("/", 2):
            never_gap = part[1].has_form(ANGLED, 1)
            holder = part[1][1] if never_gap else part[1]
            return Nonterminal(part, _category(holder), _category(part[2]), never_gap)
        if form == (ANGLED, 1):
            return Nonterminal(part, _category(part[1]), never_gap=True)
        if form == CONJUNCT:
            return self._conjunct(part)
        if form == ("...", 2):
            raise error_at(part.span, "... belongs on the left of a rule; on the right, use gap(G)")
        if form in (("-->", 2), (":-", 2)):
            raise error_at(part.span, "a rule cannot stand inside another; is a full stop missing?")
        return Nonterminal(part)

    def _conjunct(self, part: Syntax) -> Item:
        inner = part[1]
        is_marked = inner.has_form("/", 2) or inner.has_form(ANGLED, 1)
        if is_marked and indicator(inner.term) not in self._defined:
            item = self._extension(inner, indicator(inner.term))
            assert isinstance(item, Nonterminal)
            return Nonterminal(part, item.term, item.slash, never_gap=True, is_conjunct=True)
        if is_callable(inner.term) and indicator(inner.term) in _NO_CONJUNCTS:
            raise error_at(inner.span, "a conjunct is one nonterminal; give this a rule of its own")
        return Nonterminal(part, inner.term if is_marked else _category(inner), None, True, True)

    def _text(self, part: Syntax) -> list[Item]:
        text = part.term.text if part.text is None else part.text
        as_characters = type(part.term) is tuple and type(part.term[1]) is str
        word = self._character or (str if as_characters else ord)
        return [Terminal(part, word(letter)) for letter in text]


def _one_of(body: Syntax, branches: list[Items]) -> Items:
    if not branches:
        return (Goal(Syntax("fail", body.source, body.start, body.end)),)
    return branches[0] if len(branches) == 1 else (Choice(body, branches),)


def _negation(part: Syntax, inner: Items) -> Item:
    if inner and all(type(item) is Goal for item in inner):
        goal = ("\\+", conjunction([item.term for item in inner]))
        return Goal(Syntax(goal, part.source, part.start, part.end))
    return Conditional(part, inner, _one_of(part, []), (), soft=False)


def _delayed(goals: Syntax) -> list[Item]:
    parts = goals.operands(",", "&")
    if not all(part.has_form("{}", 1) for part in parts):
        message = "only {goals} may follow &; to delay a goal in one branch, put that branch in brackets"
        raise error_at(goals.span, message)
    return [Delayed(part[1]) for part in parts]


def _terminals(words: Syntax) -> list[Item]:
    found, tail = words.list_parts()
    if type(tail.term) is Var:
        return [*map(Terminal, found), Dynamic(tail, ("call", (OPEN_TAIL, tail.term)))]
    if tail.term != NIL:
        raise error_at(tail.span, "only a list or a variable can follow | in a list of words")
    return [Terminal(word) for word in found]


def _gap(part: Syntax) -> Gap:
    decreasing = part[1].has_form("-", 1)
    variable = part[1][1].term if decreasing else part[1].term
    if type(variable) is not Var:
        raise error_at(part.span, "a gap needs a variable: write gap(G), or gap(-G) to try the longest first")
    return Gap(part, variable, decreasing)


def _category(part: Syntax) -> Term:
    if not is_callable(part.term) or indicator(part.term) in ((NIL, 0), (CONS, 2), ("/", 2), (ANGLED, 1)):
        raise error_at(part.span, "a plain nonterminal is needed here")
    return part.term
