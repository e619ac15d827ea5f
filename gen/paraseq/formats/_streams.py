"""Standard input and pipes, which can be read only once."""

import sys
from pathlib import Path

from ..support import MAX_READ_BYTES, InputError, printable, read_bytes, read_to_end

STANDARD_INPUT = Path("-")


def name_of(path: Path) -> str:
    """Return what messages call the file."""
    return "standard input" if path == STANDARD_INPUT else printable(str(path))


def read_standard_input() -> bytes:
    """Return the bytes of standard input, up to the size limit."""
    try:
        if hasattr(sys.stdin, "buffer"):
            return read_to_end(sys.stdin.buffer, MAX_READ_BYTES)
        return sys.stdin.read(MAX_READ_BYTES).encode()  # a program has put text in its place
    except InputError:
        raise
    except (AttributeError, OSError, ValueError):
        raise InputError("cannot read it; pipe a file into it, or name a file") from None


def read_stream(path: Path) -> bytes | None:
    """Return the bytes of `-` or of a pipe, or None for a regular file.

    The caller keeps them, and passes them to each call of `read_blocks`.
    """
    try:
        if path == STANDARD_INPUT:
            return read_standard_input()
        # On macOS /dev/stdin keeps its place, even if it is a file.
        is_descriptor = path.is_relative_to("/dev/fd") or path == Path("/dev/stdin")
        if path.is_fifo() or is_descriptor or path.is_char_device():
            return read_bytes(path, MAX_READ_BYTES)
        return None
    except InputError as error:
        raise InputError(f"{name_of(path)}: {error}") from None
