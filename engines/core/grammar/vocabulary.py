"""The words that a grammar knows."""

from __future__ import annotations

from functools import cached_property

from engines.core.grammar.rules import ByClauses, Dynamic, Gap, Goal, Nested, Nonterminal, Rule, Terminal
from engines.core.graphs import reachable
from engines.core.logic.numerals import number_text
from engines.core.logic.program import Program
from engines.core.logic.terms import (
    NIL,
    Indicator,
    String,
    Term,
    Var,
    indicator,
    is_number,
    names_in,
    split_list,
    subterms,
    variables,
)

_PLAIN_MARKS = str.maketrans("\u2018\u2019\u201c\u201d\u2010\u2011\u2013\u2212", "''\"\"----", "\u00ad")
_ORDERS = frozenset(["<", ">", "=<", ">=", "between"])
_ARITHMETIC = _ORDERS | {"is", "=:=", "=\\="}
_CONSTRAINTS = frozenset(["#=", "#<", "#>", "#=<", "#>=", "in"])
_EQUALITIES = frozenset(["=", "\\=", "==", "\\==", "dif", "member", "memberchk", "=:=", "=\\=", "#\\="])
_CODE_PREDICATES = frozenset(["code_type", "atom_codes", "number_codes", "string_codes"])

_TAKING_APART = frozenset(
    ["atom_concat", "string_concat", "atomic_list_concat", "sub_atom", "atom_chars", "atom_codes", "name"]
)
_SHORTEST_STEM = 3
_TESTS_OF_NAMES = frozenset([("atom", 1), ("atomic", 1)])
_LOOK_UPS = frozenset([("member", 2), ("memberchk", 2), ("=", 2), ("==", 2), (";", 2), ("->", 2)])


class Vocabulary:
    """`terminals` are the atomic words of right sides; `known` adds those of clauses and arguments."""

    def __init__(self, rules: list[Rule], program: Program, character_form: str) -> None:
        self._rules = rules
        self._program = program
        self._character_form = character_form
        words = [word for rule in rules if Terminal in rule.kinds for word in _words_of(rule)]
        self.terminals = {word for word in words if type(word) not in (Var, tuple)}
        # Whether a word that is not a terminal can still be part of a sentence.
        self.is_open = any(type(word) is Var for word in words) or any(
            _takes_any_word(rule) for rule in rules if not rule.is_bare
        )

    @cached_property
    def known(self) -> set[Term]:
        """A text or a quoted numeral that only a main loop has must not change how a word is read."""
        atomic = {part for part in self._parts if type(part) in (str, String) and part != NIL}
        unused = subterms(("all", *self._bodies[1]))
        return self.terminals | atomic | {part for part in unused if type(part) is str and part[:1].isalpha()}

    @property
    def integers(self) -> set[int]:
        return {part for part in self._parts if type(part) is int}

    @cached_property
    def takes_any_name(self) -> bool:
        """Whether a rule reads atoms that no dictionary lists, as `[X], {atom(X), \\+ keyword(X)}` does."""
        for rule in self._rules if self.is_open else ():
            items = rule.right_items if Goal in rule.kinds else ()
            goals = [each.term for item in items if type(item) is Goal for each in item.syntax.operands(",")]
            tested = [goal[1] for goal in goals if indicator(goal) in _TESTS_OF_NAMES]
            is_tested = any(type(each) is Var and each in _words_of(rule) for each in tested)
            names = {indicator(goal) for goal in goals}
            if is_tested and names.isdisjoint(_LOOK_UPS) and names.isdisjoint(self._program.predicates):
                return True
        return False

    def may_be_inflected(self, word: Term) -> bool:
        """Whether goals take words apart, and this one has a known word in it."""
        if not self.is_open or not any(
            type(part) is tuple and part[0] in _TAKING_APART for part in self._parts
        ):
            return False
        return any(len(stem) >= _SHORTEST_STEM and stem in spelling(word) for stem in self.spellings)

    def lookup(self, text: str) -> Term:
        """The word with this spelling, or None. A terminal goes before a word of the clauses."""
        for words in (self.terminals, self.known):
            for candidate in (text, String(text)):
                if candidate in words:
                    return candidate
        return None

    def spelt(self, text: str) -> Term:
        """The word behind one of the `spellings`, which may be a number."""
        word = self.lookup(text)
        return next(each for each in self.terminals if spelling(each) == text) if word is None else word

    def in_other_case(self, text: str) -> Term:
        return self._by_folded_spelling.get(_folded(text))

    @cached_property
    def spellings(self) -> list[str]:
        return [spelling(word) for word in (self.known if self.is_open else self.terminals)]

    def character(self, letter: str) -> Term:
        """The token for one character, in the form that this grammar's rules test for."""
        if self._reads_codes:
            return ord(letter)
        if letter in "0123456789" and letter not in self._listed and int(letter) in self._listed:
            return int(letter)
        return letter

    @cached_property
    def _listed(self) -> set[Term]:
        """The terminals that were written in square brackets, not as "text", in the rules for characters."""
        rules = self._character_rules()
        items = [item for rule in rules for item in rule.right_items if isinstance(item, Terminal)]
        return {item.term for item in items if item.syntax.text is None and type(item.term) in (str, int)}

    def _character_rules(self) -> list[Rule]:
        """Those that are connected with some "text". The others may read the tokens that these make."""
        neighbours: dict[Indicator | None, set[Indicator | None]] = {}
        spelling = []
        for rule in self._rules:
            spelling += [rule.head_name for item in rule.right_items if item.syntax.text is not None]
            for name in rule.uses:
                neighbours.setdefault(rule.head_name, set()).add(name)
                neighbours.setdefault(name, set()).add(rule.head_name)
        names = reachable(spelling, neighbours)
        return [rule for rule in self._rules if rule.head_name in names] or self._rules

    @cached_property
    def _reads_codes(self) -> bool:
        if any(type(word) is str and len(word) == 1 for word in self._listed):
            return False
        if self._character_form in ("codes", "chars"):
            return self._character_form == "codes"
        functors = {part[0] for part in self._parts if type(part) is tuple}
        lists_codes = any(type(word) is int and word > 9 for word in self._listed)
        compares = any(type(part) is tuple and _takes_a_code(part) for part in self._parts)
        compares = compares or any(map(_computes_with_a_code, self._character_rules()))
        is_likely = self._character_form == "likely codes"
        return is_likely or lists_codes or compares or bool(functors & _CODE_PREDICATES)

    @cached_property
    def _by_folded_spelling(self) -> dict[str, Term]:
        def preference(word: Term) -> tuple[bool, str, bool]:
            return word in self.terminals, spelling(word), type(word) is str  # lower case sorts last

        words = sorted((word for word in self.known if not is_number(word)), key=preference)
        return {_folded(spelling(word)): word for word in words}

    @cached_property
    def _parts(self) -> list[Term]:
        terms: list[Term] = []
        for rule in self._rules:
            if rule.is_atomic and rule.is_context_free:
                terms += _words_of(rule) if Terminal in rule.kinds else ()
                continue
            terms += rule.remembered(_parts_of)
        heads = [clause.head for each in self._program.predicates.values() for clause in each.clauses]
        compound_heads = [head for head in heads if type(head) is tuple]
        return [*terms, *subterms(("all", *compound_heads, *self._bodies[0]))]

    @cached_property
    def _bodies(self) -> tuple[list[Term], list[Term]]:
        """Those of the clauses that a rule may come to call, going by names, and the others."""
        bodies: dict[str, list[Term]] = {}
        for (name, _), predicate in self._program.predicates.items():
            bodies.setdefault(name, []).extend(
                each.body.term for each in predicate.clauses if each.body.term != "true"
            )
        used: list[Term] = []
        rules = [rule for rule in self._rules if not rule.is_atomic] if any(bodies.values()) else []
        pending: list[Term] = [*set().union(*(rule.remembered(_names_of) for rule in rules))]
        while pending:
            names = names_in(("", *pending))

            pending = [body for name in sorted(names & bodies.keys()) for body in bodies.pop(name)]
            used += pending
        return used, [body for each in bodies.values() for body in each]


