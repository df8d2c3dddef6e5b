"""What the engines share.

base, settings            the contract of an engine, and what it is given
events, edge_table        what it tells a listener
cells, matching, gaps     a rule's right side as machine operations over a list of symbols
narration                 the sentences and marks that explain those operations
forms, laps, digests      depth-first search over sentential forms, and the control of cycles
"""
