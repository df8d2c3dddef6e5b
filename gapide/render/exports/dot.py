"""Graphviz DOT. A tie is a dashed arrow."""

from collections.abc import Sequence

from gapide.render.shape import Shape


def as_dot(shapes: Sequence[Shape]) -> str:
    lines = ["digraph parses {", "  graph [ordering=out];"]
    lines += ["  node [shape=plaintext];", "  edge [arrowhead=none];"]
    for number, shape in enumerate(shapes, 1):
        names = {node: f"p{number}n{at}" for at, node in enumerate(shape.nodes)}
        lines += [
            f"  subgraph cluster{number} {{",
            f'    label="{number}"; color=gray;' if shapes[1:] else "    peripheries=0;",
        ]
        for node, name in names.items():
            font = ', fontname="Times-Italic"' * (node.label[0].style == "word")
            lines.append(f'    {name} [label="{_escaped(node.text)}"{font}];')
            lines += [f"    {name} -> {names[child]};" for child in node.children]
        lines += [
            f"    {names[node]} -> {names[origin]} [style=dashed, arrowhead=normal, constraint=false];"
            for origin, node in shape.ties
        ]
        lines.append("  }")
    return "\n".join([*lines, "}"]) + "\n"


def _escaped(text: str) -> str:
    return text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
