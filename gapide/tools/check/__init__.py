"""The faults of a grammar that show without a sentence.

check           the tool, and the faults of symbols
rules, clauses  those within one rule, and those of the clauses that goals call
loops           left recursion, and cycles that make a search endless
"""
