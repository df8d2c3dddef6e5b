"""Popowich's rewrite relation (2.2), searched exhaustively from the start symbol.

It matches by unification alone and runs the goals once a form has become the sentence, so it shares
no matching code with the other engines and can serve as their reference.

search               the engine
form                 a sentential form
relation, rewriting  where a left side fits, and (2.2) applied there
goal_order           the goals of a derivation, in Prolog's order
pruning              forms that can no longer become the sentence, and orders of steps that add nothing
"""
