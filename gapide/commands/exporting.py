"""Writes a session's parse to a file, in the format that the file's suffix names."""

import os
from pathlib import Path

from engines.core.results.result import Parse
from engines.core.source import error_at
from engines.core.wording import listing
from gapide.render.exports import exported
from gapide.render.exports.page import stepped_page
from gapide.safe_writing import check_output, write_output
from gapide.tools.runner import Runner
from gapide.workbench.session import Session

_FORMATS = {".svg": "svg", ".dot": "dot", ".gv": "dot", ".tex": "latex", ".txt": "brackets", ".html": "html"}


def export_path(argument: str, session: Session) -> Path:
    path = Path(os.path.expanduser(argument.strip("'\"")))
    path = path if path.suffix or not path.name else path.with_suffix(".svg")
    if path.suffix.lower() not in _FORMATS:
        raise error_at(None, f"give a file whose name ends in {listing(_FORMATS, 'or')}")
    check_output(str(path), _inputs(session))
    return path


def export(session: Session, path: Path, parses: list[Parse], runner: Runner) -> None:
    """A web page has the steps, and any other format the parses."""
    style, attempt = _FORMATS[path.suffix.lower()], session.attempt
    if not (attempt.grammar and attempt.sentence and (parses or style == "html")):
        raise error_at(None, "there is no parse to export")
    if style == "html":
        text = stepped_page(runner.run(attempt.grammar, attempt.sentence, attempt.options))
    else:
        text = exported(parses, style, session.labels)
    write_output(str(path), text, _inputs(session))


def _inputs(session: Session) -> list[str]:
    return [session.document.name, *(session.known_grammar.sources if session.known_grammar else ())]
