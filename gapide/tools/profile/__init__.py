"""Where the work goes.

profile  work by rule, and its growth over a family of sentences
advice   which cuts and decreasing gaps to use
"""
