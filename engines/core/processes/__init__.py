"""A small runtime for processes that share nothing, and talk only by messages that are plain values.

process       what an engine writes: processes, and the program that makes them from their addresses
runtime       what it runs them with, and how a deadlock is named
running       picks one of the next two
scheduler     virtual processors and a seed, in one thread
workers       real operating-system processes, and `worker`, which is what each of them runs
history       the turns of a scheduled run, for views
"""
