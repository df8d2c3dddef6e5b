"""The parsing library behind gapide. All of it is internal: programs import `gapide`.

run             one sentence through one engine. Start here
auto, registry  the choice of an engine by trials, and the engines by name
top_down/, shift_reduce/, rewrite/, chart/, sax/, pax/, sdcg/
core/           all that the engines stand on
"""
