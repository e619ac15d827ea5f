"""WAV files, as PCM or float.

The standard library reads no floats, and scipy is optional. Both read a file that is cut short as
if it were whole.
"""

import struct

import numpy as np

from ...support import InputError, brief
from ..blocks import Block, ReadOptions, check_shape
from ._raw import raw_samples

_PCM, _FLOAT, _EXTENSIBLE = 1, 3, 0xFFFE


def read_wav(name: str, data: bytes, options: ReadOptions) -> list[Block]:
    if data[:4] != b"RIFF" or data[8:12] != b"WAVE":
        raise InputError("not a WAV file: it does not start with RIFF and WAVE")
    chunks: dict[bytes, memoryview] = {}
    at = 12
    while at + 8 <= len(data) and b"data" not in chunks and len(chunks) < 100:
        key, size = struct.unpack_from("<4sI", data, at)
        if key == b"data" and size == 0xFFFFFFFF:  # as a program leaves it that writes to a pipe
            size = len(data) - at - 8
        if at + 8 + size > len(data) or key in chunks:
            raise InputError(f"its {brief(key.decode('latin-1'))} chunk is cut short, or repeated")
        chunks[key] = memoryview(data)[at + 8 : at + 8 + size]
        at += 8 + size + size % 2
    if len(header := chunks.get(b"fmt ", b"")) < 16 or b"data" not in chunks:
        raise InputError("not a WAV file: it lacks a fmt or a data chunk")
    form, channels, _, _, frame, bits = struct.unpack_from("<HHIIHH", header)
    if form == _EXTENSIBLE:
        form = int.from_bytes(header[24:26], "little")
    size, body = -(-bits // 8), chunks[b"data"]
    if (form, size) not in [(_PCM, 1), (_PCM, 2), (_PCM, 3), (_PCM, 4), (_FLOAT, 4), (_FLOAT, 8)]:
        raise InputError(f"its format is {form}, with {bits} bits; save it as PCM or float")
    if not channels or frame != channels * size or len(body) % frame:
        raise InputError(f"its data are no whole frames of {channels} channels")
    check_shape([len(body) // size])
    if size == 3:
        octets = np.frombuffer(body, np.uint8).reshape(-1, 3)
        values = np.pad(octets, [(0, 0), (1, 0)]).view("<i4") >> 8
    else:
        kind = "f" if form == _FLOAT else "u" if size == 1 else "i"
        values = raw_samples(body, f"r{kind}{8 * size}")
    block = Block(name, values.reshape(-1, channels), decimal=False, layout="columns")
    block.kind = "samples" if channels != 2 else None  # two may be I and Q
    return [block]
