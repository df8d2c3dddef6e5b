"""Seeded random grammars, small enough to search exhaustively."""

import random
import re
from itertools import product

NONTERMINALS = ["s", "p", "q"]
WORDS = ["[a]", "[b]"]


def sentences(longest, shortest=1):
    return [list(words) for length in range(shortest, longest + 1) for words in product("ab", repeat=length)]


def text_of(rules):
    def side(items):
        return ", ".join(items) or "[]"

    return ":- start(s).\n" + "".join(
        f"({side(left)} --> {side(right)}){mark}.\n" for left, right, mark in rules
    )


def _symbols(rng, least, most, choices=NONTERMINALS + WORDS):
    return [rng.choice(choices) for _ in range(rng.randint(least, most))]


def context_free_rules(rng, shortest=1):
    rules = [(["s"], _symbols(rng, 2, 3, ["p", "q", *NONTERMINALS, *WORDS]), "")]
    rules += [
        ([name], _symbols(rng, max(1, shortest), 2, WORDS), "") for name in ("p", "q") if rng.random() < 0.9
    ]
    rules += [([rng.choice(NONTERMINALS)], _symbols(rng, shortest, 3), "") for _ in range(rng.randint(1, 3))]
    rng.shuffle(rules)
    return rules


def _insert(rng, items, item, earliest=0):
    items.insert(rng.randint(min(earliest, len(items)), len(items)), item)


def gapping_rules(seed, headed=False):
    """With `headed`, every left side starts with a nonterminal, and rules may be empty."""
    rng = random.Random(seed)
    rules = context_free_rules(rng, shortest=0 if headed and seed % 3 == 0 else 1)
    for _ in range(rng.randint(1, 2)):
        left = _symbols(rng, 1, 1, NONTERMINALS) + _symbols(rng, 0, 1) if headed else _symbols(rng, 1, 2)
        right = _symbols(rng, len(left), 3, NONTERMINALS + WORDS * 2)
        for name in "GH"[: rng.choice([0, 1, 1, 1, 2])]:
            gap = f"gap({rng.choice(['', '-'])}{name})"
            _insert(rng, left, gap, earliest=headed)
            _insert(rng, right, gap)
        _insert(rng, rules, (left, right, ""))
    return rules


def matsumoto_rules(seed, empty=True):
    """No right side starts with a gap. Left sides are any sequence, and some symbols have arguments."""
    rng = random.Random(seed)
    names = [*NONTERMINALS, "r"]
    rules = context_free_rules(rng, shortest=0 if empty and seed % 4 == 0 else 1)
    rules.append((["s"], _symbols(rng, 2, 3, names[1:]), ""))
    for _ in range(rng.randint(1, 2)):
        size = rng.choice([0] * empty + [1, 2, 2, 2, 2, 2, 3])
        left = _symbols(rng, size, size, names[1:] + WORDS * (seed % 3 == 0))
        right = _symbols(rng, max(1, size - (seed % 2)), 3, names + WORDS * 4)
        for name in "GH"[: rng.choice([0, 1, 1, 1, 1, 2])]:
            if rng.random() < 0.93:
                left.insert(
                    1 if size == 2 and rng.random() < 0.7 else rng.randint(0, len(left)), f"gap({name})"
                )
            _insert(rng, right, f"gap({name})", earliest=1)
        rules.append((left, right, ""))

    def with_argument(item):
        return f"{item}({rng.choice('12XXXY')})" if item in names[1:] and seed % 5 == 0 else item

    return [(list(map(with_argument, left)), list(map(with_argument, right)), "") for left, right, _ in rules]


def extraposition_rules(seed):
    rng = random.Random(seed)
    rules = context_free_rules(rng)
    rules.append((["s"], _symbols(rng, 3, 4, ["p", "q"]), ""))
    for _ in range(2):
        left = [" ... ".join(_symbols(rng, 2, 2, ["p", "q"]))]
        _insert(rng, rules, (left, _symbols(rng, 1, 2, WORDS), ""))
    return rules


def rules_with_arguments(seed):
    """Mostly left-recursive, with empty rules and pushback now and then."""
    rng = random.Random(seed)

    def symbol(name):
        return f"{name}({rng.choice(['1', '2', 'X', 'X', 'Y', '_'])})" if name[0] != "[" else name

    rules = [([name], _symbols(rng, seed % 4 > 0, 1, WORDS)) for name in ("s", "s", "p")]
    for _ in range(rng.randint(2, 3)):
        pushed = _symbols(rng, 0, seed % 3 == 0, WORDS)
        rules.append(
            ([rng.choice("ssp"), *pushed], [rng.choice("ssp"), *_symbols(rng, 1, 2, ["p", *WORDS * 2])])
        )
    rng.shuffle(rules)
    return [
        (["s"], ["s(_)"], ""),
        *[(list(map(symbol, left)), list(map(symbol, right)), "") for left, right in rules],
    ]


def with_cuts(rules, seed):
    rng = random.Random(seed)
    cut = []
    for left, right, _ in rules:
        left, right = list(left), list(right)
        if rng.random() < 0.4:
            _insert(rng, right, "!")
        if rng.random() < 0.15:
            _insert(rng, left, "!", earliest=1)
        cut.append((left, right, "!" * (rng.random() < 0.15)))
    return cut


