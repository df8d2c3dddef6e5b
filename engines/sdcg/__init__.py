"""Huang and Guthrie's parallel model for Semantic Definite Clause Grammars.

A master queues requests and hands each to a free handler. A syntactic handler has children, which follow
the alternative paths of a parse side by side. A path that needs another master's phrase or goal is parked
until answers come, and goes on once for each.

search        the engine, and the program that its processes belong to
layout        which master owns what, and what must run in one process; `hypercube` places them
program       what every process may read
messages      addresses, requests and answers
masters       the six masters, and the black sheep; `pool` has their queues
handlers      syntactic handlers and their children
paths         one path, followed up to its next fork
solving       a whole phrase or goal, searched in one process
semantics     the handlers of the dictionary and of the semantic masters
worlds        the cache and the price of a broken restriction, as procedures
records       reductions as plain values, and the derivation that they make
view          each turn explained and pictured
"""
