"""What the engines share.

engine, task, settings        the contract of an engine, and what it is given
collector                     what becomes of a derivation: it is checked, counted and listed
events, marks                 what an engine tells a listener, with `pictures` and `edge_table` for its views
loop_check, early_tests       why an answer may be partial: a cycle, or a test that ran too soon
backtracking                  the base of the engines that backtrack, and their search tree
matching, gaps, symbol_lists  a right side as machine operations, with `explanation` for their steps
form_search, hashing          depth-first search over sentential forms, and recognising one again
dotted/                       the base of the engines that pack, and their dotted rules
left_corners, forest          which symbols can begin or follow which; counting and picking packed trees
"""
