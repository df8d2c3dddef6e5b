"""Every command, written once. A front asks, shows and waits in its own way, and does nothing else.

table        names, keys and help
dispatch     from a name to its function
front        what the functions need of the IDE and the REPL
choosing     the engine, the start symbol, settings and a lesson's trials
labelling    what the nodes of trees show
stepping     moves, breakpoints and games
files        opening, saving, recovering, and keeping a test
explaining   using a tool, and following what it finds
tools        the tools by name, which the command line uses too
exporting    a parse or its steps, to a file
"""
