"""What engines find: derivation graphs, the result of a parse, and the checker that verifies them."""
