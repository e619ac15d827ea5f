"""MAT-files of version 7.3, which are HDF5 files.

The HDF5 library may crash or hang on a damaged file, so this module runs as a process of its own.
"""

import io
import json
import math
import os
import subprocess
import sys
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...support import InputError, brief, require
from ..blocks import check_shape, check_unpacked, chosen_names

Arrays = dict[str, NDArray[Any]]

_SIGNATURE = b"\x89HDF\r\n\x1a\n"
_NUMBERS = {"double", "single", "logical"}
_NUMBERS |= {f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)}
_MOST_ARRAYS = 50_000
_DEEPEST = 32
_SECONDS = 30
_REFUSED = 2  # the child's exit code, with the message as its output


def is_hdf5(data: bytes) -> bool:
    return data.startswith(_SIGNATURE) or data.startswith(_SIGNATURE, 512)


def load_arrays(data: bytes, wanted: Sequence[str]) -> tuple[Arrays, list[str], list[str]]:
    """Load the chosen arrays in a child process.

    Return those arrays together with `q`, the names of the chosen ones, and the names of all.
    """
    if not data.startswith(b"MATLAB"):
        raise InputError("it is an HDF5 file, but no MAT-file; save it with -v7.3, or as .npy")
    require("h5py", "mat")
    path = os.pathsep.join(folder or os.curdir for folder in sys.path)
    try:
        child = subprocess.run(
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
            input=json.dumps(list(wanted)).encode() + b"\n" + data,
            capture_output=True,
            timeout=_SECONDS,
            env=os.environ | {"PYTHONPATH": path, "HDF5_PLUGIN_PRELOAD": "::"},  # no plugins
        )
    except subprocess.TimeoutExpired:
        raise InputError(
            f"it is damaged, or takes over the limit of {_SECONDS} s to read; save it with -v7"
        ) from None
    if child.returncode == _REFUSED:
        raise InputError(json.loads(child.stdout))
    if child.returncode:
        raise InputError("it is damaged: the HDF5 library crashed on it; save it again")
    output = io.BytesIO(child.stdout)
    loaded, chosen, all_names = json.loads(output.readline())
    return {name: np.load(output, allow_pickle=False) for name in loaded}, chosen, all_names


def serve() -> None:
    """Run the child's side of `load_arrays`: read the file from stdin, and write the arrays."""
    import h5py

    wanted = json.loads(sys.stdin.buffer.readline())
    output = io.BytesIO()
    try:
        with h5py.File(io.BytesIO(sys.stdin.buffer.read()), "r") as file:
            datasets = _datasets(file)
            shapes = {name: dataset.shape[::-1] for name, dataset in datasets.items()}
            chosen = chosen_names(shapes, wanted)
            check_shape([sum(math.prod(shapes[name]) for name in chosen)])
            has_scalar_q = "q" in shapes and math.prod(shapes["q"]) == 1
            loaded = [*chosen, "q"] if has_scalar_q else chosen
            output.write(json.dumps([loaded, chosen, list(datasets)]).encode() + b"\n")
            for name in loaded:
                np.save(output, _values(datasets[name]), allow_pickle=False)
    except Exception as error:  # h5py raises many kinds
        is_ours = isinstance(error, InputError)
        print(json.dumps(str(error) if is_ours else f"it is damaged ({brief(str(error))})"))
        sys.exit(_REFUSED)
    sys.stdout.buffer.write(output.getbuffer())


def matlab_index(index: Sequence[int], shape: Sequence[int]) -> str:
    """Return an index as MATLAB writes it, such as "2,1". Axes of size 1 are left out."""
    return ",".join(str(k + 1) for k, size in zip(index, shape) if size > 1)


def _datasets(file: Any) -> dict[str, Any]:
    """Return each array of numbers, not yet loaded, by the name that MATLAB gives it."""
    import h5py

    found = {}
    count = 0
    # "#refs#" holds what cell arrays point to, and "#subsystem#" the data of objects.
    waiting = [(key, _member(file, key), 0) for key in file if not key.startswith("#")][::-1]
    while waiting:
        name, node, depth = waiting.pop()
        kind = node.attrs.get("MATLAB_class", "")
        kind = kind.decode() if isinstance(kind, bytes) else kind
        if "MATLAB_sparse" in node.attrs or node.attrs.get("MATLAB_empty"):
            continue
        if isinstance(node, h5py.Group):
            parts = _fields(name, node) if kind in ("struct", "") else iter(())
        elif kind == "cell":
            parts = ((f"{name}{{{place or 1}}}", entry) for place, entry in _entries(node))
        else:
            if kind in _NUMBERS or (not kind and node.dtype.kind in "biufc"):
                found[name] = node
            continue
        inner = []
        for part in parts:
            count += 1
            if count > _MOST_ARRAYS or depth == _DEEPEST:
                limits = f"{_MOST_ARRAYS:,} arrays, or of {_DEEPEST} levels"
                raise InputError(f"it is past the limit of {limits}; save only the sequences")
            inner.append((*part, depth + 1))
        waiting += reversed(inner)
    return found


def _member(group: Any, key: str) -> Any:
    import h5py

    if not isinstance(group.get(key, getlink=True), h5py.HardLink):
        raise InputError(f"{brief(key)} is a link, which is not followed; save the array itself")
    return group[key]


def _fields(name: str, struct: Any) -> Iterator[tuple[str, Any]]:
    """Yield a struct's fields by name. In an array of structs, each holds references."""
    import h5py

    # HDF5 sorts the fields by name. MATLAB keeps their order beside them.
    stated = [b"".join(letters).decode() for letters in struct.attrs.get("MATLAB_fields", [])]
    keys = stated if sorted(stated) == sorted(struct) else list(struct)
    fields = {key: _member(struct, key) for key in keys}
    is_array = all(
        isinstance(node, h5py.Dataset)
        and h5py.check_ref_dtype(node.dtype)
        and "MATLAB_class" not in node.attrs
        for node in fields.values()
    )
    if not is_array:
        yield from ((f"{name}.{key}", node) for key, node in fields.items())
        return
    for entries in zip(*map(_entries, fields.values())):
        for key, (place, entry) in zip(fields, entries):
            yield f"{name}({place}).{key}" if place else f"{name}.{key}", entry


def _entries(references: Any) -> Iterator[tuple[str, Any]]:
    """Yield what an array of references points to, row by row, with each MATLAB index."""
    if references.size > _MOST_ARRAYS:
        raise InputError(f"it is past the limit of {_MOST_ARRAYS:,} arrays; save fewer")
    table = _stored(references)
    for index in np.ndindex(table.shape):
        yield matlab_index(index, table.shape), references.file[table[index]]


def _stored(dataset: Any) -> NDArray[Any]:
    """Load a dataset with its axes in MATLAB's order, which is the reverse of HDF5's."""
    if dataset.external or dataset.is_virtual:
        raise InputError(
            f"{brief(dataset.name)} is stored in another file, which is not opened; "
            "save it in this one"
        )
    chunk_size = math.prod(dataset.chunks or ())  # HDF5 unpacks a whole chunk at a time
    check_unpacked(max(dataset.size, chunk_size) * dataset.dtype.itemsize)
    return np.asarray(dataset[()]).T


def _values(dataset: Any) -> NDArray[Any]:
    values = _stored(dataset)
    if values.dtype.names == ("real", "imag"):
        values = values["real"] + 1j * values["imag"]
    if values.dtype.kind not in "biufc":
        raise InputError(f"{brief(dataset.name)} holds no numbers")
    return values