def _parts_of(rule: Rule) -> list[Term]:
    items = (item for item in rule.left + rule.right_items if not isinstance(item, Nested))
    terms = [item.term for item in items if not isinstance(item, Nonterminal) or item.name[1]]
    return list(subterms(("all", *terms)))


def _names_of(rule: Rule) -> set[str]:
    return names_in(rule.terms)


def _words_of(rule: Rule) -> list[Term]:
    if rule.is_atomic:
        return [key for key in rule.keys if type(key) is str]
    return [item.term for item in rule.right_items if isinstance(item, Terminal)]


def _takes_a_code(goal: Term) -> bool:
    """As `C >= 48` and `D is C - "0"` do."""
    if goal[0] in _ORDERS and any(type(each) is int and 32 <= each < 127 for each in goal[1:]):
        return True
    return goal[0] in _ARITHMETIC and any(
        type(each) is String and len(each.text) == 1 for each in subterms(goal)
    )


def _computes_with_a_code(rule: Rule) -> bool:
    """As `[C], {D is C - 48}`, `{C in 48..57}, [C]` and `[C], {C \\= 10}` do."""
    words = {word for word in _words_of(rule) if type(word) is Var} if Terminal in rule.kinds else set()
    parts = rule.remembered(_parts_of) if words else []
    goals = [part for part in parts if type(part) is tuple]
    return any(_equates_with_a_code(goal, words) for goal in goals if goal[0] in _EQUALITIES) or any(
        not words.isdisjoint(variables(goal))
        and any(type(each) is int and 32 <= each < 127 for each in subterms(goal))
        for goal in goals
        if goal[0] in _ARITHMETIC | _CONSTRAINTS
    )


def _equates_with_a_code(goal: Term, words: set[Var]) -> bool:
    values = [each for side in goal[1:] for each in split_list(side)[0] or [side]]
    has_word = any(type(each) is Var and each in words for each in goal[1:])
    return has_word and any(type(each) is int and 9 < each < 127 for each in values)


def spelling(word: Term) -> str:
    return word.text if type(word) is String else number_text(word) if is_number(word) else str(word)


def _folded(text: str) -> str:
    return text.lower() if text.isascii() else text.casefold().translate(_PLAIN_MARKS)


def _takes_any_word(rule: Rule) -> bool:
    if rule.kinds.isdisjoint((Dynamic, ByClauses, Gap)):
        return False
    passed = {item.term for item in rule.pattern if isinstance(item, Gap)}
    return any(
        isinstance(item, (Dynamic, ByClauses)) or (isinstance(item, Gap) and item.term not in passed)
        for item in rule.right_items
    )
