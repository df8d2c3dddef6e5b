"""Completion in the shell. The script that `--completion` prints calls gapide again for each Tab."""

import os
import sys
from argparse import ArgumentParser
from collections.abc import Iterable
from typing import Any

import argcomplete
from argcomplete.completers import FilesCompleter
from argcomplete.shell_integration import shellcode

from engines.core.search.settings import Settings
from engines.registry import AUTO, ENGINE_NAMES
from gapide.bundled import bundled_files
from gapide.cli.arguments import PARSERS, ide_parser


def write_script(shell: str) -> int:
    sys.stdout.write(shellcode(["gapide"], shell=shell))
    return 0


def complete() -> None:
    """This ends the program."""
    typed = os.environ.get("COMP_LINE", "")[: int(os.environ.get("COMP_POINT", "0"))]
    name = typed.split()[1] if (typed + "x").split()[2:] else ""
    if name in PARSERS:
        parser = ArgumentParser()
        parser.add_subparsers().add_parser(
            name, parents=[_with_completers(PARSERS[name](), ())], add_help=False
        )
    else:
        parser = _with_completers(ide_parser(), PARSERS)
    argcomplete.autocomplete(parser, always_complete_options=False)


def _with_completers(parser: ArgumentParser, commands: Iterable[str]) -> ArgumentParser:
    def grammars(prefix: str, **_: Any) -> list[str]:
        return [*commands, *bundled_files(), *FilesCompleter()(prefix)]

    def themes(**_: Any) -> list[str]:
        from gapide.theming import theme_files  # slow to import

        return list(theme_files())

    completers = {
        **dict.fromkeys(["grammar", "grammars", "other"], grammars),
        **dict.fromkeys(["sentence", "start"], lambda **_: []),
        "engine": lambda **_: [AUTO, *ENGINE_NAMES],
        "set": lambda **_: [f"{key}=" for key in Settings._fields],
        "theme": themes,
    }
    for action in parser._actions:
        if action.dest in completers:
            action.completer = completers[action.dest]  # type: ignore[attr-defined]
    return parser
