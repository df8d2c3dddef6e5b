"""Finds what may have to be forgiven for a sentence to parse, by least-cost parsing.

It reads the grammar generously, so each set of suspects still has to be tried on a real engine.

chart      what is forgiven, level by level. Start here
earley     the parser under it
moves      a rule under way, and where a word, a phrase or a goal takes it
features   which arguments are ever compared; the others are left out
proposals  the likeliest sets of suspects in what was found
"""
