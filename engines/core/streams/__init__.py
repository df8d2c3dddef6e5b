"""What `sax` and `pax` share: Matsumoto's parser, apart from who takes which step when.

A stream holds the identifiers, or half-matched rules, that reach one place. A symbol reads the stream
before it and writes the stream after it. A type-one step starts a rule with the symbol, and a type-two
step moves an identifier over it. A finished rule lays its left side between the two places as a chain of
new symbols, with new streams between them. So every path through the places is a sentential form.

search       the base of both engines: what they run, their doubts, and the reading of their forest
states       left sides, states and finished rules, each with a plain key; `state_table` makes them
compiled     the link table, and which rules each symbol starts
steps        the rules that a symbol starts, where moves lead, and what a gap may skip
neighbours   the left sides that no sentential form has room for
places       where streams lie, and how cycles are cut off there
nodes        identifiers and symbols at their places, as a packed forest
trees        a tree of the forest as a derivation
notation     identifiers and symbols as text
"""
