"""Samples with no header, such as GNU Radio writes. Their types have SigMF's names."""

import re
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..support import InputError, brief
from .blocks import Block, ReadOptions, check_shape

RAW_TYPES = {".cf32": "cf32", ".cfile": "cf32", ".fc32": "cf32", ".cf64": "cf64"}
RAW_TYPES |= {".ci16": "ci16", ".cs16": "ci16", ".ci8": "ci8", ".cs8": "ci8", ".cu8": "cu8"}


def read_raw(name: str, data: bytes, options: ReadOptions) -> list[Block]:
    values = raw_samples(data, RAW_TYPES[Path(name).suffix.lower()])
    return [Block(name, values, decimal=False, kind="samples")]


def sample_type(datatype: str) -> tuple[np.dtype[Any], int]:
    """The type of a sample's parts, and their number."""
    form = re.fullmatch(r"([cr])(f32|f64|[iu](?:8|16|32))(?:_([lb])e)?", datatype)
    if not form:
        raise InputError(f"{brief(datatype)} is no SigMF datatype")
    order = ">" if form[3] == "b" else "<"
    return np.dtype(f"{order}{form[2][0]}{int(form[2][1:]) // 8}"), 2 if form[1] == "c" else 1


def raw_samples(data: bytes, datatype: str, centred: bool = True) -> NDArray[Any]:
    """An unsigned type has its zero at half its range, if it is `centred`."""
    dtype, parts = sample_type(datatype)
    count, rest = divmod(len(data), dtype.itemsize * parts)
    if rest or not count:
        raise InputError(f"{len(data):,} bytes are no whole number of {datatype} samples")
    check_shape([count])
    values = np.frombuffer(data, dtype)
    if dtype.kind == "u" and centred:
        values = values.astype(np.int64) - (1 << 8 * dtype.itemsize - 1)
    with np.errstate(invalid="ignore"):  # a NaN is refused later
        return values.astype(float).view(complex) if parts == 2 else values
