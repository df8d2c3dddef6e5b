"""The parsing library behind gapide. All of it is internal: programs import `gapide`.

run             one sentence through one engine. Start here
auto, trials    the candidates for a grammar, and the choice among them for a sentence
registry        the engines by name
top_down/, shift_reduce/, rewrite/, chart/, sax/, pax/, sdcg/
core/           all that the engines stand on
"""
