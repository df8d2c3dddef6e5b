"""Seeded random grammars whose arguments are trees, features and lambda terms."""

import random

NAMES = ["s", "p", "q"]
HELPERS = """
value(1). value(2).
pair(A, B, A-B).
apply(X^B, X, B).
leftmost(T, T) :- \\+ compound(T), !.
leftmost(T, L) :- arg(1, T, A), leftmost(A, L).
"""


def _backbone(rng, extras):
    """Heads with their right sides. It is ambiguous and often left-recursive."""
    rules = [(name, [rng.choice(["[a]", "[b]"])]) for name in [*NAMES, *NAMES[: rng.randint(1, 3)]]]
    rules += [("s", [rng.choice(NAMES), rng.choice(NAMES)])]
    for _ in range(rng.randint(2, 4)):
        right = [rng.choice([*NAMES, *NAMES, "[a]", "[b]"]) for _ in range(rng.choice([1, 2, 2, 2, 3]))]
        head = rng.choice(NAMES)
        if len(right) > 1 or right[0] > head or "cycles" in extras:
            rules.append((head, right))
    rules += [("q", [])] * ("empty" in extras)
    rng.shuffle(rules)
    return rules


def _tree(rng, number, parts, goals):
    tree = f"r{number}({', '.join(parts)})" if parts else f"r{number}"
    if not parts or rng.random() < 0.6:
        return tree
    builders = [f"T = {tree}", f"{tree} = T", f"T =.. [r{number}, {', '.join(parts)}]"]
    builders += [f"(T = {tree} ; T = {parts[0]})", f"pair({parts[0]}, {parts[-1]}, T)"]
    goals.append(rng.choice(builders))
    return "T"


def _test(rng, tree):
    return rng.choice(
        [
            f"{tree} \\= r1(_, _)",
            f"functor({tree}, _, 2)",
            f"leftmost({tree}, L), L \\== r2",
            f"dif({tree}, r0)",
        ]
    )


def _rule(rng, kind, number, head, right, extras):
    calls = [at for at, item in enumerate(right) if item[0] != "["]
    parts, goals = [f"T{at}" for at in calls], []
    if kind == "lambda":
        shapes = ["X^{0}", "X^{0}", "X^{0}", "Y^{0}", "(X^Y)^{0}", "1^{0}", "2^{0}", "X^(Y^{0})"]
        given = [rng.choice(shapes).format(each) for each in parts]
        made = rng.choice(shapes).format(f"r{number}({', '.join(['X', *parts])})")
        if parts and rng.random() < 0.3:
            given[0] = "F"
            goals.append(f"apply(F, X, {parts[0]})")
    elif kind == "accumulator":
        given = [f"{f'r{number}(T)' if at == 0 else parts[at - 1]}, {each}" for at, each in enumerate(parts)]
        made = f"T, {parts[-1] if parts else f'r{number}(T)'}"
    else:
        given, made = parts, _tree(rng, number, parts, goals)
    if parts and "tests" in extras and rng.random() < 0.3:
        goals.append(_test(rng, rng.choice(parts)))
    if rng.random() < 0.15:
        goals.append("value(N)")

    def symbol(name, arguments):
        return f"{name}({rng.choice(['N', 'N', 'N', '_', '_', 'M', '1', '2'])}, {arguments})"

    body = list(right)
    for at, arguments in zip(calls, given, strict=True):
        body[at] = symbol(right[at], arguments)
    if body and rng.random() < 0.15:
        body[-1] = f"({body[-1]} ; [b], {body[-1]})"
    if "control" in extras and rng.random() < 0.3:
        control = rng.choice(["!", "!", "\\+ [b]", "([a] -> [] ; [])", f"\\+ \\+ {symbol('q', made)}"])
        body.insert(rng.randint(min(1, len(body)), len(body)), control)
    left = symbol(head, made)
    if extras & {"dots", "commas"} and not calls and head != "s" and rng.random() < 0.5:
        joint = rng.choice([" ... "] * ("dots" in extras) + [", "] * ("commas" in extras))
        left += joint + rng.choice([symbol("p", made), symbol("q", made), "[a]"])
    braces = ["{" + ", ".join(goals) + "}"] * bool(goals)
    if goals and "delayed" in extras and rng.random() < 0.5:
        return f"{left} --> {', '.join(body) or '[]'} & {braces[0]}."
    return f"{left} --> {', '.join(body + braces) or '[]'}."


def grammar_with_meanings(seed, kind, *extras):
    """`kind` is tree, accumulator or lambda. Each extra adds something to some of the rules."""
    rng, extras = random.Random(f"{seed} {kind}"), set(extras)
    rules = _backbone(rng, extras)
    if "no left recursion" in extras:
        rules = [(head, ["[a]"] * bool(right and "[a]" < right[0] <= head) + right) for head, right in rules]
    start = "s(_, start, _)" if kind == "accumulator" else "s(_, _)"
    lines = [_rule(rng, kind, number, *rule, extras) for number, rule in enumerate(rules)]
    return "\n".join([f":- start({start}).", *lines, HELPERS])
