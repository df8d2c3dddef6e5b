"""Load a logic grammar, parse with it, and step through the parse.

The names below are the public interface. Every submodule, and the `engines` package, is internal.
"""

from engines.results.result import Parse, Result
from engines.source import GapideError
from gapide.api import Grammar, Steps, load, loads, parse, step
from gapide.workbench.steps import Step

__version__ = "0.1.0"
__all__ = ["GapideError", "Grammar", "Parse", "Result", "Step", "Steps", "load", "loads", "parse", "step"]
