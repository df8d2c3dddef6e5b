"""Bottom-up chart parsing with gaps (Haruno, Matsumoto and Nagao).

search        the engine
procedures    the paper's Procedures 1 to 5
chart         the agenda, packing, and the filters that leave out useless edges
edges         vertices and edges
states        the dotted rules of an active edge, which may be many that start alike
plain_states  the same for a grammar without arguments, at a fraction of the cost
plain_chart   Procedures 1 and 2 in one loop, for those states
view          edges as the rows of the paper's Table 1
"""
