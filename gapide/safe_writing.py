"""Writing a file so that nothing is lost: not its old contents on a failure, nor a grammar to an output."""

import errno
import os
import re
import shutil
import stat
from collections.abc import Iterable
from contextlib import suppress

from engines.core.files import read_file
from engines.core.source import GapideError, error_at
from engines.core.wording import shortened

_OUTPUT_SUFFIXES = (".xml", ".svg", ".html", ".htm", ".dot", ".gv", ".tex", ".ghc", ".json", ".out")
_OUR_OUTPUT = re.compile(
    r"<\?xml |<svg |<!DOCTYPE html|digraph |\\documentclass|% A [SP]AX parser for .* written by gapide"
    r"|(?:\(\S+ .*\)\n)+\Z",
    re.IGNORECASE,
)
_RULE_OR_COUNT = re.compile(r"^(?:[\w'(\[][^\n<]*-->|\w\S* *-> |\d+ *:)", re.MULTILINE)
_OF_A_FOLDER = (errno.EACCES, errno.EPERM, errno.EROFS, errno.EBUSY)


def check_output(path: str, inputs: Iterable[str]) -> None:
    """Refuse a file that is, or may be, a grammar or sentences. An earlier output may be replaced."""
    if not os.path.isfile(path):
        return
    if any(os.path.exists(each) and os.path.samefile(path, each) for each in inputs):
        raise error_at(None, f"{path} is the grammar itself or another input; choose another name")
    try:
        text = read_file(path).text
    except GapideError:
        text = "\0"
    is_named_like_one = any(
        os.path.splitext(each)[1].lower() not in _OUTPUT_SUFFIXES for each in (path, os.path.realpath(path))
    )
    if text.strip() and not _OUR_OUTPUT.match(text) and (is_named_like_one or _RULE_OR_COUNT.search(text)):
        raise error_at(
            None, f"{path} may hold a grammar or sentences; choose another name, or delete it first"
        )


def write_output(path: str, text: str, inputs: Iterable[str]) -> None:
    check_output(path, inputs)
    try:
        write_safely(path, text.encode("utf-8", "replace"))
    except OSError as error:
        raise error_at(None, f"cannot write {shortened(path, 100)}: {error.strerror}") from None


def write_safely(path: str | os.PathLike[str], data: bytes) -> None:
    """In one step if that keeps the file's links, owner and permissions, and otherwise in place."""
    try:
        old = os.stat(path)
    except FileNotFoundError:
        _replace(os.path.realpath(path), data, None)
        return
    if not stat.S_ISREG(old.st_mode):  # a pipe or a device
        with open(path, "wb") as stream:
            stream.write(data)
        return
    if not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), os.fspath(path))
    if old.st_nlink == 1:
        try:
            _replace(os.path.realpath(path), data, old)
            return
        except OSError as error:
            if error.errno not in _OF_A_FOLDER:
                raise
    _overwrite(path, data)


def _replace(path: str, data: bytes, old: os.stat_result | None) -> None:
    temporary = os.path.join(os.path.dirname(path), f".gapide-{os.urandom(6).hex()}")
    try:
        with open(temporary, "xb") as stream:
            if old:
                new = os.fstat(stream.fileno())
                if (new.st_uid, new.st_gid) != (old.st_uid, old.st_gid):
                    os.chown(temporary, old.st_uid, old.st_gid)
                shutil.copystat(path, temporary)  # before writing, which then sets the time
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(temporary, path)
    finally:
        with suppress(OSError):
            os.unlink(temporary)


def _overwrite(path: str | os.PathLike[str], data: bytes) -> None:
    """The file grows first, so that a full disk shows before anything old is touched."""
    with open(path, "r+b", buffering=0) as stream:
        old = stream.readall()

        def put(contents: bytes, at: int) -> None:
            while at < len(contents):
                stream.seek(at)
                at += stream.write(contents[at:])

        try:
            put(data, len(old))
            put(data, 0)
            os.fsync(stream.fileno())
        except OSError:
            with suppress(OSError):
                stream.truncate(len(old))
                put(old, 0)
            raise
        stream.truncate(len(data))
