"""Turns any exception into one line for a person. A bug of ours also goes to a log."""

import os
from contextlib import suppress

from engines.core.source import GapideError, error_at
from engines.core.wording import shortened

_MOST_BYTES_IN_THE_LOG = 1_000_000


def explained(error: BaseException) -> GapideError:
    if isinstance(error, GapideError):
        return error
    if isinstance(error, MemoryError):
        return error_at(None, "the machine ran out of memory")
    if isinstance(error, OSError) and error.strerror:
        name = shortened(str(error.filename), 100) if error.filename else "input or output failed"
        return error_at(None, f"{name}: {error.strerror}")
    what = shortened(f"{type(error).__name__}: {error}", 100)
    return error_at(None, f"a bug in gapide stopped this ({what}){_logged(error)}")


def _logged(error: BaseException) -> str:
    from time import strftime
    from traceback import format_exception

    from gapide.user_folders import state_folder  # these are slow to import

    path = state_folder() / "errors.log"
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        is_full = path.exists() and os.path.getsize(path) > _MOST_BYTES_IN_THE_LOG
        with open(path, "w" if is_full else "a", encoding="utf-8", errors="backslashreplace") as log:
            log.write(f"{strftime('%Y-%m-%d %H:%M:%S')}\n{''.join(format_exception(error))}\n")
        return f"; the details are in {path}"
    return ""
