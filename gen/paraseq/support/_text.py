"""Text files as people save them: the one place where bytes become text."""

import codecs
from collections.abc import Callable
from pathlib import Path
from typing import BinaryIO

from ._errors import InputError

_MARKS = (  # UTF-32 first: its little-endian mark starts with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PIECE = 1 << 20  # bytes


def read_bytes(path: Path, limit: int) -> bytes:
    """Return a file's content. One longer than `limit` is refused, without reading it all."""
    try:
        with path.open("rb") as file:
            return read_to_end(file, limit)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None


def read_to_end(file: BinaryIO, limit: int) -> bytes:
    data = file.read(limit + 1)
    if len(data) > limit:
        raise InputError(f"the file is larger than the limit of {limit >> 20} MB")
    return data


def decode(data: bytes, convert: Callable[[str], str] = str) -> str:
    """Return text with LF line ends and no byte-order mark, from any usual encoding.

    Text that is not ASCII goes through `convert`, a piece at a time.
    """

    def decoded(encoding: str, errors: str = "strict") -> str:
        pieces = (data[at : at + _PIECE] for at in range(0, len(data), _PIECE))
        return "".join(map(convert, codecs.iterdecode(pieces, encoding, errors)))

    if encoding := _wide_encoding(data):
        try:
            text = decoded(encoding)
        except UnicodeDecodeError:
            raise InputError(f"it is not valid {encoding} text; save it as UTF-8") from None
    elif data.isascii():
        text = data.decode()
    else:
        try:
            text = decoded("utf-8")
        except UnicodeDecodeError:
            # What matters in our files is ASCII, so a wrong code page only garbles comments.
            text = decoded("cp1252", errors="replace")
    if "\0" in text:
        raise InputError("it is not a text file")
    text = text.lstrip("\ufeff").rstrip("\x1a")  # a byte-order mark, and DOS's end-of-file mark
    text = text.replace("\r\n", "\n")
    return text.replace("\r", "\n")


def _wide_encoding(data: bytes) -> str | None:
    """Return the kind of UTF-16 or UTF-32 that the first bytes show, or None."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if b"\0" in data[:2]:
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return None


def printable(text: str) -> str:
    """Escape control characters, so that a name from a file cannot drive a terminal."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)
