"""A LaTeX document with a forest environment for each parse. A tie is a dashed arrow."""

from collections.abc import Sequence
from functools import reduce
from unicodedata import normalize

from gapide.render.shape import Node, Shape

_ESCAPES = {
    "\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}", "<": r"\textless{}",
    ">": r"\textgreater{}", "|": r"\textbar{}", '"': r"\textquotedbl{}", "'": r"\textquotesingle{}",
    "`": r"\textasciigrave{}", "-": "-{}", "φ": r"$\phi$", "…": r"\dots{}",
    **{each: "\\" + each for each in "#$%&_{}"},
}  # fmt: skip
# LaTeX itself knows the Latin letters up to this one, but for these few.
_LAST_KNOWN, _UNKNOWN = "\u017e", "\u0126\u0127\u0138\u013f\u0140\u0149\u0166\u0167"
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0326\u0327\u0328\u0331",
        [*"`'^~=u.\"rHvd", "textcommabelow", *"ckb"], strict=True)
)  # fmt: skip
_JOINERS = "\u200b\u200c\u200d\u2060"
_PREAMBLE = r"""\documentclass[multi=forest, border=8pt]{standalone}
\usepackage{iftex}
\ifPDFTeX
  \usepackage[T1]{fontenc}%s
\else
  \usepackage{fontspec} %% \setmainfont chooses a font that has your script
\fi
\usepackage[linguistics]{forest}
\begin{document}"""


def as_latex(shapes: Sequence[Shape]) -> str:
    letters = {letter for shape in shapes for node in shape.nodes for letter in node.text}
    foreign = sorted(each for each in letters - _ESCAPES.keys() if each > _LAST_KNOWN or each in _UNKNOWN)
    stand_ins = "".join(
        f"\n  \\DeclareUnicodeCharacter{{{ord(each):04X}}}{{{_stand_in(each)}}}" for each in foreign
    )
    return "\n".join([_PREAMBLE % stand_ins, *map(_forest, shapes), r"\end{document}"]) + "\n"


def _stand_in(letter: str) -> str:
    """pdfLaTeX can put accents on a Latin letter. It shows the letters of other scripts by number."""
    base, *marks = list(normalize("NFD", letter))
    if marks and base.isascii() and all(each in _ACCENTS for each in marks):
        return reduce(lambda inner, mark: f"\\{_ACCENTS[mark]}{{{inner}}}", marks, base)
    return "~" if letter.isspace() else "" if letter in _JOINERS else f"{{\\tiny U+{ord(letter):04X}}}"


def _forest(shape: Shape) -> str:
    names = {
        node: f"n{at}" for at, node in enumerate(dict.fromkeys(each for tie in shape.ties for each in tie))
    }
    lines = [r"\begin{forest}", *["[, phantom"] * (len(shape.roots) > 1)]
    pending: list[Node | None] = list(reversed(shape.roots))
    while pending:
        if (node := pending.pop()) is None:
            lines[-1] += "]"
        else:
            name = f", name={names[node]}" if node in names else ""
            lines.append(f"{'  ' * min(node.depth, 20)}[{{{_label(node)}}}{name}")
            pending += [None, *reversed(node.children)]
    lines += ["]"] * (len(shape.roots) > 1)
    lines += [
        rf"\draw[->, dashed] ({names[node]}) to[out=south, in=south] ({names[origin]});"
        for origin, node in shape.ties
    ]
    return "\n".join([*lines, r"\end{forest}"])


def _label(node: Node) -> str:
    parts = []
    for text, style in node.label:
        escaped = "".join(_ESCAPES.get(letter, letter) for letter in text)
        forms = {"word": f"\\textit{{{escaped}}}", "tie": f"$_{{{text[1:]}}}$"}
        parts.append(forms.get(style, f"\\mbox{{{escaped}}}"))
    return "".join(parts)
