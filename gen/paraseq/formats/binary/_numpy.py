"""numpy's .npy and .npz files. Pickles are never loaded."""

import io
import math
import warnings
import zipfile
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...support import InputError, brief
from ..blocks import Block, ReadOptions, check_shape, check_unpacked, chosen_names, variable_notes

_MOST_ARRAYS = 200_000


def read_npy(name: str, data: bytes, options: ReadOptions) -> list[Block]:
    return [Block(name, _array(data), decimal=False)]


def read_npz(name: str, data: bytes, options: ReadOptions) -> list[Block]:
    """Return a block for each chosen array of an .npz file."""
    try:
        files = _unzipped(data)
    except InputError:
        raise
    except Exception as error:  # zipfile and zlib raise many kinds
        raise InputError(f"not a valid .npz file: {brief(str(error))}; save it again") from None
    headers = {key: _header(file) for key, file in files.items()}
    shapes = {key: shape for key, (shape, dtype) in headers.items() if dtype.kind in "biufc"}
    names = chosen_names(shapes, options.variable)
    check_shape([sum(math.prod(shapes[key]) for key in names)])
    notes = variable_notes(names, files)
    return [
        Block(f"{name}: {key}", _array(files[key]), notes, decimal=False, label=key)
        for key in names
    ]


def _unzipped(data: bytes) -> dict[str, bytes]:
    """Return the .npy file of each array, by the array's name."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        if len(members) > _MOST_ARRAYS:
            raise InputError(f"it is past the limit of {_MOST_ARRAYS:,} arrays; save fewer")
        if not all(member.filename.endswith(".npy") for member in members):
            raise InputError(
                "it is an archive or an unknown workbook; unpack it, or save it as CSV"
            )
        # Other methods cannot be unpacked a part at a time.
        methods = {member.compress_type for member in members}
        if not methods <= {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
            raise InputError("it is not compressed as numpy does it; save it with numpy.savez")
        check_unpacked(sum(member.file_size for member in members))
        files = {}
        for member in members:
            key = member.filename.removesuffix(".npy")
            files[key] = archive.open(member).read(member.file_size + 1)
        return files


def _header(data: bytes) -> tuple[tuple[int, ...], np.dtype[Any]]:
    """Return an .npy file's shape and type, without loading its data."""
    file = io.BytesIO(data)
    try:
        with warnings.catch_warnings(action="ignore"):
            if np.lib.format.read_magic(file) == (1, 0):
                shape, _, dtype = np.lib.format.read_array_header_1_0(file)
            else:
                shape, _, dtype = np.lib.format.read_array_header_2_0(file)
    except Exception as error:  # the header's parser raises many kinds
        raise InputError(f"not a valid .npy file: {brief(str(error))}; save it again") from None
    return shape, dtype


def _array(data: bytes) -> NDArray[Any]:
    shape, dtype = _header(data)
    check_shape(shape)
    if dtype.kind not in "biufc":
        raise InputError(
            f"it holds {dtype}, not numbers; pickles are never loaded, so save an array"
        )
    try:
        with warnings.catch_warnings(action="ignore"):
            return np.asarray(np.load(io.BytesIO(data), allow_pickle=False))
    except (ValueError, TypeError) as error:
        raise InputError(f"not a valid .npy file: {brief(str(error))}; save it again") from None
