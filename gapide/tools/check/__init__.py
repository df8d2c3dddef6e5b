"""The faults of a grammar that show without a sentence.

check           the tool, and its errors and warnings alone, for other tools
symbols         symbols that match nothing, are never reached or never come to words
start           a default start symbol that is not the top of the grammar
rules, clauses  the faults within one rule, and those of the clauses that goals call
words           words that no typed sentence holds, and lists that were meant as choices
pushback        pushed-back symbols that nothing takes
repeats         rules and facts that are written twice
loops           left recursion, and cycles that make a search endless
shrinking       the steps of a cycle that use up an argument
unfolding       the cycles that end in a clash of arguments
derivable       which nonterminals come to words, or to nothing
"""
