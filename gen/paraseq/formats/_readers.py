"""Choose a file's reader, run it, and check the blocks of numbers that it returns."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..support import MAX_READ_BYTES, InputError, printable, read_bytes
from ._flags import refuse_other_flags
from ._streams import STANDARD_INPUT, name_of, read_standard_input
from ._texts import read_text
from ._workbook import read_workbook
from .binary import (
    RAW_TYPES,
    is_workbook,
    read_archive,
    read_mat,
    read_npy,
    read_npz,
    read_raw,
    read_recording,
    read_wav,
)
from .blocks import Block, ReadOptions, as_words, check_shape
from .text import plain_text

Reader = Callable[[str, bytes, ReadOptions], list[Block]]

_GZIP_OR_XZ_MAGIC = (b"\x1f\x8b", b"\xfd7zXZ")
_OLD_OFFICE_MAGIC = b"\xd0\xcf\x11\xe0"

_BY_EXTENSION: dict[str, Reader] = {
    ".npy": read_npy,
    ".npz": read_npz,
    ".mat": read_mat,
    ".wav": read_wav,
    ".sigmf": read_archive,
    ".xlsx": read_workbook,
}
_BY_MAGIC: dict[bytes, Reader] = {
    b"\x93NUMPY": read_npy,
    b"PK\x03\x04": read_npz,
    b"RIFF": read_wav,
    b"MATLAB 5.0 MAT": read_mat,
    b"MATLAB 7.3 MAT": read_mat,
    b"\x89HDF": read_mat,
}
_ACCEPTED_FLAGS: dict[Reader, tuple[str, ...]] = {
    read_mat: ("variable",),
    read_npz: ("variable",),
    read_workbook: ("variable", "column", "valid", "radix"),
}


def read_blocks(path: Path, options: ReadOptions, data: bytes | None = None) -> list[Block]:
    """Return the blocks of numbers in a file of any supported format.

    Parameters
    ----------
    path
        The file, or `-` for standard input.
    options
        How to read it.
    data
        The file's content, if it cannot be read again: see `read_stream`.

    Raises
    ------
    InputError
        If the file cannot be read. The message starts with the file's name.
    """
    name = name_of(path)
    try:
        blocks = _read(path, name, options, data)
        check_shape([sum(block.values.size for block in blocks)])
        return [_finished(block, options) for block in blocks]
    except InputError as error:
        problem = str(error)
    except MemoryError:
        problem = "reading it is past the limit of this process's memory; read a shorter part"
    # Raised outside `except`, the error has no traceback that keeps the reader's data alive.
    raise InputError(printable(f"{name}: {problem}"))


def _read(path: Path, name: str, options: ReadOptions, data: bytes | None) -> list[Block]:
    suffix = path.suffix.lower()
    if suffix in (".sigmf-meta", ".sigmf-data") and not options.datatype:
        refuse_other_flags((), options)
        return read_recording(path, options)
    if data is None:
        data = read_standard_input() if path == STANDARD_INPUT else read_bytes(path, MAX_READ_BYTES)
    if read := _binary_reader(suffix, data, options):
        refuse_other_flags(_ACCEPTED_FLAGS.get(read, ()), options)
        return read(name, data, options)
    if data.startswith(_GZIP_OR_XZ_MAGIC):
        raise InputError("it is an archive; unpack it")
    if data.startswith(_OLD_OFFICE_MAGIC):
        raise InputError("it is an .xls workbook, or has a password; save it as .xlsx or CSV")
    try:
        text = plain_text(data)
    except InputError as error:
        raise InputError(f"{error}; if it is raw samples, give --datatype") from None
    del data  # a large file is not held twice
    if '"core:datatype"' in text[:10_000]:
        raise InputError("it is SigMF metadata; name the .sigmf-meta file, with its data beside it")
    return read_text(name, suffix, text, options)


def _binary_reader(suffix: str, data: bytes, options: ReadOptions) -> Reader | None:
    """Return the reader of a binary file, or None for any other. Content wins over extension."""
    if options.datatype or suffix in RAW_TYPES:  # raw samples may start with any bytes
        return read_raw
    is_tar = data.startswith(b"ustar", 257) and b"\0" in data[:257]
    if is_tar:
        return read_archive
    for magic, read in _BY_MAGIC.items():
        if data.startswith(magic):
            is_zip = read is read_npz
            if is_zip and (suffix == ".xlsx" or is_workbook(data)):
                return read_workbook
            return read
    return _BY_EXTENSION.get(suffix)


def _finished(block: Block, options: ReadOptions) -> Block:
    block = _checked(block)
    block = _with_word_flags(block, options)
    return _escaped(block)


def _checked(block: Block) -> Block:
    """Check a block's shape and values, and return it with the simplest type that holds them."""
    check_shape(block.values.shape)
    values = block.values
    if values.dtype.kind in "fc":
        with np.errstate(all="ignore"):
            if not (np.isfinite(values).all() and float(abs(values).max()) < 1e30):
                raise InputError(
                    "not all of its values are finite numbers below 1e30; look for NaN or inf"
                )
    if values.dtype.kind == "c" and not values.imag.any():
        block.values = values.real.copy()
    elif values.dtype.kind == "b":
        block.values = values.astype(np.uint8)
    return block


def _with_word_flags(block: Block, options: ReadOptions) -> Block:
    """Apply `--word-bits` and `--packed` to a block whose reader has not done so."""
    is_applied = block.word_bits or (block.kind == "phases" and block.q)
    if is_applied or not (options.word_bits or options.packed):
        return block
    return as_words(block, options)


def _escaped(block: Block) -> Block:
    """Return the block with its texts safe to print, since they come from the file."""
    return replace(
        block,
        name=printable(block.name),
        notes=list(map(printable, block.notes)),
        ragged=printable(block.ragged),
        label=printable(block.label),
        row_labels=list(map(printable, block.row_labels)),
        column_labels=list(map(printable, block.column_labels)),
    )
