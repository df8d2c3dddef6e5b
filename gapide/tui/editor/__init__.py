"""The grammar's pane.

editor, highlighting  the widget, and its colours
"""
