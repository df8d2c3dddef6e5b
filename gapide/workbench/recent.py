"""The files that were last opened or saved."""

import json
import os
from contextlib import suppress

from gapide.safe_writing import write_safely
from gapide.user_folders import state_folder
from gapide.workbench.document import Document

RECENT_FORMAT = 1
_MOST_KEPT = 20


def recent_files() -> list[str]:
    """The absolute paths of those that still exist, the latest first."""
    return [path for path in _recorded() or () if os.path.isfile(path)]


def note_recent(document: Document) -> None:
    """A list that cannot be written is no reason to stop."""
    if document.path is None or not os.path.isfile(document.path) or (earlier := _recorded()) is None:
        return
    with suppress(OSError):
        paths = list(dict.fromkeys([os.path.abspath(document.path), *earlier]))[:_MOST_KEPT]
        if paths != earlier:
            record = json.dumps({"format": RECENT_FORMAT, "files": paths}, indent=2)
            state_folder().mkdir(parents=True, exist_ok=True)
            write_safely(state_folder() / "recent.json", record.encode() + b"\n")


def _recorded() -> list[str] | None:
    """A damaged list counts as empty. None is for that of a later version, which must be left alone."""
    try:
        record = json.loads((state_folder() / "recent.json").read_bytes())
    except (OSError, ValueError, RecursionError):
        return []
    match record:
        case {"format": int(version)} if version > RECENT_FORMAT:
            return None
        case {"files": list(paths)}:
            return list(dict.fromkeys(each for each in paths if isinstance(each, str)))[:_MOST_KEPT]
    return []
