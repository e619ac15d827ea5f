"""The table of readers. They give blocks of numbers, and leave open what those mean."""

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
_FLAGS: dict[Reader, tuple[str, ...]] = {
    read_mat: ("variable",),
    read_npz: ("variable",),
    read_workbook: ("variable", "column", "valid", "radix"),
}


def read_blocks(path: Path, options: ReadOptions, data: bytes | None = None) -> list[Block]:
    """`data` is the file's content, if it cannot be read again: see `read_stream`."""
    name = name_of(path)
    try:
        blocks = _read(path, name, options, data)
        check_shape([sum(block.values.size for block in blocks)])
        return [_escaped(_with_word_flags(_checked(block), options)) for block in blocks]
    except InputError as error:
        problem = str(error)
    except MemoryError:
        problem = "reading it is past the limit of this process's memory"
    # Raised here, it does not keep what the reader held alive.
    raise InputError(printable(f"{name}: {problem}"))


def _read(path: Path, name: str, options: ReadOptions, data: bytes | None) -> list[Block]:
    suffix = path.suffix.lower()
    if suffix in (".sigmf-meta", ".sigmf-data") and not options.datatype:
        refuse_other_flags((), options)
        return read_recording(path, options)
    if data is None:
        data = read_standard_input() if path == STANDARD_INPUT else read_bytes(path, MAX_READ_BYTES)
    if read := _binary_reader(suffix, data, options):
        refuse_other_flags(_FLAGS.get(read, ()), options)
        return read(name, data, options)
    if data.startswith((b"\x1f\x8b", b"\xfd7zXZ")):
        raise InputError("it is an archive; unpack it")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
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
    if options.datatype or suffix in RAW_TYPES:  # raw samples may start with any bytes
        return read_raw
    if data.startswith(b"ustar", 257) and b"\0" in data[:257]:
        return read_archive
    read = next((read for magic, read in _BY_MAGIC.items() if data.startswith(magic)), None)
    if read is read_npz and (suffix == ".xlsx" or is_workbook(data)):
        return read_workbook
    return read or _BY_EXTENSION.get(suffix)


def _checked(block: Block) -> Block:
    check_shape(block.values.shape)
    values = block.values
    if values.dtype.kind in "fc":
        with np.errstate(all="ignore"):
            if not (np.isfinite(values).all() and float(abs(values).max()) < 1e30):
                raise InputError("not all of its values are finite numbers below 1e30")
    if values.dtype.kind == "c" and not values.imag.any():
        block.values = values.real.copy()
    elif values.dtype.kind == "b":
        block.values = values.astype(np.uint8)
    return block


def _with_word_flags(block: Block, options: ReadOptions) -> Block:
    """`--word-bits` and `--packed`, for whole numbers from a reader that knows no words."""
    is_done = block.word_bits or (block.kind == "phases" and block.q)
    if is_done or not (options.word_bits or options.packed):
        return block
    return as_words(block, options)


def _escaped(block: Block) -> Block:
    """All that may be printed of a block comes from the file, so it is made safe here."""
    return replace(
        block,
        name=printable(block.name),
        notes=list(map(printable, block.notes)),
        ragged=printable(block.ragged),
        label=printable(block.label),
        row_labels=list(map(printable, block.row_labels)),
        column_labels=list(map(printable, block.column_labels)),
    )
