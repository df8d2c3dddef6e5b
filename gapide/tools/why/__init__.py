"""Why a sentence has no parse, or how its parses differ.

why                   the tool, and the one line of reason that a rejection gets
rejection             the order in which causes are sought. Start here
relaxations           what may be relaxed; `repairs` and `swaps` are the slips of notation among that
smallest              the trials that establish a smallest set of relaxations
suspects/             proposes such sets; `watched_suspects` does where that cannot
causes, clashes       an established set in words; `provenance` says where a value came from
furthest_failure      how far a sentence got; `expectations` puts that in words
start                 another start symbol
ambiguity             what tells the readings apart, by `readings` and a word's `entries`
"""
