"""Standard input and pipes, which can be read only once."""

import sys
from pathlib import Path

from ..support import MAX_READ_BYTES, InputError, printable, read_bytes, read_to_end

STANDARD_INPUT = Path("-")


def name_of(path: Path) -> str:
    return "standard input" if path == STANDARD_INPUT else printable(str(path))


def read_standard_input() -> bytes:
    try:
        if hasattr(sys.stdin, "buffer"):
            return read_to_end(sys.stdin.buffer, MAX_READ_BYTES)
        return sys.stdin.read(MAX_READ_BYTES).encode()  # a program has put text in its place
    except InputError:
        raise
    except (AttributeError, OSError, ValueError):
        raise InputError("cannot read it") from None


def read_stream(path: Path) -> bytes | None:
    """The bytes of `-` or a pipe, to keep for each call of `read_blocks`. None for a file."""
    try:
        if path == STANDARD_INPUT:
            return read_standard_input()
        # On macOS /dev/stdin keeps its place, even if it is a file.
        is_stream = path.is_fifo() or path.is_relative_to("/dev/fd") or path == Path("/dev/stdin")
        return read_bytes(path, MAX_READ_BYTES) if is_stream or path.is_char_device() else None
    except InputError as error:
        raise InputError(f"{name_of(path)}: {error}") from None
