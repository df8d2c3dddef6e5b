"""The other panes.

result, chart   a parse, and the chart's arcs and table
standing        the stack, and the tree so far
text_and_lists  steps, and lists to choose from
layout          which panes show, and how tall each is
"""
