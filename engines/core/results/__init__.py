"""What engines find.

derivation, result      a parse as a graph, and the answer for one sentence
bracketing, nltk_trees  when a derivation does not count: `...` gaps that cross, and NLTK's equal trees
checker                 verifies a derivation, with no search code
"""
