"""The exact decision of complementarity. It shares no code with the constructions.

A correlation of phases in Z_q is an algebraic integer. The product of its conjugates (w -> w^k,
k coprime to q) is an ordinary integer, so unless it is zero, some conjugate has modulus 1 or
more. Floating point that errs by less than 1/2 therefore tells zero from nonzero exactly.

The FFT errs by about 2^-53 log2(L) of the energy N L, in the root mean square over frequency.
Within the limit of 2^26 samples that is below 10^-6.
"""

import itertools
import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..support import InputError, checked_q, conjugate_roots
from ._fft import shifted_fft

MAX_CHECKED = 1 << 26
_BLOCK = 1 << 14  # frequencies at a time


def is_complementary_set(phases: ArrayLike, q: int) -> bool:
    """Whether the autocorrelations of `phases[member][t]` sum to zero at every nonzero shift.

    With more axes the members are arrays, and a shift is a vector: a complementary array set.
    """
    return _orthogonal(checked_phases(phases, q, "[member][t]...")[np.newaxis], q)


def is_complete_code(phases: ArrayLike, q: int) -> bool:
    """Whether `phases[row][col][t]` is N complementary sets of N, orthogonal at every shift.

    With more axes the members are arrays: complete complementary arrays.
    """
    array = checked_phases(phases, q, "[row][col][t]...")
    return array.shape[0] == array.shape[1] and _orthogonal(array, q)


def checked_phases(phases: ArrayLike, q: int, axes: str) -> NDArray[Any]:
    q = checked_q(q)
    try:
        array = np.asarray(phases)
    except ValueError:
        raise InputError("the sequences differ in length", "phases") from None
    extra = array.ndim - axes.count("[")
    if extra < 0 or (extra and "..." not in axes) or not array.size or array.dtype.kind not in "iu":
        raise InputError(
            f"got {array.dtype} of shape {array.shape}; give integers indexed {axes}", "phases"
        )
    # All axes of an array but its last are padded, so that no shift wraps around.
    lead = array.shape[axes.count("[") - 1 : -1]
    if (size := array.size // math.prod(lead) * math.prod(2 * n - 1 for n in lead)) > MAX_CHECKED:
        raise InputError(f"{size:,} samples are past the limit of {MAX_CHECKED:,}", "phases")
    if array.min() < 0 or array.max() >= q:
        raise InputError(
            f"the values run from {array.min()} to {array.max()}; give phases 0 to {q - 1}",
            "phases",
        )
    return array


def _orthogonal(phases: NDArray[Any], q: int) -> bool:
    """Whether M(z) M^H(1/z) = N L I for the polynomial matrix with these phases."""
    rows, cols, *lead, length = phases.shape
    points = 1 << (length - 1).bit_length()
    shape = [*(2 * n - 1 for n in lead), points]
    for roots in conjugate_roots(q):
        # The even and odd bins of an FFT of twice the length, which no shift wraps around.
        error = np.zeros((rows, rows))
        for offset in (0, 0.5):
            spectra = np.zeros((rows, cols, *shape), complex)
            for index in np.ndindex(rows, cols):
                spectra[index][tuple(map(slice, (*lead, length)))] = roots[phases[index]]
            for axis in range(2, phases.ndim - 1):
                np.fft.fft(spectra, axis=axis, out=spectra)
            shifted_fft(spectra, offset)  # in place, and the order of the bins does not matter
            spectra = spectra.reshape(rows, cols, -1)
            for start, row in itertools.product(range(0, spectra.shape[2], _BLOCK), range(rows)):
                block = spectra[row:, :, start : start + _BLOCK]
                gram = np.einsum("ct,rct->rt", block[0].conj(), block)
                gram[0] -= phases[0].size
                error[row, row:] += (gram.real**2 + gram.imag**2).sum(axis=1)
            del spectra, block
        # By Parseval, each entry is the squared error summed over all shifts.
        if error.max() / (2 * math.prod(shape)) >= 0.25:
            return False
    return True
