"""What the engines share.

base, settings, events    the contract of an engine, and what it is given and gives out
cells, matching, gaps     a rule's right side as machine operations over a list of symbols
narration                 the sentences and marks that explain those operations
forms, laps               depth-first search over sentential forms, and the control of cycles
"""
