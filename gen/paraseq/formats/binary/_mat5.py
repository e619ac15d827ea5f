"""A check of a MAT-file's structure, up to version 7, before scipy is given it.

scipy trusts the sizes and types in a file. A damaged one can crash or hang the process, and a
small one can unpack to any size.
"""

import itertools
import math
import struct
import zlib
from collections.abc import Iterator

import numpy as np

from ...support import MAX_READ_BYTES, InputError
from ..blocks import check_unpacked

_MATRIX, _COMPRESSED = 14, 15
_NUMBERS = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13}  # the types of element
_TEXT = {16, 17, 18}
_MOST_ELEMENTS = 200_000


def checked_and_unpacked(data: bytes) -> bytes:
    """The same file with nothing compressed. A damaged one raises ValueError or struct.error."""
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
