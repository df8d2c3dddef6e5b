"""The command line.

main, arguments, completion    choosing a command, its flags, and the shell's Tab
parsing, explaining, testing   the commands, with `translating`, and `interactive` for the IDE and REPL
terminal                       the standard streams
"""
