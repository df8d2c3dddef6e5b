"""A small runtime for processes that share nothing, and talk only by messages that are plain values.

process       what an engine writes: processes, and the program that makes them from their addresses
runtime       what it runs them with, and the ring of waiting processes in a deadlock
launch        picks one of the next two
scheduler     virtual processors and a seed, in one thread
workers       real operating-system processes, and `worker`, which is what each of them runs
interpreters  starts those, and exchanges values with them
history       the turns of a scheduled run, for views
"""
