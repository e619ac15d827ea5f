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
from ._mat73 import Arrays, is_hdf5, load_arrays


def read_mat(name: str, data: bytes, options: ReadOptions) -> list[Block]:
    if is_hdf5(data):
        arrays, names, held = load_arrays(data, options.variable)
    else:
        arrays = _arrays(data)
        names = chosen_names({key: array.shape for key, array in arrays.items()}, options.variable)
        held = list(arrays)
    scalar = arrays.get("q", np.zeros(0))
    states_q = scalar.size == 1 and scalar.item() in range(2, MAX_Q + 1)
    q = int(scalar.real.item()) if states_q else None
    notes = variable_notes(names, (key for key in held if key != "q" or not q))
    return [
        Block(f"{name}: {key}", arrays[key], notes, decimal=False, label=key, q=q) for key in names
    ]


def _arrays(data: bytes) -> Arrays:
    require("scipy", "mat")
    from scipy.io import loadmat

    try:
        with warnings.catch_warnings(action="ignore"):
            found = loadmat(io.BytesIO(checked_and_unpacked(data)))
        variables = {key: value for key, value in found.items() if not key.startswith("__")}
        return dict(leaf for key, value in variables.items() for leaf in _leaves(key, value))
    except InputError:
        raise
    except Exception as error:  # scipy raises many kinds
        raise InputError(f"cannot read it ({brief(str(error))}); save it with -v7") from None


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
