"""The SAX translator, which specialises the parser for one grammar.

restrictions, caveats       which grammars the papers' parser can run, and what it may get wrong
identifiers                 identifiers, and the steps of each symbol
program_text, user_clauses  names, terms and clauses as text; the grammar's own clauses
prolog, ghc                 the two programs. What all grammars share is in runtime.pl and runtime.ghc
"""

from collections.abc import Sequence

from engines.core.grammar.grammar import Grammar
from engines.core.logic.terms import Term
from engines.core.search.settings import Settings
from engines.sax.translator.ghc import GhcProgram
from engines.sax.translator.prolog import PrologProgram
from engines.sax.translator.restrictions import check_fit


def translate(grammar: Grammar, target: str, starts: Sequence[Term], settings: Settings) -> str:
    """Raises `GapideError` with the rules that do not fit."""
    check_fit(grammar, target, settings)
    return (GhcProgram if target == "ghc" else PrologProgram)(grammar, starts, settings).text()
