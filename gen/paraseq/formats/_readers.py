"""Files to blocks of numbers. What the numbers mean is left to `_readings`."""

import io
import json
import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..support import (
    MAX_READ,
    MAX_READ_BYTES,
    InputError,
    brief,
    decode,
    read_bytes,
    require,
    suggest,
)
from ._numbers import TitledRows, sections
from ._roms import Rom, read_coe, read_mem, read_mif

_MARK = re.compile(r"paraseq: q = ([0-9]{1,4}), length = ([0-9]{1,15}), values = (phases|iq)")
_IQ_HEADER = re.compile(r"(?i)\b(i|re|real)\w?\b.*\b(q|im|imag)\w?\b")


@dataclass
class Block:
    """Numbers from one file, one variable, or under one title."""

    name: str
    values: NDArray[Any]  # one axis if flat, two if a table, three for [row][col][t]
    word_bits: int | None = None  # for the words of a ROM
    notes: list[str] = field(default_factory=list)
    ragged: str = ""  # set if the lines differ in length, so that they can only be joined
    # What the file itself says:
    q: int | None = None
    length: int | None = None
    kind: str | None = None


def read_blocks(path: Path, q: int | None, variable: str | None, comma: bool) -> list[Block]:
    try:
        suffix = path.suffix.lower()
        if suffix in (".sigmf-meta", ".sigmf-data"):
            blocks = [_sigmf(path)]
        elif (data := read_bytes(path, MAX_READ_BYTES)).startswith(
            b"\x93NUMPY"
        ) or suffix == ".npy":
            blocks = [Block(str(path), _npy(data))]
        elif suffix == ".mat":
            blocks = list(_mat(str(path), data, variable))
        elif data.startswith((b"PK\x03\x04", b"\x1f\x8b")) or suffix == ".sigmf":
            raise InputError("it is an archive or a workbook; unpack it, or save it as CSV")
        else:
            blocks = _text(str(path), suffix, decode(data), q, comma)
        for block in blocks:
            _check_shape(block.values.shape)
            if block.values.dtype.kind not in "biufc" or not (abs(block.values * 1.0) < 1e30).all():
                raise InputError("not all of its values are finite numbers")
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return blocks


def _check_shape(shape: tuple[int, ...]) -> None:
    if math.prod(shape) > MAX_READ:
        raise InputError(f"{math.prod(shape):,} samples are past the limit of {MAX_READ:,}")
    if not 1 <= len(shape) <= 3 or min(shape) < 1:
        raise InputError(f"its shape is {shape}; give [t], a table, or [row][col][t]")


def _text(name: str, suffix: str, text: str, q: int | None, comma: bool) -> list[Block]:
    roms: dict[str, Callable[[str], Rom]] = {".coe": read_coe, ".mif": read_mif}
    if read := (roms | {".mem": lambda text: read_mem(text, q)}).get(suffix):
        words, bits = read(text)
        if min(words) < 0 and max(max(words), -min(words)) >> 63:
            raise InputError("its words are wider than 64 bits")
        blocks = [Block(name, np.array(words, np.int64 if min(words) < 0 else np.uint64), bits)]
    else:
        if text.count(",") > 2 * MAX_READ or text.count("\n") > 2 * MAX_READ:
            raise InputError(f"it is past the limit of {MAX_READ:,} samples")
        blocks = [_table(name, section) for section in sections(text, comma)]
    if mark := _MARK.search(" ".join(text[:1000].split())):
        for block in blocks:
            block.q, block.length, block.kind = int(mark[1]), int(mark[2]), mark[3]
    return blocks


def _table(name: str, section: TitledRows) -> Block:
    rows, notes = section.rows, [f"skipped {brief(section.title)}"] * bool(section.title)
    _check_shape((sum(map(len, rows)),))
    # A header of numbers is one cell short, beside a column of indices.
    short = len(rows) > 2 and {len(row) for row in rows[1:]} == {len(rows[0]) + 1}
    if short and _counts(np.array(rows[0])) and _counts(np.array([row[0] for row in rows[1:]])):
        rows, notes = rows[1:], [*notes, "skipped a row of indices"]
    if odd := next((k for k, row in enumerate(rows) if len(row) != len(rows[0])), 0):
        lines = section.lines
        ragged = (
            f"{name}: line {lines[odd]} has {len(rows[odd])} values, but line {lines[0]} has "
            f"{len(rows[0])}; make them equal, or give --layout joined if they are one sequence"
        )
        return Block(name, np.concatenate([np.array(row) for row in rows]), None, notes, ragged)

    table = np.array(rows)
    for axis in ("row", "column"):
        first, rest = table[0], table[1:]
        # Indices look like phases, unless they go beyond all other values or those are samples.
        if rest.size and len(first) > 1 and _counts(first):
            signs = (rest.real < 0).any() and rest.all()
            if (signs and (first[0] == 0 or len(first) > 2)) or (
                len(first) > 4 and len(first) > 2 * abs(rest).max() + 1
            ):
                table, notes = rest, [*notes, f"skipped a {axis} of indices"]
        table = table.T
    pairs = table.shape[1] % 2 == 0 and _IQ_HEADER.search(section.title) and not table.imag.any()
    return Block(name, table, None, notes, kind="iq" if pairs else None)


