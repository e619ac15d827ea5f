"""WAV files, as PCM or float.

The standard library reads no floats, and scipy is optional. Both read a file that is cut short as
if it were whole.
"""

import struct
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...support import InputError, brief
from ..blocks import Block, ReadOptions, check_shape
from ._raw import raw_samples

_PCM = 1
_FLOAT = 3
_EXTENSIBLE = 0xFFFE
_SAMPLE_BYTES = {_PCM: (1, 2, 3, 4), _FLOAT: (4, 8)}


def read_wav(name: str, data: bytes, options: ReadOptions) -> list[Block]:
    """Return a WAV file's samples, with a column for each channel."""
    chunks = _chunks(data)
    header = chunks.get(b"fmt ", b"")
    if len(header) < 16 or b"data" not in chunks:
        raise InputError("not a WAV file: it lacks a fmt or a data chunk; save it again")
    form, channels = struct.unpack_from("<HH", header)
    frame_bytes, bits = struct.unpack_from("<HH", header, 12)
    if form == _EXTENSIBLE:
        form = int.from_bytes(header[24:26], "little")
    sample_bytes = (bits + 7) // 8
    body = chunks[b"data"]
    if sample_bytes not in _SAMPLE_BYTES.get(form, ()):
        raise InputError(f"its format is {form}, with {bits} bits; save it as PCM or float")
    if not channels or frame_bytes != channels * sample_bytes or len(body) % frame_bytes:
        raise InputError(f"its data are not whole frames of {channels} channels; save it again")
    check_shape([len(body) // sample_bytes])
    values = _samples(body, form, sample_bytes)
    block = Block(name, values.reshape(-1, channels), decimal=False, layout="columns")
    block.kind = "samples" if channels != 2 else None  # two may be I and Q
    return [block]


def _chunks(data: bytes) -> dict[bytes, memoryview]:
    """Return the chunks by their names, up to and including the data."""
    if data[:4] != b"RIFF" or data[8:12] != b"WAVE":
        raise InputError(
            "not a WAV file: it does not start with RIFF and WAVE; "
            "if it is raw samples, give --datatype"
        )
    chunks: dict[bytes, memoryview] = {}
    at = 12
    while at + 8 <= len(data) and b"data" not in chunks and len(chunks) < 100:
        key, size = struct.unpack_from("<4sI", data, at)
        start = at + 8
        if key == b"data" and size == 0xFFFFFFFF:  # written to a pipe, so the size was not known
            size = len(data) - start
        if start + size > len(data) or key in chunks:
            chunk = brief(key.decode("latin-1"))
            raise InputError(f"its {chunk} chunk is cut short, or repeated; save it again")
        chunks[key] = memoryview(data)[start : start + size]
        at = start + size + size % 2
    return chunks


def _samples(body: memoryview, form: int, sample_bytes: int) -> NDArray[Any]:
    if form == _FLOAT:
        return raw_samples(body, f"rf{8 * sample_bytes}")
    if sample_bytes == 1:  # only 8-bit PCM is unsigned
        return raw_samples(body, "ru8")
    if sample_bytes == 3:  # numpy has no such type: pad it below, and shift to keep the sign
        octets = np.frombuffer(body, np.uint8).reshape(-1, 3)
        return np.asarray(np.pad(octets, [(0, 0), (1, 0)]).view("<i4") >> 8)
    return raw_samples(body, f"ri{8 * sample_bytes}")
