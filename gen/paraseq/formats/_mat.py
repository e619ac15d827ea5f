"""MATLAB's .mat files, with structs and cell arrays. scipy reads them."""

import io
import itertools
import math
import struct
import warnings
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..support import MAX_Q, MAX_READ_BYTES, InputError, brief, require
from .blocks import Block, ReadOptions, check_unpacked, chosen_names, variable_notes

_MATRIX, _COMPRESSED = 14, 15
_NUMBERS = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13}  # the types of element
_TEXT = {16, 17, 18}
_MOST_ELEMENTS = 200_000


def read_mat(name: str, data: bytes, options: ReadOptions) -> list[Block]:
    require("scipy", "mat")
    from scipy.io import loadmat

    try:
        with warnings.catch_warnings(action="ignore"):
            found = loadmat(io.BytesIO(_checked(data)))
        arrays = dict(
            leaf for key, v in found.items() if not key.startswith("__") for leaf in _leaves(key, v)
        )
    except InputError:
        raise
    except Exception as error:  # scipy raises many kinds
        raise InputError(f"cannot read it ({brief(str(error))}); save it with -v7") from None
    names = chosen_names({key: array.shape for key, array in arrays.items()}, options.variable)
    scalar = arrays.get("q", np.zeros(0))
    q = (
        int(scalar.real.item())
        if scalar.size == 1 and scalar.item() in range(2, MAX_Q + 1)
        else None
    )
    notes = variable_notes(names, (key for key in arrays if key != "q" or not q))
    return [Block(f"{name}: {key}", arrays[key], notes, decimal=False, q=q) for key in names]


def _leaves(name: str, value: Any) -> Iterator[tuple[str, NDArray[Any]]]:
    """Each array of numbers in a variable, under the name that MATLAB gives it, row by row."""
    if not isinstance(value, np.ndarray):
        return
    if value.dtype.kind in "biufc":
        yield name, value
    elif value.dtype.kind in "OV":
        for index in np.ndindex(value.shape):
            place = ",".join(str(k + 1) for k, n in zip(index, value.shape) if n > 1)
            if value.dtype.kind == "O":
                yield from _leaves(f"{name}{{{place or 1}}}", value[index])
            for key in value.dtype.names or ():
                entry = f"{name}({place})" if place else name
                yield from _leaves(f"{entry}.{key}", value[index][key])


def _checked(data: bytes) -> bytes:
    """The file, unpacked within the limit. scipy trusts its sizes and types, and may crash."""
    if 0 in data[:4]:  # version 4, which is neither packed nor nested
        return data
    order = {b"\x00\x01IM": "<", b"\x01\x00MI": ">"}.get(data[124:128])
    if order is None:
        raise ValueError("it is no MAT-file of version 4 to 7")
    parts, size, count = [data[:128]], 0, itertools.count()
    for kind, body in _elements(memoryview(data)[128:], order):
        if kind == _COMPRESSED:
            part = zlib.decompressobj().decompress(body, MAX_READ_BYTES + 1 - size)
        else:
            part = struct.pack(f"{order}II", kind, len(body)) + body
        check_unpacked(size := size + len(part))
        ((kind, body),) = _elements(memoryview(part), order)
        _check_matrix(kind, body, order, count)
        parts.append(struct.pack(f"{order}II", kind, len(body)) + body)
    return b"".join(parts)


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    at = 0
    while at < len(data):
        kind, size = struct.unpack_from(f"{order}II", data, at)
        if kind >> 16:  # a small element lies within its tag
            kind, size, start, end = kind & 0xFFFF, kind >> 16, at + 4, at + 8
        else:
            start = at + 8
            end = start + size + (0 if kind == _COMPRESSED else -size % 8)
        if start + size > min(end, len(data)):
            raise ValueError("it is cut short")
        yield kind, data[start : start + size]
        at = end


def _check_matrix(kind: int, body: memoryview, order: str, count: Iterator[int]) -> None:
    if kind != _MATRIX:
        raise ValueError("it is damaged")
    if next(count) > _MOST_ELEMENTS:
        raise InputError(f"it is past the limit of {_MOST_ELEMENTS:,} arrays")
    if not (parts := list(itertools.islice(_elements(body, order), _MOST_ELEMENTS))):
        return
    (flags,) = struct.unpack_from(f"{order}I", parts[0][1])
    form, nested = flags & 0xFF, [part for part in parts if part[0] == _MATRIX]
    plain = [kind for kind, _ in parts if kind != _MATRIX]
    size = math.prod(np.frombuffer(parts[1][1], f"{order}u4")[:32].tolist()) if form < 16 else 1
    if form in (1, 2, 3):  # a cell array, a struct or an object; the last two list their fields
        fields = 1
        if form > 1:
            (step,) = struct.unpack(f"{order}I", parts[len(plain) - 2][1])
            fields = len(parts[len(plain) - 1][1]) // max(step, 1)
        sound = len(plain) == {1: 3, 2: 5, 3: 6}[form] and len(nested) == size * fields
        sound &= size <= _MOST_ELEMENTS
    elif form < 16:  # text, a sparse array, or numbers; complex ones have one more part
        sound = len(parts) == len(plain) == (6 if form == 5 else 4) + bool(flags & 0x800)
        sound &= form == 5 or size <= len(parts[3][1]) + 1024
    else:
        sound = bool(nested)
    if not sound or len(parts[0][1]) != 8 or set(plain) - _NUMBERS - _TEXT:
        raise ValueError("it is damaged")
    for part in nested:
        _check_matrix(*part, order, count)
