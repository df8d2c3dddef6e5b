"""Dotted rules: how `chart`, `sax` and `pax` move a rule over a category, and remember that they did.

positions     the places for a dot, numbered
instances     a rule's bindings as a plain key, and its terms under them
categories    what a finished rule makes. Categories with equal keys are packed
restrictor    what a category leaves out of its arguments; `hidden` sees whether that matters
mover         one dotted rule over one category: unification and goals
automaton     dotted rules as states, with each move worked out once
unpacking     the first parses of a forest that may have too many; `trees` makes derivations of dotted rules
search        the base of those engines: keeps an automaton between sentences, and reads the forest
"""
