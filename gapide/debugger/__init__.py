"""Steps through any engine's search, by its events alone.

time_travel              the moves. Start here
replayer, replay         going to any step, by playing the search again
route                    the steps that lead to one parse
steps, step_log          a step that is kept, and a few numbers for every step seen
breakpoints, conditions  where to stop, and the test of each step against that
rule_tracking            keeps a breakpoint on its rule while the text is edited
search_tree              live, failed and pruned branches
games                    you be the parser
"""