def random_dcg(seed):
    """A DCG with arguments and every kind of control. A rule reads a word before it recurses."""
    rng = random.Random(seed)
    names = ["s", "p", "q", "r"]

    def argument():
        return rng.choice(["X", "Y", "Z", "X", "Y", "1", "2", "_"])

    def item(callable_names, depth):
        kind = rng.random()
        if kind < 0.3 and callable_names:
            name, value = rng.choice(callable_names), argument()
            return rng.choice(
                [f"{name}({value})"] * 4 + [f"call({name}, {value})", f"{{B = {name}({value})}}, B"]
            )
        if kind < 0.6:
            return rng.choice([*WORDS, *WORDS, "[]", "[Z]", "[a, b]"])
        if kind < 0.75:
            goals = ["member(X, [1, 2])", "X = Y", "X \\== 1", "dif(X, Y)", "var(Y)", "member(Y, [2, 1]), !"]
            return "{" + rng.choice(goals) + "}"
        if kind < 0.82 or depth > 1:
            return "!"
        first, second, third = (body(callable_names, depth + 1) for _ in range(3))
        forms = [f"({first} ; {second})", f"({first} | {second})", f"({first} -> {second} ; {third})"]
        return rng.choice(
            [*forms, f"\\+ ({first})", f"({first} -> {second})", f"({first} *-> {second} ; {third})"]
        )

    def body(callable_names, depth=0):
        return ", ".join(item(callable_names, depth) for _ in range(rng.randint(1, 3 - (depth > 0))))

    lines = []
    for level, name in enumerate(names):
        for number in range(rng.randint(2, 3)):
            head = f"{name}({rng.choice([f'f{number}(X, Y)'] * (level == 0) + [argument()])})"
            right = body(names[level + 1 :])
            if rng.random() < 0.3 and seed % 2:
                right += f", {rng.choice(WORDS)}, {rng.choice(names)}(_)"
            pushback = ", [b]" * (seed % 2 == 0 and level > 0 and rng.random() < 0.25)
            lines.append(f"{head}{pushback} --> {right}.")
    return "\n".join(lines) + "\n"


TESTS = [
    "{X \\= 1}", "{X \\== Y}", "{X == 1}", "{\\+ X = 2}", "{var(X)}", "{nonvar(Y)}", "{atomic(X)}",
    "{(X = 1 -> Y = 2 ; Y = 1)}", "({X = 2} -> {Y = 1} ; [])", "({X = Y} *-> [] ; {Y = 2})", "{first(X)}",
    "{memberchk(X, [2, 1])}", "{findall(X, value(X), [_])}", "{X = Y}", "{dif(X, Y)}", "{value(X)}",
    "{copy_term(X, Y)}", "{forall(value(Z), Z \\== X)}", "{ground(X-Y)}", "{catch(X > 1, _, true)}",
    "{\\+ dif(X, 1)}", "{once((X = 1 ; true))}", "{X @< 2}",
]  # fmt: skip


def dcg_with_tests(seed, left_sides=("",)):
    """Impure goals on arguments that words may leave unbound. No rule recurses before reading a word."""
    rng = random.Random(seed)
    names = ["s", "p", "q", "r"]

    def symbol(name):
        return f"{name}({', '.join(rng.choices(['X', 'X', 'Y', 'Y', '_', '_', '1', '2', 'f(_)'], k=2))})"

    lines = ["top --> " + rng.choice(["s(_, _)", "s(1, _)", "s(X, X)", "p(X, _), s(_, X)"])]
    for level, name in enumerate(names):
        for number in range(rng.randint(2, 3)):
            lower = names[level + 1 :] if number or level == 0 else []
            right = [symbol(rng.choice(lower)) if lower and rng.random() < 0.7 else rng.choice(WORDS)]
            right += [symbol(rng.choice(lower or names))] * (rng.random() < 0.35)
            for _ in range(rng.choice([0, 0, 1, 1, 2][: 3 + seed % 3])):
                _insert(rng, right, rng.choice(TESTS), earliest=rng.random() < 0.8)
            more = rng.choice(left_sides) if level else ""
            left = symbol(name) + (more and more + symbol(rng.choice(names[level:])))
            lines.append(f"{left} --> {', '.join(right)}")
    return ".\n".join([*lines, "value(1)", "value(2)", "first(X) :- value(X), !"]) + ".\n"


def grammar_with_odd_words(seed):
    """Its words are atoms, numbers, strings and compounds."""
    rng = random.Random(seed)
    words = [
        "a",
        "'B c'",
        "101",
        "-2",
        "1.5",
        "1.0e30",
        '"text"',
        '""',
        "f(x)",
        "f(X)",
        "[1]",
        "[]",
        "''",
        "X",
        "'é\\n'",
    ]
    words = rng.sample(words, 4)
    text = text_of(
        rng.choice([gapping_rules, matsumoto_rules, rules_with_arguments, extraposition_rules])(seed)
    )
    text = re.sub(r"\[[ab]\]", lambda _: f"[{rng.choice(words)}]", text)
    goal = rng.choice(["number(W)", "W > 1", "known(W)", "atom_length(W, 1)", "W \\= a"])
    return text + f"p --> [W], {{{goal}}}.\nknown({words[0]}).\n" * (seed % 3 == 0), words
