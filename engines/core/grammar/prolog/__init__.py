"""The loader for Prolog text. `loader` runs these stages in turn, and `stage_values` pass between them.

consulting                 files (one, under --untrusted) to clauses and directives. It uses
  file_search              where a file is, and which suffixes may be read
  module_directives        modules, imports and operators
  conditional_compilation  if and else
  definitions              what each clause defines
directives                 directives to declarations
linking                    which definitions count, with flat names
translation                definitions to clauses and rules. It uses
  rule_syntax, bodies      a rule from its term, and one side of it
start_symbols              where parsing starts
error_recovery             which clauses with errors can be skipped
initialization             running the directives that set up data
style_warnings             what is valid but seldom meant
"""
