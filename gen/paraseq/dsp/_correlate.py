"""The fast correlator, in numpy."""

import itertools
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..codes import Code, stages_of
from ..support import InputError, brief, inside, integer
from ._butterflies import network
from ._filter import filter_factors
from ._sums import Node

_BLOCK = 1 << 19  # values on all wires, which stay in the processor's cache from layer to layer


def correlate(
    code: Code,
    samples: ArrayLike,
    row: int = 0,
    *,
    scaling: Literal["full", "halve"] = "full",
    hold: int = 1,
) -> NDArray[Any]:
    """The correlations of `samples` with each member of a row, as [col, n], in a few stages.

        out[j, n] = sum over t of samples[n - hold (L - 1 - t)] conj(member(row, j)[t])

    The samples before the first are zero, so a member that starts at n = 0 peaks at hold (L - 1).
    For q = 2 or 4, whole numbers give exact results, as integers if q = 2 and the input is real.
    "halve" gives, bit for bit, what a core with that scaling does: about the result over L.
    """
    x = np.asarray(samples)
    if x.ndim != 1 or x.dtype.kind not in "biufc":
        raise InputError(f"give one axis of numbers, not {x.dtype} of shape {x.shape}", "samples")
    if scaling not in ("full", "halve"):
        raise InputError(f"{brief(scaling)} is unknown; use 'full' or 'halve'", "scaling")
    row, halve = integer(row, "row", 0, code.size - 1), scaling == "halve"
    if halve:
        check_halving(code)
        if not (abs(x * 1.0) < 2**52).all() or (x != np.round(x * 1.0)).any():
            raise InputError("'halve' works on whole numbers; round the samples first", "samples")
    if code.q not in (2, 4):
        return _by_matrices(code, x, row, hold)

    is_complex = x.dtype.kind == "c"
    inner: Any = np.int64 if halve else np.result_type(np.int64, x.real)
    kind = np.result_type(np.complex128, inner) if is_complex or code.q == 4 else inner
    if x.dtype.kind in "biu" and code.length << 8 * x.itemsize < 1 << 31:
        inner = np.int32
    layers, halvings = network(code, row, is_complex, hold)
    out, span = np.empty((code.size, len(x)), kind), hold * (code.length - 1)
    width = max(2, *map(len, layers))
    step = max(_BLOCK // width, 1 << 12, 8 * span)
    # Layers take turns in two buffers. Fresh arrays would cost more in page faults than the sums.
    buffers = np.empty((2, width, min(step + span, len(x))), inner)
    for start in range(0, len(x), step):
        block, past = x[max(start - span, 0) : start + step], min(start, span)
        wires, totals = buffers[:, :, : len(block)]
        wires[0] = block.real
        if is_complex:
            wires[1] = block.imag
        for layer in layers:
            for node, total in zip(layer, totals):
                _sum(node, wires, total)
            if halve and halvings:
                totals[: len(layer)] >>= 1
            wires, totals = totals, wires
        results = out[:, start : start + step]
        for col, result in enumerate(results):
            result.real = wires[2 * col][past:]
            if out.dtype.kind == "c":
                result.imag = wires[2 * col + 1][past:]
    return out


def check_halving(code: Code) -> None:
    if code.q not in (2, 4) or code.size & (code.size - 1):
        raise InputError(
            f"'halve' needs q = 2 or 4 and a size that is a power of two, not q = {code.q} and "
            f"N = {code.size}; use 'full'",
            "scaling",
        )
    with inside("scaling"):
        stages_of(code, "'halve'")


def _sum(node: Node, wires: NDArray[Any], total: NDArray[Any]) -> None:
    """The earlier term goes in alone, until the later one begins."""
    count = len(total)
    terms = sorted((term for term in node if term.delay < count), key=lambda term: term.delay)
    if not terms:
        total[:] = 0
        return
    (a, first, sign), (b, both, other_sign) = terms[0], terms[-1]
    alone = both if len(terms) == 2 else count
    if first:
        total[:first] = 0
    if first < alone:
        np.multiply(wires[a, : alone - first], sign, out=total[first:alone])
    if alone < count:
        x, y, rest = wires[a, both - first : count - first], wires[b, : count - both], total[both:]
        if sign == other_sign:
            np.add(x, y, out=rest)
        elif sign > 0:
            np.subtract(x, y, out=rest)
        else:
            np.subtract(y, x, out=rest)
        if sign == other_sign < 0:
            np.negative(rest, out=rest)


def _by_matrices(code: Code, x: NDArray[Any], row: int, hold: int) -> NDArray[np.complex128]:
    roots = np.exp(2j * np.pi * np.arange(code.q) / code.q)
    branches = np.zeros((code.size, len(x)), complex)
    branches[row] = x
    for factor in filter_factors(code, hold):
        following = np.zeros_like(branches)
        by_delay = itertools.groupby(
            sorted(factor, key=lambda tap: tap.delay), lambda tap: tap.delay
        )
        for delay, taps in by_delay:
            sources, targets, _, phases = np.transpose(list(taps))
            matrix = np.zeros((code.size, code.size), complex)
            matrix[targets, sources] = roots[phases]
            rows, cols = np.unique(targets), np.unique(sources)
            following[rows, delay:] += (
                matrix[np.ix_(rows, cols)] @ branches[cols, : max(len(x) - delay, 0)]
            )
        branches = following
    return branches
