"""PAX: SAX as communicating processes. `engines.core.streams` has the steps, which `sax` takes too.

search    the engine, and the program that its processes belong to
messages  addresses, and what messages hold
symbols   a process for each symbol, with type one, type two and tp_filter, and for each gg
stream    a process that merges what is written to one stream, and passes it to the readers
forest    the forest, from what the streams report as they close
view      each turn explained and pictured
"""
