"""The fast correlator, in numpy."""

from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..codes import Code
from ..support import InputError, brief
from ._butterflies import network
from ._filter import delayed, filter_stages


def correlate(
    code: Code, samples: ArrayLike, row: int = 0, *, scaling: Literal["full", "halve"] = "full"
) -> NDArray[Any]:
    """The correlations of `samples` with each member of a row, as [col, n], in m stages.

        out[j, n] = sum over t of samples[n - (L - 1) + t] conj(member(row, j)[t])

    The samples before the first are zero, so a member that starts at n = 0 peaks at n = L - 1.
    For q = 2 or 4, whole numbers give exact results, as integers if q = 2 and the input is real.
    "halve" gives, bit for bit, what a core with that scaling does: about the result over L.
    """
    x = np.asarray(samples)
    if x.ndim != 1 or x.dtype.kind not in "biufc":
        raise InputError(f"give one axis of numbers, not {x.dtype} of shape {x.shape}", "samples")
    if scaling not in ("full", "halve"):
        raise InputError(f"{brief(scaling)} is unknown; use 'full' or 'halve'", "scaling")
    first, stages = filter_stages(code, row)
    if scaling == "halve":
        return _halved(code, x, row)
    roots = np.exp(2j * np.pi * np.arange(code.q) / code.q)
    if code.q in (2, 4):
        roots = roots.round() if code.q == 4 else np.array([1, -1])
    branches = roots[first, None] * x
    for delays, phases in stages:
        branches = roots[phases].T @ np.array([*map(delayed, branches, delays)])
    return np.asarray(branches)


def check_halving(code: Code) -> None:
    if code.q not in (2, 4) or code.size & (code.size - 1):
        raise InputError(
            f"'halve' needs q = 2 or 4 and a size that is a power of two, not q = {code.q} and "
            f"N = {code.size}; use 'full'",
            "scaling",
        )


def _halved(code: Code, x: NDArray[Any], row: int) -> NDArray[Any]:
    check_halving(code)
    is_complex = x.dtype.kind == "c"
    if not (abs(x * 1.0) < 2**52).all() or (x != np.round(x * 1.0)).any():
        raise InputError("'halve' works on whole numbers; round the samples first", "samples")
    wires = [x.real.astype(np.int64), x.imag.astype(np.int64)]
    layers, halvings = network(code, row, is_complex)
    zero = np.zeros(len(x), np.int64)
    for layer in layers:
        sums = (sum((t.sign * delayed(wires[t.wire], t.delay) for t in n), zero) for n in layer)
        wires = [total >> min(halvings, 1) for total in sums]
    i, q = np.array(wires[::2]), np.array(wires[1::2])
    return i + 1j * q if is_complex or code.q == 4 else i
