"""SigMF recordings and archives.

The `sigmf` package scales samples to float32 and unpacks with no limit, so it is not used here.
The tests read what it writes.
"""

import bisect
import hashlib
import io
import itertools
import json
import tarfile
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ...support import (
    MAX_READ,
    MAX_READ_BYTES,
    InputError,
    brief,
    checked_q,
    decode,
    integer,
    read_bytes,
)
from ..blocks import Block, ReadOptions, check_shape, check_unpacked, listed
from ._raw import may_be_phases, raw_samples, raw_words, sample_type

_MOST_MEMBERS = 1000
_MOST_META = 32 << 20  # bytes; as objects they take some 30 times as much

ReadFile = Callable[[str], bytes]  # from the name of a file beside the metadata to its content


def read_recording(path: Path, options: ReadOptions) -> list[Block]:
    """Return the recording that a .sigmf-meta or a .sigmf-data file belongs to."""

    def beside(name: str) -> bytes:
        file = path.with_name(name)
        in_capitals = file.with_suffix(file.suffix.upper())
        if not file.exists() and in_capitals.exists():
            file = in_capitals
        try:
            return read_bytes(file, MAX_READ_BYTES)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None

    return [_recording(str(path), path.stem, beside, options)]


def read_archive(name: str, data: bytes, options: ReadOptions) -> list[Block]:
    """Return a block for each recording in a .sigmf archive."""
    files = {}
    size = 0
    try:
        with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
            for member in itertools.islice(archive, _MOST_MEMBERS + 1):
                size += member.size
                check_unpacked(size)
                if member.isfile() and (file := archive.extractfile(member)):
                    files[member.name] = file.read()
    except InputError:
        raise
    except Exception as error:  # tarfile raises many kinds
        raise InputError(f"not a SigMF archive, which is a tar file: {brief(str(error))}") from None
    metas = sorted(key for key in files if key.endswith(".sigmf-meta"))
    if not metas:
        raise InputError("it holds no .sigmf-meta file; unpack it, and name the file to read")
    if len(files) > _MOST_MEMBERS:
        raise InputError(f"it holds more than {_MOST_MEMBERS} files; unpack it, and name one")
    blocks = []
    for meta in metas:
        folder, _, stem = meta.removesuffix(".sigmf-meta").rpartition("/")

        def beside(file: str, folder: str = folder) -> bytes:
            return files[f"{folder}/{file}" if folder else file]

        blocks.append(_recording(f"{name}: {stem}", stem, beside, options))
        check_shape([sum(block.values.size for block in blocks)])
    return blocks


def _recording(name: str, stem: str, beside: ReadFile, options: ReadOptions) -> Block:
    """Read one recording. Metadata of the wrong structure become an InputError here."""
    try:
        text = beside(f"{stem}.sigmf-meta")
        if len(text) > _MOST_META:
            raise InputError(
                f"its metadata are larger than the limit of {_MOST_META >> 20} MB; "
                "name the data file and give --datatype"
            )
        metadata = json.loads(decode(text))
        data = _dataset(metadata["global"], stem, beside)
        return _described_block(name, data, metadata, options)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}: its metadata are not JSON: {error.msg}") from None
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(
            f"not a SigMF recording that can be read: {brief(repr(error))}; "
            "correct its metadata, or name the data file and give --datatype"
        ) from None


def _dataset(top: Any, stem: str, beside: ReadFile) -> bytes:
    """Return the data file's bytes. `top` is the metadata's "global" object."""
    file = top.get("core:dataset", f"{stem}.sigmf-data")
    if Path(file).name != file:
        raise InputError(f"core:dataset is {brief(file)}; it must be a file beside this one")
    data = beside(file)
    checksum = top.get("core:sha512", "").lower()
    if checksum and checksum != hashlib.sha512(data).hexdigest():
        raise InputError(
            "its data do not have the checksum in core:sha512; "
            "copy them again, or remove that key if you changed them"
        )
    return data


