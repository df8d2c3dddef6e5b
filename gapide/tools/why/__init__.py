"""Why a sentence has no parse, or how its parses differ.

why               the tool, and the one line of reason that a rejection gets
furthest_failure  how far a rejected sentence got
clashes, causes   experiments that establish a cause: in arguments and goals, or in cuts, gaps and engines
provenance        which rule or fact a value came from
ambiguity         what tells the readings apart
"""
