"""The grammar's pane.

editor, lines  the widget, and its text
highlighting   its colours
"""
