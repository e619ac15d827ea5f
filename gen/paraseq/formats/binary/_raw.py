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
    """The type of a sample's parts, and their number."""
    form = re.fullmatch(r"([cr])(f32|f64|[iu](?:8|16|32))(?:_([lb])e)?", datatype)
    if not form:
        raise InputError(
            f"{brief(datatype)} is no SigMF datatype; write c or r, then f32, f64, i8, i16, i32, "
            "u8, u16 or u32, and _be if it is big-endian"
        )
    order = ">" if form[3] == "b" else "<"
    return np.dtype(f"{order}{form[2][0]}{int(form[2][1:]) // 8}"), 2 if form[1] == "c" else 1


def may_be_phases(data: bytes, datatype: str) -> bool:
    """Real unsigned values that never reach their zero are no signal about that zero."""
    if not datatype.startswith("ru"):
        return False
    values = _parts(data, datatype)
    return bool(values.max() < 1 << 8 * values.itemsize - 1)


def raw_samples(data: bytes | memoryview, datatype: str, centred: bool = True) -> NDArray[Any]:
    """An unsigned type has its zero at half its range, if it is `centred`."""
    values = _parts(data, datatype)
    size = values.itemsize
    if values.dtype.kind == "u" and centred:
        values = values.astype(f"i{2 * size}") - (1 << 8 * size - 1)
    if datatype.startswith("r"):
        return values
    # Single precision halves the memory, and holds these types exactly.
    is_single = size <= 2 or datatype.startswith("cf32")
    with np.errstate(invalid="ignore"):  # a NaN is refused later
        parts = values.astype(np.float32 if is_single else np.float64)
    return parts.view(np.complex64 if is_single else np.complex128)


def raw_words(name: str, data: bytes, datatype: str, options: ReadOptions) -> Block:
    """An unsigned type as words, which the flags give their meaning."""
    values = _parts(data, datatype)
    width = options.word_bits or 8 * values.itemsize
    if datatype.startswith("r"):
        return as_words(Block(name, values, decimal=False), options, width)
    if options.packed or width > 32:
        raise InputError(f"{datatype} is I and Q, so its words hold no chips and at most 32 bits")
    words = unsigned_words(values[1::2], width) << np.uint64(width)  # Q above I, as on a port
    words |= unsigned_words(values[::2], width)
    return Block(name, words, word_bits=2 * width, decimal=False, kind="iq")


def _parts(data: bytes | memoryview, datatype: str) -> NDArray[Any]:
    dtype, parts = sample_type(datatype)
    count, rest = divmod(len(data), dtype.itemsize * parts)
    if rest or not count:
        raise InputError(f"{len(data):,} bytes are no whole number of {datatype} samples")
    check_shape([count])
    return np.frombuffer(data, dtype)
