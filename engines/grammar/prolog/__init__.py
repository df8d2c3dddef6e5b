"""The loader for Prolog text. `loader` runs these stages in turn, and `values` has what passes between them.

consulting       files to clauses and directives, in Prolog's order. It uses
  siblings         which files may be read, and where they are
  headers          modules, imports and operators
  conditions       if and else
  definitions      what each clause defines
directives       directives to declarations
linking          which definitions count, with flat names
translation      definitions to clauses and rules. It uses
  notation         a rule from its term
  bodies           one side of it
start_symbols    where parsing starts
recovery         which clauses with errors can be skipped
preparing        running the directives that set up data
slips            what is valid but seldom meant
"""
