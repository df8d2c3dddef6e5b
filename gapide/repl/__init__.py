"""The REPL.

loop               reads from a terminal or a pipe, and survives whatever a line does
reading            what a line is: a sentence, a clause, a query or a command; and the parts of a paste
intent             a query without its ?-
shell              hands each of those on, and has the REPL's own commands
front              the REPL as a front for `gapide.commands`
stepping, editing  prints steps, breakpoints and games; adds, lists and removes clauses
printer            styled lines on the terminal, wrapped at words
prompt             history, completion, colours and the status bar
"""
