"""The fast correlator, in numpy."""

from collections import defaultdict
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
    """Correlate samples with each member of a row, by the fast filter that a correlator core has.

        out[col, n] = sum over t of samples[n - hold (L - 1 - t)] conj(member(row, col)[t])

    The samples before the first are zero, so a member that starts at n = 0 peaks at hold (L - 1).

    Parameters
    ----------
    code
        The code.
    samples
        One axis of real or complex numbers.
    row
        The row whose members are matched.
    scaling
        "full" gives the sum above. "halve" gives, bit for bit, what a core with that scaling does:
        about the sum over L. It needs whole numbers.
    hold
        The samples a chip.

    Returns
    -------
    numpy.ndarray
        The correlations, indexed [col, n]. For q = 2 or 4, whole numbers give exact results. They
        are integers if q = 2 and the samples are.

    Examples
    --------
    Send each member of a pair, and add the two correlations: the sidelobes cancel.

    >>> import paraseq
    >>> code = paraseq.golay(2, 2)
    >>> a = paraseq.correlate(code, [1, 1, 1, -1, 0, 0, 0])[0]
    >>> b = paraseq.correlate(code, [1, 1, -1, 1, 0, 0, 0])[1]
    >>> a.tolist()
    [-1, 0, 1, 4, 1, 0, -1]
    >>> (a + b).tolist()
    [0, 0, 0, 8, 0, 0, 0]
    """
    x = np.asarray(samples)
    if x.ndim != 1 or x.dtype.kind not in "biufc":
        raise InputError(f"give one axis of numbers, not {x.dtype} of shape {x.shape}", "samples")
    if scaling not in ("full", "halve"):
        raise InputError(f"{brief(scaling)} is unknown; use 'full' or 'halve'", "scaling")
    row = integer(row, "row", 0, code.size - 1)
    halve = scaling == "halve"
    if halve:
        check_halving(code)
        if not _are_exact_integers(x):
            raise InputError("'halve' works on whole numbers; round the samples first", "samples")
    if code.q in (2, 4):
        return _by_adders(code, x, row, hold, halve)
    return _by_matrices(code, x, row, hold)


def check_halving(code: Code) -> None:
    """Raise an InputError unless the code's filter has only butterflies, so that each can halve."""
    if code.q not in (2, 4) or code.size & (code.size - 1):
        raise InputError(
            f"'halve' needs q = 2 or 4 and a size that is a power of two, not q = {code.q} and "
            f"N = {code.size}; use 'full'",
            "scaling",
        )
    with inside("scaling"):
        stages_of(code, "'halve'")


def _are_exact_integers(x: NDArray[Any]) -> bool:
    as_floats = x * 1.0
    return bool((abs(as_floats) < 2**52).all() and (x == np.round(as_floats)).all())


def _by_adders(code: Code, x: NDArray[Any], row: int, hold: int, halve: bool) -> NDArray[Any]:
    """Run the layers of adders that a core has, on one block of samples at a time."""
    is_complex = np.iscomplexobj(x)
    layers, halvings = network(code, row, is_complex, hold)
    wire_type, result_type = _number_types(code, x, halve)
    out = np.empty((code.size, len(x)), result_type)
    memory = hold * (code.length - 1)  # the earlier samples on which a result depends
    width = max(2, *map(len, layers))
    step = max(_BLOCK // width, 1 << 12, 8 * memory)
    # Layers take turns in two buffers. Fresh arrays would cost more in page faults than the sums.
    buffers = np.empty((2, width, min(step + memory, len(x))), wire_type)
    for start in range(0, len(x), step):
        history = min(start, memory)
        block = x[start - history : start + step]
        wires, totals = buffers[:, :, : len(block)]
        wires[0] = block.real
        if is_complex:
            wires[1] = block.imag
        for layer in layers:
            for node, total in zip(layer, totals):
                _add_terms(node, wires, total)
            if halve and halvings:
                totals[: len(layer)] >>= 1
            wires, totals = totals, wires
        for col, result in enumerate(out[:, start : start + step]):
            result.real = wires[2 * col][history:]
            if np.iscomplexobj(out):
                result.imag = wires[2 * col + 1][history:]
    return out


def _number_types(code: Code, x: NDArray[Any], halve: bool) -> tuple[Any, Any]:
    """Return the type of the wires, which are real, and the type of the results."""
    wire_type: Any = np.int64 if halve else np.result_type(np.int64, x.real)
    result_type = wire_type
    if np.iscomplexobj(x) or code.q == 4:
        result_type = np.result_type(np.complex128, wire_type)
    largest_sum = code.length * 2 ** (8 * x.itemsize)
    if x.dtype.kind in "biu" and largest_sum < 2**31:
        wire_type = np.int32  # it is quicker
    return wire_type, result_type


def _add_terms(node: Node, wires: NDArray[Any], total: NDArray[Any]) -> None:
    """Write the sum of a node's terms into `total`, with no temporary array.

    The sum is zero until the earlier term begins, and that term alone until the later one does.
    """
    count = len(total)
    terms = sorted((term for term in node if term.delay < count), key=lambda term: term.delay)
    if not terms:
        total[:] = 0
        return
    early, late = terms[0], terms[-1]
    both_from = late.delay if len(terms) == 2 else count
    if early.delay:
        total[: early.delay] = 0
    if early.delay < both_from:
        alone = wires[early.wire, : both_from - early.delay]
        np.multiply(alone, early.sign, out=total[early.delay : both_from])
    if both_from == count:
        return

    a = wires[early.wire, both_from - early.delay : count - early.delay]
    b = wires[late.wire, : count - both_from]
    both = total[both_from:]
    if early.sign == late.sign:
        np.add(a, b, out=both)
        if early.sign < 0:
            np.negative(both, out=both)
    elif early.sign > 0:
        np.subtract(a, b, out=both)
    else:
        np.subtract(b, a, out=both)


def _by_matrices(code: Code, x: NDArray[Any], row: int, hold: int) -> NDArray[np.complex128]:
    """Multiply by each of the filter's matrices in turn. This serves any q."""
    roots = np.exp(2j * np.pi * np.arange(code.q) / code.q)
    branches = np.zeros((code.size, len(x)), complex)
    branches[row] = x
    for factor in filter_factors(code, hold):
        taps_by_delay = defaultdict(list)
        for tap in factor:
            taps_by_delay[tap.delay].append(tap)
        following = np.zeros_like(branches)
        for delay in sorted(taps_by_delay):
            sources, targets, _, phases = np.transpose(taps_by_delay[delay])
            matrix = np.zeros((code.size, code.size), complex)
            matrix[targets, sources] = roots[phases]
            # Most of the matrix is zero, so only its used rows and columns are multiplied.
            rows, cols = np.unique(targets), np.unique(sources)
            delayed = branches[cols, : max(len(x) - delay, 0)]
            following[rows, delay:] += matrix[np.ix_(rows, cols)] @ delayed
        branches = following
    return branches
