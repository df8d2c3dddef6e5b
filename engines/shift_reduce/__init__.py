"""FIGG's shift-reduce engine (Popowich 1985): bottom-up, shifting from right to left.

A reduction matches a right side against the left end of the stack, and returns the left side to the
input, to be shifted again.

search         the engine: shift, reduce and accept, and the three cuts
configuration  the input and the stack, with the digests that recognise them again
code, filters  rules as machine operations, and which moves cannot succeed
empties        empty phrases, which are derived where a match needs one
insertions     how often a longer left side may be made from nothing
view           the picture of a configuration
"""
