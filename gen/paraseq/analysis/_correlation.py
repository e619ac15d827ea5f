"""Aperiodic correlations, by FFT."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..support import InputError
from ._rounding import is_whole

# The FFT errs by about 2^-53 log2(L) of the energy, so below this, rounding gives the exact sums.
_MOST_EXACT_ENERGY = 2.0**44


def autocorrelation(x: ArrayLike) -> NDArray[Any]:
    """Return the aperiodic autocorrelation of `x`, along its last axis.

    For one sequence, this is `numpy.correlate(x, x, "full")`.

    Parameters
    ----------
    x
        Samples, such as those of `Code.samples`, and not phases. The last axis is time.

    Returns
    -------
    numpy.ndarray
        The sum over t of `x[t + shift] * conj(x[t])`, for the 2 L - 1 shifts from 1 - L to L - 1.
        Shift 0 is at index L - 1. Whole numbers give exact sums, and integers give `int64`, as
        long as the peak is below 2^44. Otherwise the sums are floating point.

    Examples
    --------
    The sidelobes of a Golay pair cancel:

    >>> import paraseq
    >>> pair = paraseq.golay(q=2, m=2).samples()[0]
    >>> paraseq.autocorrelation(pair)
    array([[-1,  0,  1,  4,  1,  0, -1],
           [ 1,  0, -1,  4, -1,  0,  1]])
    >>> paraseq.autocorrelation(pair).sum(axis=0)
    array([0, 0, 0, 8, 0, 0, 0])
    """
    given = _checked_samples(x)
    is_complex = given.dtype.kind == "c"
    samples = given.astype(np.complex128 if is_complex else np.float64)
    sums: NDArray[Any] = correlation(samples, samples)
    if not is_complex:
        sums = sums.real.copy()
    if not is_whole(samples) or abs(sums).max() >= _MOST_EXACT_ENERGY:
        return sums
    if given.dtype.kind in "iu":
        return np.round(sums).astype(np.int64)
    return np.asarray(np.round(sums) + 0)  # adding 0 turns -0.0 into 0.0


def correlation(a: NDArray[Any], b: NDArray[Any]) -> NDArray[np.complex128]:
    """Return the sum over t of a[t + shift] conj(b[t]), for each shift from 1 - L to L - 1.

    Time is the last axis, and has the same length L in both.
    """
    length = a.shape[-1]
    points = 2 << (length - 1).bit_length()  # enough that no shift wraps around
    spectrum = np.fft.fft(a, points)
    other = spectrum if b is a else np.fft.fft(b, points)
    spectrum *= other.conj()
    return np.roll(np.fft.ifft(spectrum), length - 1, axis=-1)[..., : 2 * length - 1]


def _checked_samples(x: ArrayLike) -> NDArray[Any]:
    try:
        array = np.asarray(x)
    except ValueError:
        raise InputError("the sequences differ in length; pad them with zeros", "x") from None
    if array.dtype.kind not in "iufc":
        raise InputError(
            f"got values of type {array.dtype}; give numbers, such as code.samples()", "x"
        )
    if array.ndim == 0 or array.size == 0:
        raise InputError(f"got shape {array.shape}; give one sample or more on the last axis", "x")
    if not np.isfinite(array).all():
        raise InputError("some samples are NaN or infinite; replace them with zeros", "x")
    return array
