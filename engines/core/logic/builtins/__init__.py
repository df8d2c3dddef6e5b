"""The procedures written in Python. None of them can run a program or touch a file or the network."""

from engines.core.logic.builtins import (
    characters,
    control,
    database,
    inspection,
    lists,
    numbers,
    output,
    tabling,
    text,
)
from engines.core.logic.builtins.registration import BUILTINS

__all__ = [
    "BUILTINS",
    "characters",
    "control",
    "database",
    "inspection",
    "lists",
    "numbers",
    "output",
    "tabling",
    "text",
]
