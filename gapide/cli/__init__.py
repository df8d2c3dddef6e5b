"""The command line.

main, arguments, completion    choosing a command, its flags, and the shell's Tab
parsing, explaining, testing, translating, interactive    the commands
terminal                       the standard streams
"""
