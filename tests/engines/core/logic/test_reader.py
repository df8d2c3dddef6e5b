import random

import pytest

import gapide
from engines.core.logic.operators import Operators
from engines.core.logic.reader import MAX_DEPTH, read_term
from engines.core.logic.terms import String, Var, make_list
from engines.core.logic.variants import variant_key
from engines.core.logic.writer import Writer
from tests.helpers import parse, terms


def canonical(text):
    return Writer(None).write(read_term(text, Operators()).syntax.term)


def errors(text):
    with pytest.raises(gapide.GapideError) as raised:
        gapide.loads(text, "g")
    return str(raised.value).splitlines()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a :- b, c ; d -> e", ":-(a,;(','(b,c),->(d,e)))"),
        ("1 - 2 - 3 * 4 ^ 5 ^ 6", "-(-(1,2),*(3,^(4,^(5,6))))"),
        ("[-1, - 1, -(1), a-1, - a]", "[-1,-(1),-(1),-(a,1),-(a)]"),
        ("\\+ a, \\+ (b, c)", "','(\\+(a),\\+(','(b,c)))"),
        ("f(+, - , [*], - = x)", "f(+,-,[*],=(-,x))"),
        ("f(a :- b, c)", "f(:-(a,b),c)"),
        ("[0'a, 0' , 0''', 0'\\n, 0xff, 2'101, 1.5e3]", "[97,32,39,10,255,5,1500.0]"),
        ("'\\x41\\\\101\\\\u00e9'", "'AAé'"),
        ("a /* one\ntwo */ + % three\n b", "+(a,b)"),
        ("{a}", "{}(a)"),
        ("foo()", "foo"),
        ("terminator(.)", "terminator('.')"),
        ("a ... b, c --> <d>, e/f & {g}", "-->(...(a,','(b,c)),&(','(<>(d),/(e,f)),{}(g)))"),
        ("(a --> b)!", "!(-->(a,b))"),
        ("cafe\u0301", "café"),
    ],
)
def test_reading(text, expected):
    assert canonical(text) == expected


def test_every_part_knows_its_place():
    syntax = read_term("f(a,\n  g( X ) + 1)", Operators()).syntax
    inner = syntax[2][1]
    assert (inner.span.text, inner.span.line, inner.span.column) == ("g( X )", 2, 3)


def random_term(rng, shared, depth=0):
    if depth > 3 or rng.random() < 0.25:
        return rng.choice(
            [
                "a",
                "-",
                "[]",
                "it's",
                "A b",
                "",
                "\\+",
                "mod",
                ",",
                "|",
                ".",
                1,
                -2,
                0.5,
                String('"\n'),
                *shared,
            ]
        )
    name, arity = rng.choice(
        [
            ("f", 2),
            ("-", 1),
            ("-", 2),
            ("^", 2),
            ("*", 2),
            (",", 2),
            (":-", 2),
            (":-", 1),
            ("\\+", 1),
            ("{}", 1),
            ("is", 2),
            ("[|]", 2),
            ("dynamic", 1),
            (";", 2),
            ("=", 3),
        ]
    )
    return (name, *[random_term(rng, shared, depth + 1) for _ in range(arity)])


def test_what_is_written_reads_back():
    rng, operators = random.Random(1), Operators()
    for _ in range(3000):
        term = random_term(rng, [Var(), Var()])
        text = Writer(operators).write(term)
        assert variant_key(read_term(text, operators).syntax.term) == variant_key(term), text


def test_every_syntax_error_is_reported():
    text = (
        "s --> a b.\na --> [x.\nb --> [y]\nc --> 'z.\nd -> [w].\ne --> f(,).\nok --> [].\nS --> [v].\n/* open"
    )
    assert errors(text) == [
        "g:1:9: error: a comma or an operator is missing before b",
        "g:2:7: error: this [ is never closed with ]",
        "g:3:10: error: a full stop is missing here",
        "g:4:7: error: this ' is not closed on its line",
        "g:5:1: error: this is neither a rule nor a clause; the arrow of a rule is -->",
        "g:6:9: error: a term is missing before ,",
        "g:8:1: error: this is a variable; a nonterminal starts with a lower-case letter",
        "g:9:1: error: this comment is never closed with */",
    ]


def test_operators_apply_from_their_declaration_on():
    text = ":- op(200, xf, bang).\n:- op(700, fy, the).\ns(the the x bang) --> [a]."
    assert terms(parse(text, "a")) == ["s(the the x bang)"]
    assert "g:1:" in errors("s(x bang) --> [].\n:- op(200, xf, bang).")[0]


def test_depth_is_limited_but_length_is_not():
    def nested(depth):
        return f"s(X, {'f(' * depth}X{')' * depth}) --> [a]."

    assert parse(nested(MAX_DEPTH - 5), "a").count == 1
    assert "limit of 10,000 deep" in errors(nested(MAX_DEPTH + 5))[0]
    assert "limit of 10,000 deep" in errors("s --> " + "(" * 50_000 + "[a].")[0]
    words = read_term(f"[{', '.join(['w'] * 30_000)}]", Operators()).syntax.term
    assert variant_key(words) == variant_key(make_list(["w"] * 30_000))


def test_any_text_loads_or_gives_located_errors():
    pieces = [
        *"()[]{},|.!;'\"\\%\n ",
        ". ",
        ".\n",
        "-->",
        "s --> ",
        "...",
        "gap(G)",
        "gap",
        "X",
        "a",
        "0'",
        "&",
        "<",
        ">",
        "/",
        "rule([",
        "=>",
        ":- ",
        "start",
        "op",
        "1",
        "\\+",
        "->",
        "call",
        "-",
        "é",
    ]
    rng, loaded = random.Random(2), 0
    for _ in range(3000):
        text = "t --> [a].\n" + "".join(rng.choices(pieces, k=rng.randint(1, 9))) + ".\n"
        try:
            gapide.loads(text)
            loaded += 1
        except gapide.GapideError as error:
            assert all(diagnostic.span for diagnostic in error.diagnostics), text
    assert loaded > 50
