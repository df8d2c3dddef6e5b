"""Finds what may have to be forgiven for a sentence to parse, by least-cost parsing (Aho and Peterson, 1972).

It reads the grammar generously, so each set of suspects still has to be tried on a real engine.

chart     Earley's algorithm, with the fewest suspects first. Start here
moves     a rule under way, and where a word, a phrase or a goal takes it
features  which arguments are ever compared; the others are left out
"""
