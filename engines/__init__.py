"""The parsing library behind gapide. All of it is internal: programs import `gapide`.

logic/      terms, the Prolog reader and writer, and the machine that runs goals
grammar/    the rule model, its loaders, static analysis and sentence reading
results/    derivation graphs, the result type and the independent checker
search/     what engines share: events, settings, rule matching, cycle control
top_down/ shift_reduce/ rewrite/ chart/    one folder for each engine
registry.py, auto.py, run.py        choosing an engine and running it
"""
