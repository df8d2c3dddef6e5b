"""A small Prolog.

terms, unify, order            the data, and what can be asked of it
tokens, operators, reader, writer    text to terms and back
templates, compiler, machine   clauses become chains of operations that a backtracking machine runs
database, program              procedures: the user's, the library's and those of one run
builtins/, library.pl          what goals may call
"""
