"""SAX (Matsumoto and Sugimura), with Matsumoto's gaps: breadth-first, bottom-up, and without backtracking.

`engines.core.streams` has the steps, which `pax` takes too. This takes them in turn, from left to right.

search        the engine
clauses       type one, type two, tp_filter and gg
stream_table  the streams, and the symbols between them
view          each step explained and pictured
translator    the specialised parsers, in Prolog and in GHC
"""
