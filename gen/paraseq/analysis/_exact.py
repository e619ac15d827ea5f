"""The exact decision of complementarity. It shares no code with the constructions.

A correlation of phases in Z_q is an algebraic integer. The product of its conjugates (w -> w^k,
k coprime to q) is an ordinary integer, so unless it is zero, some conjugate has modulus 1 or
more. Floating point that errs by less than 1/2 therefore tells zero from nonzero exactly.

The FFT errs by about 2^-53 log2(L) of the energy N L, in the root mean square over frequency.
Within the limit of 2^26 samples that is below 10^-6.
"""

import itertools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..support import InputError, checked_q, conjugate_roots
from ._fft import shifted_fft

MAX_CHECKED = 1 << 26
_BLOCK = 1 << 14  # frequencies at a time


def is_complementary_set(phases: ArrayLike, q: int) -> bool:
    """Return whether the members' autocorrelations sum to zero at every nonzero shift.

    The decision is exact: there is no tolerance.

    Parameters
    ----------
    phases
        Integers from 0 to q - 1, as `phases[member][t]`. With more axes the members are arrays,
        and a shift is a vector.
    q
        The number of phases.

    Examples
    --------
    >>> import paraseq
    >>> paraseq.is_complementary_set([[0, 0, 0, 1], [0, 0, 1, 0]], q=2)
    True
    >>> paraseq.is_complementary_set([[0, 0, 0, 1], [0, 0, 1, 1]], q=2)
    False
    """
    return _orthogonal(checked_phases(phases, q, "[member][t]...")[np.newaxis], q)


def is_complete_code(phases: ArrayLike, q: int) -> bool:
    """Return whether these are N complementary sets of N, orthogonal to each other at every shift.

    The decision is exact: there is no tolerance.

    Parameters
    ----------
    phases
        Integers from 0 to q - 1, as `phases[row][col][t]`. With more axes the members are arrays.
    q
        The number of phases.

    Examples
    --------
    >>> import paraseq
    >>> phases = paraseq.golay(q=2, m=3).table()
    >>> paraseq.is_complete_code(phases, q=2)
    True
    >>> paraseq.is_complete_code([phases[0], phases[0]], q=2)
    False
    """
    array = checked_phases(phases, q, "[row][col][t]...")
    return array.shape[0] == array.shape[1] and _orthogonal(array, q)


def checked_phases(phases: ArrayLike, q: int, axes: str) -> NDArray[Any]:
    """Return `phases` as an array of integers in Z_q.

    `axes` names the axes, as "[member][t]" does. If it ends in "...", there may be more.
    """
    q = checked_q(q)
    try:
        array = np.asarray(phases)
    except ValueError:
        raise InputError("the sequences differ in length; give them one length", "phases") from None
    named_axes = axes.count("[")
    axes_fit = array.ndim >= named_axes if axes.endswith("...") else array.ndim == named_axes
    if not axes_fit or array.size == 0 or array.dtype.kind not in "iu":
        raise InputError(
            f"got {array.dtype} of shape {array.shape}; give integers indexed {axes}", "phases"
        )
    inner_axes = array.shape[named_axes - 1 : -1]
    size = array.size // math.prod(inner_axes) * math.prod(_padded(inner_axes))
    if size > MAX_CHECKED:
        raise InputError(
            f"{size:,} samples are past the limit of {MAX_CHECKED:,}; give fewer or shorter ones",
            "phases",
        )
    if array.min() < 0 or array.max() >= q:
        raise InputError(
            f"the values run from {array.min()} to {array.max()}; give phases 0 to {q - 1}",
            "phases",
        )
    return array


def _padded(lengths: Sequence[int]) -> list[int]:
    """Return the lengths at which no shift wraps around. A member's last axis needs no padding."""
    return [2 * length - 1 for length in lengths]


def _orthogonal(phases: NDArray[Any], q: int) -> bool:
    """Return whether M(z) M^H(1/z) = N L I for the polynomial matrix with these phases."""
    for roots in conjugate_roots(q):
        # The even and the odd bins of an FFT of twice the length, in which no shift wraps around.
        even = _mean_squared_error(_spectra(phases, roots, offset=0), energy=phases[0].size)
        odd = _mean_squared_error(_spectra(phases, roots, offset=0.5), energy=phases[0].size)
        # By Parseval, the mean over all bins is the sum over all shifts. It is 0, or else 1 or more
        # for some conjugate.
        if ((even + odd) / 2).max() >= 0.25:
            return False
    return True


def _spectra(phases: NDArray[Any], roots: NDArray[Any], offset: float) -> NDArray[np.complex128]:
    """Return each member's spectrum as [row, col, bin], with the bins in no particular order."""
    rows, cols, *inner_axes, length = phases.shape
    points = 1 << (length - 1).bit_length()
    spectra = np.zeros((rows, cols, *_padded(inner_axes), points), complex)
    unpadded = tuple(slice(size) for size in phases.shape[2:])
    for member in np.ndindex(rows, cols):
        spectra[member][unpadded] = roots[phases[member]]
    for axis in range(2, phases.ndim - 1):
        np.fft.fft(spectra, axis=axis, out=spectra)
    shifted_fft(spectra, offset)  # in place
    return spectra.reshape(rows, cols, -1)


def _mean_squared_error(spectra: NDArray[Any], energy: int) -> NDArray[np.float64]:
    """Return the mean over the bins of |M M^H - energy I|^2, for each pair of rows."""
    rows, _, bins = spectra.shape
    error = np.zeros((rows, rows))
    for start, row in itertools.product(range(0, bins, _BLOCK), range(rows)):
        block = spectra[row:, :, start : start + _BLOCK]
        gram = np.einsum("ct,rct->rt", block[0].conj(), block)
        gram[0] -= energy
        error[row, row:] += (gram.real**2 + gram.imag**2).sum(axis=1)
    return np.asarray(error / bins)