def _counts(values: NDArray[Any]) -> bool:
    return values[0] in (0, 1) and bool((np.diff(values) == 1).all())


def _npy(data: bytes) -> NDArray[Any]:
    file, formats = io.BytesIO(data), np.lib.format
    try:
        old = formats.read_magic(file) == (1, 0)
        header = formats.read_array_header_1_0 if old else formats.read_array_header_2_0
        shape, _, dtype = header(file)
        _check_shape(shape)
        if dtype.kind not in "biufc":
            raise InputError(f"it holds {dtype}, not numbers; pickles are never loaded")
        return np.asarray(np.load(io.BytesIO(data), allow_pickle=False))
    except InputError:
        raise
    except Exception as error:  # the header's parser raises many kinds
        raise InputError(f"not a valid .npy file: {brief(str(error))}") from None


def _mat(name: str, data: bytes, variable: str | None) -> Iterator[Block]:
    require("scipy", "mat")
    from scipy.io import loadmat, whosmat

    try:
        numeric = r"double|single|logical|u?int[0-9]+"
        shapes = {k: s for k, s, kind in whosmat(io.BytesIO(data)) if re.fullmatch(numeric, kind)}
        names = [k for k, shape in shapes.items() if math.prod(shape) > 1]
        if variable is not None and variable not in names:
            raise InputError(f"it has no array {brief(variable)}; {suggest(variable, names)}")
        names = names if variable is None else [variable]
        if len({tuple(sorted(shapes[k])) for k in names}) != 1:
            held = ", ".join(f"{k} {shapes[k]}" for k in names) or "no array of numbers"
            raise InputError(f"it holds {held}; choose one with --variable")
        _check_shape((sum(math.prod(shapes[k]) for k in names),))
        found = loadmat(
            io.BytesIO(data), variable_names=names + ["q"] * (shapes.get("q") == (1, 1))
        )
        q = int(found["q"].item()) if shapes.get("q") == (1, 1) else None
        arrays = [np.asarray(found[k]) for k in names]
    except InputError:
        raise
    except Exception as error:  # scipy raises many kinds
        raise InputError(f"cannot read it ({brief(str(error))}); save it with -v7") from None
    for key, array in zip(names, arrays):
        yield Block(name, array, notes=[f"variable {key}"], q=q)


def _sigmf(path: Path) -> Block:
    meta = decode(read_bytes(path.with_suffix(".sigmf-meta"), MAX_READ_BYTES))
    data = read_bytes(path.with_suffix(".sigmf-data"), MAX_READ_BYTES)
    try:
        keys = json.loads(meta)
        top = keys["global"]
        form = re.fullmatch(r"([cr])([fiu])(8|16|32|64)(?:_([lb])e)?", top["core:datatype"])
        extra = [c.get("core:header_bytes") for c in keys["captures"]] + [
            top.get("core:trailing_bytes")
        ]
        if not form or any(extra):
            raise ValueError("its datatype is unknown, or its data file holds more than samples")
        dtype = np.dtype(f"{'>' if form[4] == 'b' else '<'}{form[2]}{int(form[3]) // 8}")
        _check_shape((len(data) // dtype.itemsize // (2 if form[1] == "c" else 1),))
        values: NDArray[Any] = np.frombuffer(data, dtype)
        if form[1] == "c":
            centre = (2 ** int(form[3]) - 1) / 2 if form[2] == "u" else 0
            values = (values.astype(float) - centre).view(complex)
        values = values.reshape(-1, top.get("core:num_channels", 1))
        spans = [
            (a["core:sample_start"], a["core:sample_count"])
            for a in keys["annotations"]
            if "core:sample_count" in a
        ]
        q = None if top.get("paraseq:q") is None else int(top["paraseq:q"])
        if values.shape[1] > 1 or len(spans) < 2:
            return Block(str(path), values, q=q)
        _check_shape((sum(count for _, count in spans),))
        if any(n != spans[0][1] or not 0 <= start <= len(values) - n for start, n in spans):
            raise ValueError("its annotations differ in length, or pass the end of the data")
        joined = np.concatenate([values[start : start + n, 0] for start, n in spans])
    except InputError:
        raise
    except (
        ValueError,
        KeyError,
        TypeError,
        AttributeError,
        ArithmeticError,
        RecursionError,
    ) as error:
        raise InputError(f"not a SigMF recording that can be read: {error!r}") from None
    return Block(str(path), joined, notes=["one sequence an annotation"], q=q, length=spans[0][1])
