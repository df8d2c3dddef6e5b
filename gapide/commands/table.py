"""Every command by name. The IDE's keys, footer, help and palette read this, and so does the REPL."""

from typing import NamedTuple

IDE, REPL, BOTH = "ide", "repl", "ide repl"
STEPPING, BREAKPOINTS, PLAYING, GRAMMAR, FINDING, TOOLS, SCREEN = GROUPS = (
    "Stepping", "Breakpoints", "You be the parser", "Grammar and sentence", "Finding", "Explaining", "Other",
)  # fmt: skip


class Command(NamedTuple):
    """In the IDE, `key` works in any pane, and `letter` wherever no text is being typed.

    A sentence may be typed in the wrong pane, so no letter leads to changing the grammar or writing a file.
    """

    group: str
    name: str
    help: str
    key: str = ""
    letter: str = ""
    argument: str = ""
    fronts: str = BOTH
    footer: str = ""


COMMANDS = (
    Command(STEPPING, "continue", "Run to the next breakpoint or parse, or to the end", "f5", "r", footer="Run"),
    Command(STEPPING, "back", "Go one step back", "f7", "b", "[N]", footer="Back"),
    Command(STEPPING, "step", "Take one step", "f8", "n", "[N]", footer="Step"),
    Command(STEPPING, "reverse", "Run back to the last breakpoint or parse", "shift+f5", "R"),
    Command(STEPPING, "over", "Run to the end of the rule, branch or call that this step opens", "shift+f8", "o"),
    Command(STEPPING, "out", "Run to the end of the enclosing rule, branch or call", "shift+f7", "u"),
    Command(STEPPING, "into", "Step into goals too, or stop doing so", "f11", "I", "[on|off]"),
    Command(STEPPING, "path", "Keep to the steps that lead to a parse, or stop doing so", "", "p", "[N|off]"),
    Command(STEPPING, "made", "Go to the step that made the result's selected node", "", "M", fronts=IDE),
    Command(STEPPING, "stack", "Show the open rules and clauses, and their variables", "", "S", "[N]"),
    Command(STEPPING, "tree", "Show the tree or the phrases built so far", "", "e"),
    Command(STEPPING, "next-parse", "Run to the next parse", "", "]"),
    Command(STEPPING, "previous-parse", "Go back to the previous parse", "", "["),
    Command(STEPPING, "jump", "Go to a step by its number", "", "j", "N"),
    Command(STEPPING, "restart", "Go back to step 0", "f4", "0"),
    Command(STEPPING, "end", "Run to the last step", "", "$"),
    Command(STEPPING, "play", "Start or stop stepping automatically", "", "space", "[STEPS_A_SECOND]"),
    Command(STEPPING, "faster", "Play faster", "", "+", fronts=IDE),
    Command(STEPPING, "slower", "Play slower", "", "-", fronts=IDE),
    Command(STEPPING, "stop", "Stop whatever is running, or leave the editor", "escape", fronts=IDE, footer="Close"),
    Command(STEPPING, "search", "Show the search tree: live, failed and pruned branches", "", "x"),
    Command(BREAKPOINTS, "toggle", "Set or clear a breakpoint on the rule or clause at the cursor", "f9", "k", fronts=IDE, footer="Break"),
    Command(BREAKPOINTS, "break", "Stop at a line, a symbol, a procedure, a word or a kind of step", "shift+f9", "K", "WHERE [if GOAL]"),
    Command(BREAKPOINTS, "breakpoints", "List the breakpoints", "", "B"),
    Command(BREAKPOINTS, "clear", "Clear breakpoints", argument="[N]"),
    Command(PLAYING, "game", "Be the parser: pick each move yourself, or stop doing so", "", "y"),
    Command(PLAYING, "move", "Make one of the listed moves", argument="N", fronts=REPL),
    Command(PLAYING, "undo", "Take back your last move", "", "backspace"),
    Command(PLAYING, "reach", "Ask whether a parse is still within reach", "", "h"),
    Command(GRAMMAR, "engine", "Switch to the next engine", "f2", "g", "[NAME]", footer="Engine"),
    Command(GRAMMAR, "beside", "Show a second engine side by side, or hide it", "", "v", "[NAME]"),
    Command(GRAMMAR, "start", "Choose the start symbol", argument="[TERM]"),
    Command(GRAMMAR, "cover", "Take the start symbol that covers the sentence", "shift+f10", "s"),
    Command(GRAMMAR, "set", "Change a setting, such as gaps=any", "", "=", "[KEY=VALUE]"),
    Command(GRAMMAR, "parse", "Parse a sentence that looks like something else", argument="[SENTENCE]", fronts=REPL),
    Command(GRAMMAR, "tests", "Show the grammar's tests, and whether each passes", "", "T"),
    Command(GRAMMAR, "lesson", "Show the lesson, or try one of its sentences", "", "l", "[N|hint]"),
    Command(GRAMMAR, "hint", "Show the hint for the lesson's exercise", "", "H", fronts=IDE),
    Command(GRAMMAR, "keep", "Turn this sentence and its result into a test", "ctrl+r"),
    Command(GRAMMAR, "record", "Turn this sentence and its readings into a test", "shift+f11"),
    Command(GRAMMAR, "add", "Add a clause that looks like a sentence", argument="CLAUSE", fronts=REPL),
    Command(GRAMMAR, "list", "List the grammar, or the rules of one name", argument="[NAME]", fronts=REPL),
    Command(GRAMMAR, "remove", "Remove the clause on a line, or all those of a name", argument="LINE|NAME", fronts=REPL),
    Command(GRAMMAR, "new", "Start an empty grammar", "ctrl+n"),
    Command(GRAMMAR, "load", "Open a file or a bundled grammar", "ctrl+o", "", "NAME"),
    Command(GRAMMAR, "reload", "Read the files again"),
    Command(GRAMMAR, "save", "Save the grammar's files", "ctrl+s", "", "[FILE]", footer="Save"),
    Command(GRAMMAR, "save-as", "Save the main file under another name", "", "ctrl+w", fronts=IDE),
    Command(FINDING, "find", "Find text in all the grammar's files", "ctrl+f", fronts=IDE, footer="Find"),
    Command(FINDING, "replace", "Replace text, or rename a symbol, in all the files", "shift+f6", fronts=IDE),
    Command(FINDING, "rules", "Go to the next rule or clause for the name at the cursor", "f12", fronts=IDE, footer="Rules"),
    Command(FINDING, "uses", "List the uses of the name at the cursor", "shift+f12", fronts=IDE),
    Command(FINDING, "outline", "List the files, symbols and procedures, to go to one", "shift+f2", fronts=IDE),
    Command(FINDING, "line", "Go to a line, or to FILE:LINE", "shift+f4", fronts=IDE),
    Command(FINDING, "next-file", "Show the grammar's next file", "ctrl+pagedown", fronts=IDE),
    Command(FINDING, "previous-file", "Show its previous file", "ctrl+pageup", fronts=IDE),
    Command(GRAMMAR, "comment", "Comment the selected lines out, or back in", "ctrl+underscore", fronts=IDE),
    Command(GRAMMAR, "complete", "List the symbols or words that start like this one", "ctrl+@", fronts=IDE),
    Command(TOOLS, "check", "Look for faults in the grammar", "ctrl+l", "C"),
    Command(TOOLS, "why", "Explain why there is no parse, or how the parses differ", "f10", "w", "[SENTENCE]", footer="Why"),
    Command(TOOLS, "compare", "Run every engine, and explain where they disagree", "", "m", "[SENTENCE]"),
    Command(TOOLS, "profile", "Count the work of each rule", "", "f", "[SENTENCE]"),
    Command(TOOLS, "growth", "Plot the work over a family such as a^n b^n", "", "F", "FAMILY"),
    Command(TOOLS, "advise", "Try cuts and decreasing gaps, and offer the best", "", "A", "[SENTENCE]"),
    Command(TOOLS, "generate", "List sentences of the grammar", "", "G", "[N] [random [SEED]]"),
    Command(TOOLS, "differ", "Find the shortest sentence on which another grammar differs", "", "D", "GRAMMAR"),
    Command(TOOLS, "diff", "List the sentences whose readings differ from the saved text's", "", "V", "[FILE]"),
    Command(TOOLS, "coverage", "List the rules that no accepted test uses", "", "U"),
    Command(TOOLS, "answer", "Keep the readings that fit an answer of why's, or all again", argument="[QUESTION ANSWER]"),
    Command(TOOLS, "visit", "Go to a finding's step, or take its advice", argument="[N]", fronts=REPL),
    Command(TOOLS, "export", "Write the parse as .svg, .dot, .tex or .txt, or its steps as .html", "", "ctrl+e", "FILE"),
    Command(SCREEN, "edit", "Move to the editor, at the first error if any; again, the next", "f3", fronts=IDE, footer="Edit"),
    Command(SCREEN, "sentence", "Move to the sentence box, where ↑ ↓ offer the tests", "f6", "i", fronts=IDE),
    Command(SCREEN, "result", "Move to the result, where ← → pick a parse and ↑ ↓ a node", "ctrl+t", "t", fronts=IDE),
    Command(SCREEN, "labels", "Label trees with names, short features or full terms", "", "L", "[names|features|full]", footer="Labels"),
    Command(SCREEN, "edges", "Move to the chart's table, where ↑ ↓ select", "ctrl+g", "c", fronts=IDE),
    Command(SCREEN, "notation", "Write the chart's edges as dotted rules, or as Haruno's terms", "", "N", fronts=IDE),
    Command(SCREEN, "zoom", "Give this pane the whole screen, or take it back", "ctrl+b", "z", fronts=IDE),
    Command(SCREEN, "theme", "Choose the colours", argument="[NAME]"),
    Command(SCREEN, "ide", "Open the IDE on what is here", fronts=REPL),
    Command(SCREEN, "help", "List these commands", "f1", "?", footer="Help"),
    Command(SCREEN, "palette", "Find any action by name", "ctrl+p", fronts=IDE, footer="Actions"),
    Command(SCREEN, "quit", "Quit, asking first if there are unsaved changes", "ctrl+q", footer="Quit"),
)  # fmt: skip


TOOL_NAMES = (
    "check",
    "why",
    "compare",
    "profile",
    "growth",
    "advise",
    "generate",
    "differ",
    "diff",
    "coverage",
)


def commands_of(front: str) -> dict[str, Command]:
    return {each.name: each for each in COMMANDS if front in each.fronts}
