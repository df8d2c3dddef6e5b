"""The grammar's pane.

file_area, lines  one of the grammar's files at a time, and its text
editor            that with marks, suggestions and a gutter
highlighting      its colours
"""
