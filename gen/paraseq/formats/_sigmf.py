"""SigMF recordings and archives.

The `sigmf` package scales samples to float32 and unpacks with no limit, so it is not used here.
The tests read what it writes.
"""

import hashlib
import io
import itertools
import json
import tarfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..support import (
    MAX_READ,
    MAX_READ_BYTES,
    InputError,
    brief,
    checked_q,
    decode,
    integer,
    read_bytes,
)
from ._raw import raw_samples, sample_type
from .blocks import Block, ReadOptions, check_shape, check_unpacked, listed

_MOST_MEMBERS = 1000


def read_recording(path: Path, options: ReadOptions) -> list[Block]:
    def beside(name: str) -> bytes:
        try:
            return read_bytes(path.with_name(name), MAX_READ_BYTES)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None

    return [_recording(str(path), path.stem, beside, options)]


def read_archive(name: str, data: bytes, options: ReadOptions) -> list[Block]:
    files, size = {}, 0
    try:
        with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
            for member in itertools.islice(archive, _MOST_MEMBERS + 1):
                check_unpacked(size := size + member.size)
                if member.isfile() and (file := archive.extractfile(member)):
                    files[member.name] = file.read()
    except InputError:
        raise
    except Exception as error:  # tarfile raises many kinds
        raise InputError(f"not a SigMF archive, which is a tar file: {brief(str(error))}") from None
    metas = sorted(key for key in files if key.endswith(".sigmf-meta"))
    if not metas or len(files) > _MOST_MEMBERS:
        raise InputError(f"it holds no .sigmf-meta file, or more than {_MOST_MEMBERS} files")
    blocks = []
    for meta in metas:
        folder, _, stem = meta.removesuffix(".sigmf-meta").rpartition("/")

        def beside(file: str, folder: str = folder) -> bytes:
            return files[f"{folder}/{file}" if folder else file]

        blocks.append(_recording(f"{name}: {stem}", stem, beside, options))
        check_shape([sum(block.values.size for block in blocks)])
    return blocks


def _recording(name: str, stem: str, beside: Callable[[str], bytes], options: ReadOptions) -> Block:
    try:
        keys = json.loads(decode(beside(f"{stem}.sigmf-meta")))
        top, captures = keys["global"], keys.get("captures", [])
        dataset = top.get("core:dataset", f"{stem}.sigmf-data")
        if Path(dataset).name != dataset:
            raise InputError(f"core:dataset is {brief(dataset)}; it must be a file beside this one")
        data = beside(dataset)
        if top.get("core:sha512", "").lower() not in ("", hashlib.sha512(data).hexdigest()):
            raise InputError("its data do not have the checksum in core:sha512")
        datatype, offset = top["core:datatype"], _count(top, "core:offset", 0)
        channels = integer(top.get("core:num_channels", 1), "core:num_channels", 1, MAX_READ)
        dtype, parts = sample_type(datatype)
        data = _samples_only(data, top, captures, dtype.itemsize * parts * channels)
        q = None if top.get("paraseq:q") is None else checked_q(top["paraseq:q"])
        # Real unsigned values that never reach their zero are no signal, and may be phases.
        values = raw_samples(data, datatype, centred=False)
        phases = datatype.startswith("ru") and (q or values.max() < 1 << 8 * dtype.itemsize - 1)
        values = (values if phases else raw_samples(data, datatype)).reshape(-1, channels)
        block = Block(name, values, decimal=False, q=q, layout="columns")
        block.kind = None if phases or channels == 2 else "samples"
        block.hold = top.get("paraseq:hold") and integer(top["paraseq:hold"], "paraseq:hold", 1)
        if not options.whole_recording and (annotations := keys.get("annotations")):
            starts = [_count(capture, "core:sample_start") - offset for capture in captures]
            _keep_annotated(block, annotations, offset, [*starts, len(values)])
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(f"not a SigMF recording that can be read: {brief(repr(error))}") from None
    return block


def _count(keys: Any, key: str, default: int | None = None) -> int:
    return integer(keys[key] if default is None else keys.get(key, default), key, 0)


def _samples_only(data: bytes, top: Any, captures: Any, sample_bytes: int) -> bytes:
    """Without the header of each capture, and the trailing bytes."""
    parts, at, headers = [], 0, 0
    for capture in captures:
        if header := _count(capture, "core:header_bytes", 0):
            sample = _count(capture, "core:sample_start") - _count(top, "core:offset", 0)
            if not at <= (start := sample * sample_bytes + headers) <= len(data) - header:
                raise InputError("a capture's header lies outside the data")
            parts.append(data[at:start])
            at, headers = start + header, headers + header
    return b"".join([*parts, data[at : max(len(data) - _count(top, "core:trailing_bytes", 0), 0)]])


def _keep_annotated(block: Block, annotations: Any, offset: int, ends: Sequence[int]) -> None:
    """Each annotation is a sequence on each channel. One with no count ends with its capture."""
    values, spans = block.values, []
    counted = [a for a in annotations if "core:sample_count" in a]
    for annotation in counted or annotations:
        start = _count(annotation, "core:sample_start") - offset
        rest = min((end for end in ends if end > start), default=start) - start
        spans.append((start, _count(annotation, "core:sample_count", rest)))
    length = spans[0][1]
    if any(not 0 <= start < start + count <= len(values) for start, count in spans):
        raise InputError("an annotation lies outside the data; is core:offset right?")
    if any(count != length for _, count in spans):
        raise InputError(f"its annotations differ in length: {listed(str(n) for _, n in spans)}")
    check_shape([len(spans), length, values.shape[1]])
    block.values = np.concatenate([values[start : start + length] for start, _ in spans], axis=1)
    block.notes.append("one sequence an annotation")
    if (skipped := len(values) - len(spans) * length) > 0:
        block.notes.append(f"skipped {skipped:,} samples outside the annotations")
    if counted and len(counted) < len(annotations):
        block.notes.append("skipped the annotations that have no sample count")
