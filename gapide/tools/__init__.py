"""The tools that explain a grammar. Each gives a `Report`.

check/              faults that show without a sentence
why/                why a sentence has no parse, or several
compare             engines side by side
profile/            work by rule, its growth, and which controls to use
generate/           the sentences of a grammar, and where two grammars differ
diff, coverage      what a change does to some sentences, and the rules that no test uses
findings            what they give
runner, relaxation  the parses that they try, and a grammar with one thing relaxed
"""
