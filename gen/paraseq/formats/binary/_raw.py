"""Samples with no header, such as GNU Radio writes. Their types have SigMF's names."""

import re
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...support import InputError, brief
from ..blocks import Block, ReadOptions, as_words, check_shape, unsigned_words

RAW_TYPES = {".cf32": "cf32", ".cfile": "cf32", ".fc32": "cf32", ".cf64": "cf64"}
RAW_TYPES |= {".ci16": "ci16", ".cs16": "ci16", ".ci8": "ci8", ".cs8": "ci8", ".cu8": "cu8"}


def read_raw(name: str, data: bytes, options: ReadOptions) -> list[Block]:
    """Return a file of raw samples, whose type `--datatype` or its extension gives."""
    datatype = options.datatype or RAW_TYPES[Path(name).suffix.lower()]
    dtype, _ = sample_type(datatype)
    if dtype.kind == "u" and (options.word_bits or options.encoding or options.packed):
        return [raw_words(name, data, datatype, options)]
    if options.values in ("phases", "gray") or may_be_phases(data, datatype):
        return [Block(name, raw_samples(data, datatype, centred=False), decimal=False)]
    # Real whole numbers may be phases or bits; the values show it, as they do in text.
    kind = None if datatype.startswith("ri") else "samples"
    return [Block(name, raw_samples(data, datatype), decimal=False, kind=kind)]


def sample_type(datatype: str) -> tuple[np.dtype[Any], int]:
    """Return the type of a sample's parts, and their number: 2 if it is complex, else 1."""
    form = re.fullmatch(r"([cr])(f32|f64|[iu](?:8|16|32))(?:_([lb])e)?", datatype)
    if not form:
        raise InputError(
            f"{brief(datatype)} is no SigMF datatype; write c or r, then f32, f64, i8, i16, i32, "
            "u8, u16 or u32, and _be if it is big-endian"
        )
    real_or_complex, part, endian = form.groups()
    order = ">" if endian == "b" else "<"
    part_bytes = int(part[1:]) // 8
    parts = 2 if real_or_complex == "c" else 1
    return np.dtype(f"{order}{part[0]}{part_bytes}"), parts


def may_be_phases(data: bytes, datatype: str) -> bool:
    """Return whether the values are real, unsigned, and all below mid-scale.

    An unsigned signal has its zero at mid-scale, so such values are not a signal.
    """
    if not datatype.startswith("ru"):
        return False
    values = _parts(data, datatype)
    return bool(values.max() < _mid_scale(values.itemsize))


def raw_samples(data: bytes | memoryview, datatype: str, centred: bool = True) -> NDArray[Any]:
    """Return the samples. If `centred`, an unsigned type's mid-scale becomes zero."""
    values = _parts(data, datatype)
    size = values.itemsize
    if values.dtype.kind == "u" and centred:
        values = values.astype(f"i{2 * size}") - _mid_scale(size)
    if datatype.startswith("r"):
        return values
    # Single precision halves the memory, and holds these types exactly.
    is_single = size <= 2 or datatype.startswith("cf32")
    with np.errstate(invalid="ignore"):  # a NaN is refused later
        parts = values.astype(np.float32 if is_single else np.float64)
    return parts.view(np.complex64 if is_single else np.complex128)


def raw_words(name: str, data: bytes, datatype: str, options: ReadOptions) -> Block:
    """Return the values of an unsigned type as words, for the flags to give them meaning."""
    values = _parts(data, datatype)
    width = options.word_bits or 8 * values.itemsize
    if datatype.startswith("r"):
        return as_words(Block(name, values, decimal=False), options, width)
    if options.packed or width > 32:
        raise InputError(
            f"{datatype} is I and Q, so its words hold no chips and at most 32 bits; "
            "leave out --packed, or lower --word-bits"
        )
    words = unsigned_words(values[1::2], width) << np.uint64(width)  # Q above I, as on a port
    words |= unsigned_words(values[::2], width)
    return Block(name, words, word_bits=2 * width, decimal=False, kind="iq")


def _mid_scale(size: int) -> int:
    """Return half the range of an unsigned type of so many bytes."""
    return 1 << (8 * size - 1)


def _parts(data: bytes | memoryview, datatype: str) -> NDArray[Any]:
    """Return the stored values as they are. I and Q alternate if the type is complex."""
    dtype, parts = sample_type(datatype)
    count, rest = divmod(len(data), dtype.itemsize * parts)
    if rest or not count:
        raise InputError(
            f"{len(data):,} bytes are no whole number of {datatype} samples; "
            "check the datatype, and that the file is complete"
        )
    check_shape([count])
    return np.frombuffer(data, dtype)