def _described_block(name: str, data: bytes, metadata: Any, options: ReadOptions) -> Block:
    """Return the data as the metadata describe them, with a column for each channel."""
    top = metadata["global"]
    captures = metadata.get("captures", [])
    datatype = top["core:datatype"]
    offset = _count(top, "core:offset", 0)
    channels = integer(top.get("core:num_channels", 1), "core:num_channels", 1, MAX_READ)
    dtype, parts = sample_type(datatype)
    data = _samples_only(data, top, captures, dtype.itemsize * parts * channels)
    q = None if top.get("paraseq:q") is None else checked_q(top["paraseq:q"])

    block = _samples(name, data, datatype, q, options)
    block.values = block.values.reshape(-1, channels)
    block.layout = "columns"
    if channels == 2 and block.kind == "samples":
        block.kind = None  # they may be I and Q
    if top.get("paraseq:values") == "pulser":
        block.kind = "pulser"
    block.has_carrier = bool(top.get("paraseq:cycles"))
    if top.get("paraseq:hold"):
        block.hold = integer(top["paraseq:hold"], "paraseq:hold", 1)
    if not options.whole_recording and (annotations := metadata.get("annotations")):
        starts = [_count(capture, "core:sample_start") - offset for capture in captures]
        _keep_annotated(block, annotations, offset, [*starts, len(block.values)])
    return block


def _samples(name: str, data: bytes, datatype: str, q: int | None, options: ReadOptions) -> Block:
    is_unsigned = datatype[1] == "u"
    if options.encoding and is_unsigned:
        return replace(raw_words(name, data, datatype, options), q=q)
    if (q and datatype.startswith("ru")) or may_be_phases(data, datatype):
        return Block(name, raw_samples(data, datatype, centred=False), decimal=False, q=q)
    return Block(name, raw_samples(data, datatype), decimal=False, q=q, kind="samples")


def _count(keys: Any, key: str, default: int | None = None) -> int:
    """Return a key's whole number. With no `default` the key must be there."""
    return integer(keys[key] if default is None else keys.get(key, default), key, 0)


def _samples_only(data: bytes, top: Any, captures: Any, sample_bytes: int) -> bytes:
    """Return the data without the header of each capture, and without the trailing bytes."""
    parts = []
    at = 0
    skipped = 0  # the bytes of the headers so far
    for capture in captures:
        if header := _count(capture, "core:header_bytes", 0):
            sample = _count(capture, "core:sample_start") - _count(top, "core:offset", 0)
            start = sample * sample_bytes + skipped
            if not at <= start <= len(data) - header:
                raise InputError(
                    "a capture's header lies outside the data; is core:header_bytes right?"
                )
            parts.append(data[at:start])
            at = start + header
            skipped += header
    end = max(len(data) - _count(top, "core:trailing_bytes", 0), 0)
    return b"".join([*parts, data[at:end]])


def _keep_annotated(block: Block, annotations: Any, offset: int, ends: Sequence[int]) -> None:
    """Cut the block into one sequence for each annotation and channel."""
    values = block.values
    counted = [annotation for annotation in annotations if "core:sample_count" in annotation]
    spans = _spans(counted or annotations, offset, sorted(ends))
    length = spans[0][1]
    if any(start < 0 or count <= 0 or start + count > len(values) for start, count in spans):
        raise InputError("an annotation lies outside the data; is core:offset right?")
    if any(count != length for _, count in spans):
        lengths = listed(str(count) for _, count in spans)
        raise InputError(f"its annotations differ in length: {lengths}; annotate only the set")
    check_shape([len(spans), length, values.shape[1]])
    block.values = np.concatenate([values[start : start + length] for start, _ in spans], axis=1)
    block.notes.append("one sequence an annotation")
    skipped = len(values) - len(spans) * length
    if skipped > 0:
        block.notes.append(f"skipped {skipped:,} samples outside the annotations")
    if counted and len(counted) < len(annotations):
        block.notes.append("skipped the annotations that have no sample count")


def _spans(annotations: Any, offset: int, ends: Sequence[int]) -> list[tuple[int, int]]:
    """Return each annotation's start and count. One with no count ends with its capture."""
    spans = []
    for annotation in annotations:
        start = _count(annotation, "core:sample_start") - offset
        next_end = bisect.bisect(ends, start)
        rest = ends[next_end] - start if next_end < len(ends) else 0
        spans.append((start, _count(annotation, "core:sample_count", rest)))
    return spans
