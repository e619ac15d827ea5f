"""The exact decision of complementarity. It shares no code with the constructions.

A correlation of phases in Z_q is an algebraic integer. The product of its conjugates (w -> w^k,
k coprime to q) is an ordinary integer, so unless it is zero, some conjugate has modulus 1 or
more. Floating point that errs by less than 1/2 therefore tells zero from nonzero exactly.

The FFT errs by about 2^-53 log2(L) of the energy N L, in the root mean square over frequency.
Within the limit of 2^26 samples that is below 10^-6.
"""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import MAX_Q, InputError, integer

MAX_CHECKED = 1 << 26


def conjugate_roots(q: int) -> Iterator[NDArray[np.complex128]]:
    """The powers of each primitive q-th root of unity, one of each complex conjugate pair."""
    for k in range(1, q // 2 + 1):
        if math.gcd(k, q) == 1:
            yield np.exp(2j * np.pi * (k * np.arange(q) % q) / q)


def is_complementary_set(phases: ArrayLike, q: int) -> bool:
    """Whether the autocorrelations of `phases[member][t]` sum to zero at every nonzero shift."""
    return _orthogonal(_checked(phases, q, "[member][t]")[np.newaxis], q)


def is_complete_code(phases: ArrayLike, q: int) -> bool:
    """Whether `phases[row][col][t]` is N complementary sets of N, orthogonal at every shift."""
    array = _checked(phases, q, "[row][col][t]")
    return array.shape[0] == array.shape[1] and _orthogonal(array, q)


def _checked(phases: ArrayLike, q: int, axes: str) -> NDArray[Any]:
    q = integer(q, "q", 2, MAX_Q)
    try:
        array = np.asarray(phases)
    except ValueError:
        raise InputError("the sequences differ in length", "phases") from None
    if array.ndim != axes.count("[") or not array.size or array.dtype.kind not in "iu":
        raise InputError(
            f"got {array.dtype} of shape {array.shape}; give integers indexed {axes}", "phases"
        )
    if array.size > MAX_CHECKED:
        raise InputError(f"{array.size:,} samples are past the limit of {MAX_CHECKED:,}", "phases")
    if array.min() < 0 or array.max() >= q:
        raise InputError(
            f"the values run from {array.min()} to {array.max()}; give phases 0 to {q - 1}",
            "phases",
        )
    return array


def _orthogonal(phases: NDArray[Any], q: int) -> bool:
    """Whether M(z) M^H(1/z) = N L I for the polynomial matrix with these phases."""
    rows, cols, length = phases.shape
    points = 1 << (length - 1).bit_length()
    for roots in conjugate_roots(q):
        # The even and odd bins of an FFT of twice the length, which no shift wraps around.
        error = np.zeros((rows, rows))
        for twist in (1, np.exp(-1j * np.pi * np.arange(length) / points)):
            spectra = np.fft.fft(roots[phases] * twist, points)
            for row in range(rows):
                gram = np.einsum("ct,rct->rt", spectra[row].conj(), spectra[row:])
                gram[0] -= cols * length
                error[row, row:] += (gram.real**2 + gram.imag**2).mean(axis=1) / 2
        # By Parseval, each entry is the squared error summed over all shifts.
        if error.max() >= 0.25:
            return False
    return True
