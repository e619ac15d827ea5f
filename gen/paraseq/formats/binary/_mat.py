"""MATLAB's .mat files, with structs and cell arrays. scipy reads them, and h5py version 7.3."""

import io
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...support import MAX_Q, InputError, brief, require
from ..blocks import Block, ReadOptions, chosen_names, variable_notes
from ._mat5 import checked_and_unpacked
from ._mat73 import Arrays, is_hdf5, load_arrays, matlab_index


def read_mat(name: str, data: bytes, options: ReadOptions) -> list[Block]:
    """Return a block for each chosen array. A scalar variable `q` gives the number of phases."""
    if is_hdf5(data):
        arrays, chosen, all_names = load_arrays(data, options.variable)
    else:
        arrays = _arrays(data)
        chosen = chosen_names({key: array.shape for key, array in arrays.items()}, options.variable)
        all_names = list(arrays)
    q = _stated_q(arrays)
    if q:  # it is used, so the notes must not call it skipped
        all_names = [key for key in all_names if key != "q"]
    notes = variable_notes(chosen, all_names)
    return [
        Block(f"{name}: {key}", arrays[key], notes, decimal=False, label=key, q=q) for key in chosen
    ]


def _stated_q(arrays: Arrays) -> int | None:
    scalar = arrays.get("q")
    if scalar is not None and scalar.size == 1 and scalar.item() in range(2, MAX_Q + 1):
        return int(scalar.real.item())
    return None


def _arrays(data: bytes) -> Arrays:
    require("scipy", "mat")
    from scipy.io import loadmat

    try:
        with warnings.catch_warnings(action="ignore"):
            found = loadmat(io.BytesIO(checked_and_unpacked(data)))
        arrays: Arrays = {}
        for key, value in found.items():
            if not key.startswith("__"):  # scipy's own entries, such as __header__
                arrays.update(_leaves(key, value))
        return arrays
    except InputError:
        raise
    except Exception as error:  # scipy raises many kinds
        raise InputError(f"cannot read it ({brief(str(error))}); save it with -v7") from None


def _leaves(name: str, value: Any) -> Iterator[tuple[str, NDArray[Any]]]:
    """Yield each array of numbers in a variable, with the name that MATLAB gives it."""
    if not isinstance(value, np.ndarray):
        return
    if value.dtype.kind in "biufc":
        yield name, value
    elif value.dtype.kind in "OV":  # a cell array, or an array of structs
        for index in np.ndindex(value.shape):
            place = matlab_index(index, value.shape)
            if value.dtype.kind == "O":
                yield from _leaves(f"{name}{{{place or 1}}}", value[index])
            for key in value.dtype.names or ():
                entry = f"{name}({place})" if place else name
                yield from _leaves(f"{entry}.{key}", value[index][key])
