"""Huang and Guthrie's parallel model for Semantic Definite Clause Grammars.

A master queues requests and hands each to a free handler. A syntactic handler has children, which follow
the alternative paths of a parse side by side. A path that needs another master's phrase or goal is parked
until answers come, and goes on once for each.

search             the engine, and the program that its processes belong to
masters, pool      the six masters, and the black sheep that breaks deadlocks; a master's queue
handlers           syntactic handlers and their children
semantic_handlers  those of the dictionary and of the semantic masters
paths, path_state  one path, followed up to its next fork; what it holds
pushback           a path's input: pushed-back and floating symbols, and what gaps hold
growth             left recursion, as paths that wait for the phrase that they are part of
sense_pairs        a semantic goal, divided into the pairs of senses that it would try
sequential         a whole phrase or goal, searched in one process
layout, hypercube  which master owns what; where each process sits
alone              what must run in one process, and the notes that say so
network, messages  what every process may read; addresses, requests and answers
process_state      one process's Prolog state: its dictionary cache, and the costs of preference=true
reductions         reductions as plain values, and the derivation that they make
standing           the open rules and the partial tree at a turn
view, picture      each turn explained; the masters and their messages, at any turn
"""
