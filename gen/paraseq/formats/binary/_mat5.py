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

# The types of a data element.
_MATRIX = 14
_COMPRESSED = 15
_NUMBERS = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13}
_TEXT = {16, 17, 18}
# The classes of an array. Text and numbers have the others below _FUNCTION.
_CELL = 1
_STRUCT = 2
_OBJECT = 3
_SPARSE = 5
_FUNCTION = 16
# The elements before a container's entries: flags, dimensions and name; then an object's class;
# then the length of a field's name, and the names.
_HEADER_ELEMENTS = {_CELL: 3, _STRUCT: 5, _OBJECT: 6}
_COMPLEX_FLAG = 0x800
_HEADER_BYTES = 128
_MOST_ELEMENTS = 200_000

Element = tuple[int, memoryview]  # its type and its data


def checked_and_unpacked(data: bytes) -> bytes:
    """Return the file with nothing compressed.

    A damaged file raises ValueError or struct.error.
    """
    if 0 in data[:4]:  # version 4, which is neither packed nor nested
        return data
    order = {b"\x00\x01IM": "<", b"\x01\x00MI": ">"}.get(data[124:128])
    if order is None:
        raise ValueError("it is not a MAT-file of version 4 to 7")
    parts = [data[:_HEADER_BYTES]]
    size = 0
    count = itertools.count()  # of the arrays in the whole file
    for kind, body in _elements(memoryview(data)[_HEADER_BYTES:], order):
        if kind == _COMPRESSED:
            part = zlib.decompressobj().decompress(body, MAX_READ_BYTES + 1 - size)
        else:
            part = struct.pack(f"{order}II", kind, len(body)) + body
        size += len(part)
        check_unpacked(size)
        ((kind, body),) = _elements(memoryview(part), order)
        _check_matrix(kind, body, order, count)
        parts.append(struct.pack(f"{order}II", kind, len(body)) + body)
    return b"".join(parts)


def _elements(data: memoryview, order: str) -> Iterator[Element]:
    at = 0
    while at < len(data):
        kind, size = struct.unpack_from(f"{order}II", data, at)
        if kind >> 16:  # a small element lies within its tag
            size, kind = divmod(kind, 1 << 16)
            start = at + 4
            end = at + 8
        else:
            padding = 0 if kind == _COMPRESSED else -size % 8
            start = at + 8
            end = start + size + padding
        if start + size > min(end, len(data)):
            raise ValueError("it is cut short")
        yield kind, data[start : start + size]
        at = end


def _check_matrix(kind: int, body: memoryview, order: str, count: Iterator[int]) -> None:
    """Check an array, and those that are nested in it."""
    if kind != _MATRIX:
        raise ValueError("it is damaged")
    if next(count) > _MOST_ELEMENTS:
        raise InputError(f"it is past the limit of {_MOST_ELEMENTS:,} arrays; save fewer")
    parts = list(itertools.islice(_elements(body, order), _MOST_ELEMENTS))
    if not parts:
        return
    if not _is_consistent(parts, order):
        raise ValueError("it is damaged")
    for part_kind, part in parts:
        if part_kind == _MATRIX:
            _check_matrix(part_kind, part, order, count)


def _is_consistent(parts: list[Element], order: str) -> bool:
    """Return whether an array has the elements that its class and dimensions call for."""
    bodies = [body for _, body in parts]
    plain_kinds = [kind for kind, _ in parts if kind != _MATRIX]
    plain = len(plain_kinds)
    nested = len(parts) - plain
    (flags,) = struct.unpack_from(f"{order}I", bodies[0])
    array_class = flags & 0xFF
    if len(bodies[0]) != 8 or not set(plain_kinds) <= _NUMBERS | _TEXT:
        return False
    if array_class >= _FUNCTION:
        return nested > 0

    size = math.prod(np.frombuffer(bodies[1], f"{order}u4")[:32].tolist())
    if array_class in _HEADER_ELEMENTS:
        fields = 1
        if array_class != _CELL:
            (name_length,) = struct.unpack(f"{order}I", bodies[plain - 2])
            fields = len(bodies[plain - 1]) // max(name_length, 1)
        has_header = plain == _HEADER_ELEMENTS[array_class]
        return has_header and nested == size * fields and size <= _MOST_ELEMENTS

    expected = 6 if array_class == _SPARSE else 4
    if flags & _COMPLEX_FLAG:
        expected += 1
    if nested or plain != expected:
        return False
    return array_class == _SPARSE or size <= len(bodies[3]) + 1024
