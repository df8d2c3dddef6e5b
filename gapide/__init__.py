"""Load a logic grammar, parse with it, and step through the parse.

The names below are the public interface. Every submodule, and the `engines` package, is internal.

api                       this interface
cli/, repl/, tui/         the fronts, and commands/, which they present
workbench/, debugger/     what a person works on, and stepping through its search
tools/, render/           explaining a grammar, and drawing results
bundled, theming, lexer   the grammars and themes that ship, and colours
safe_writing, user_folders, faults    writing without loss, a person's own files, and a bug as one line
"""

from engines.core.results.result import Parse, Result
from engines.core.source import GapideError
from gapide.api import Grammar, Steps, load, loads, parse, step
from gapide.debugger.steps import Step

__version__ = "0.1.0"
__all__ = ["GapideError", "Grammar", "Parse", "Result", "Step", "Steps", "load", "loads", "parse", "step"]
