"""What a person works on, with no widget.

session, attempt         the grammar, sentence and engine of now, and one go at them. Start here
document, recovery       the text and its file, and the copy of unsaved text
loading, lessons, names  its grammar, its lesson and its names
offers, recent, paths    what there is to open, what was opened lately, and completing a path
testing, parallel        running tests, in one process or several
readings, all_parses     what parses mean, and finding every one with the rules that they use
corpus, new_tests        files of sentences, and making a test of a result
query, goal_output       running a goal, and keeping what goals print
runaway                  which recursion a query was in when it met its limit
arguments                numbers and file names, as typed after a command
"""
