"""Reading text files in the encodings and line ends that people save them with."""

from __future__ import annotations

import codecs
import re
from typing import BinaryIO, NamedTuple

from engines.source import error_at

MAX_FILE_BYTES = 64 * 1024 * 1024
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


class TextFile(NamedTuple):
    """Decoded text, with what it takes to write it back the same way."""

    text: str
    encoding: str = "utf-8"
    byte_order_mark: bytes = b""
    newline: str = "\n"

    @property
    def encoding_is_guessed(self) -> bool:
        return not self.encoding.startswith("utf")

    def encode(self) -> bytes:
        return self.byte_order_mark + self.text.replace("\n", self.newline).encode(self.encoding)


def read_file(path: str) -> TextFile:
    try:
        with open(path, "rb") as stream:
            return read_stream(stream, path)
    except IsADirectoryError:
        raise error_at(None, f"{path} is a folder, not a file") from None
    except OSError as error:
        raise error_at(None, f"cannot read {path}: {error.strerror}") from None


def read_stream(stream: BinaryIO, name: str) -> TextFile:
    data = stream.read(MAX_FILE_BYTES + 1)
    if len(data) > MAX_FILE_BYTES:
        raise error_at(None, f"{name} is over the limit of 64 MB for a file")
    decoded = _decode(data)
    if decoded is None or "\0" in decoded.text:
        raise error_at(None, f"{name} is not a text file; save it as plain text in UTF-8")
    first_line_end = re.search(r"\r\n?|\n", decoded.text)
    newline = first_line_end[0] if first_line_end else "\n"
    return decoded._replace(text=plain_newlines(decoded.text), newline=newline)


def plain_newlines(text: str) -> str:
    """The text with one kind of line end, and without the Ctrl-Z that DOS editors close with."""
    return text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")


def _decode(data: bytes) -> TextFile | None:
    candidates = [pair for pair in _BYTE_ORDER_MARKS if data.startswith(pair[0])]
    for mark, encoding in candidates or [(b"", "utf-8"), (b"", "cp1252"), (b"", "latin-1")]:
        try:
            return TextFile(data[len(mark) :].decode(encoding), encoding, mark)
        except UnicodeDecodeError:
            continue
    return None
