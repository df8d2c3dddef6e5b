"""Where a person's own settings, themes and recovery files are kept."""

import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

import platformdirs

from gapide.safe_writing import write_safely

SETTINGS_FORMAT = 1


def config_folder() -> Path:
    return Path(os.environ.get("GAPIDE_HOME") or platformdirs.user_config_dir("gapide", appauthor=False))


def state_folder() -> Path:
    return Path(os.environ.get("GAPIDE_HOME") or platformdirs.user_state_dir("gapide", appauthor=False))


def remembered() -> dict[str, Any]:
    try:
        settings = json.loads((config_folder() / "settings.json").read_bytes())
    except (OSError, ValueError):
        return {}
    return settings if isinstance(settings, dict) else {}


def remember(key: str, value: object) -> None:
    """Keys that a later version wrote are kept. A home that cannot be written to is no reason to stop."""
    settings = {"format": SETTINGS_FORMAT, **remembered(), key: value}
    with suppress(OSError):
        config_folder().mkdir(parents=True, exist_ok=True)
        write_safely(config_folder() / "settings.json", json.dumps(settings, indent=2).encode() + b"\n")
