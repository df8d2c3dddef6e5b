"""Draws a parse over its words in their own order, with a row for each rule application."""

from engines.core.logic.writer import Writer
from engines.core.results.derivation import Application, Derivation, Symbol
from engines.core.results.result import Parse, drawable, typed_word
from gapide.render.labels import FEATURES, Labeller
from gapide.render.lines import Line, Piece, cell_width, escaped, fitted

_MOST_APPLICATIONS, _LONGEST_LEFT_SIDE, _MOST_PARTS = 500, 36, 12
_LEGEND = [
    Piece("━━", "matched-ruler"),
    Piece(" comes from the rule  ", "faint"),
    Piece("╌╌", "gap-ruler"),
    Piece(" lies between, and comes from another", "faint"),
]


def word_order_lines(parse: Parse, labels: str = FEATURES) -> list[Line]:
    derivation, operators = drawable(parse)
    if len(derivation.steps) > _MOST_APPLICATIONS:
        return [
            [
                Piece(
                    f"… a parse of over {_MOST_APPLICATIONS} rule applications is drawn only as a tree",
                    "faint",
                )
            ]
        ]
    labeller = Labeller(
        labels, derivation.root.term, (each.term for each in derivation.consumers), operators, _MOST_PARTS
    )
    writer = Writer(operators, quoted=False, most_parts=_MOST_PARTS)
    texts = [escaped(writer.write(typed_word(parse, word))) for word in derivation.words]

    def left_side(step: Application) -> str:
        consumed = step.consumed
        shown = [
            "…"
            if each not in consumed
            else f"[{labeller.whole(typed_word(parse, each))}]"
            if each.is_word
            else labeller.label(each.term)
            for each in step.before
        ]
        parts = [text for at, text in enumerate(shown) if text != "…" or shown[at + 1 : at + 2] != ["…"]]
        return fitted(escaped(" ".join(parts)) or "[]", _LONGEST_LEFT_SIDE)

    sides, covered = [left_side(step) for step in derivation.steps], _covered(derivation)
    margin = max(map(cell_width, sides), default=0) + 2
    lines = [
        [
            Piece(side + " " * (margin - cell_width(side)), "symbol"),
            *_bar(
                texts,
                covered[step],
                {
                    at
                    for at, word in enumerate(derivation.words)
                    if word in step.after and word not in step.before
                },
            ),
            Piece(f" line {step.rule.line}", "faint"),
        ]
        for side, step in zip(sides, derivation.steps, strict=True)
    ]
    return [*lines, [Piece(" " * margin), Piece(" ".join(texts), "word")], _LEGEND]


def _covered(derivation: Derivation) -> dict[Application, set[int]]:
    """The places of the words that come from each application, by way of any later ones."""
    below: dict[Symbol, set[int]] = {word: {at} for at, word in enumerate(derivation.words)}
    covered = {}
    for step in reversed(derivation.steps):
        covered[step] = set[int]().union(*(below.get(each, ()) for each in step.produced))
        below.update(dict.fromkeys(step.consumed, covered[step]))
    return covered


def _bar(texts: list[str], covered: set[int], own: set[int]) -> Line:
    """A word that the rule itself has is spelt out."""
    first, last = min(covered, default=-1), max(covered, default=-1)
    bar = []
    for at, text in enumerate(texts):
        mark, style = (
            ("━", "matched-ruler")
            if at in covered
            else ("╌", "gap-ruler")
            if first < at < last
            else (" ", "")
        )
        bar.append(Piece(text, "word") if at in own else Piece(mark * cell_width(text), style))
        is_joined = at in covered and at + 1 in covered
        bar.append(
            Piece("━", "matched-ruler")
            if is_joined
            else Piece("╌", "gap-ruler")
            if first <= at < last
            else Piece(" ")
        )
    return bar
