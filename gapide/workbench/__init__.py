"""What a person works on, with no widget.

session, attempt                      the grammar, sentence and engine of now, and one go at them. Start here
document, loading, lessons, names     the text, its grammar, its lesson and its names
homes, recovery                       a person's own files
debugger, tape, step_log, steps       time travel, and a step that is kept
breakpoints, triggers, anchors        where to stop
search_tree, games                    other views of a search
testing, parallel, query, printed     running tests and goals
"""
