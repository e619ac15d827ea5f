"""Figures of merit of one sequence."""

import functools
import math
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike, NDArray

from ..support import InputError, checked_q
from ._correlation import correlation
from ._fft import shifted_fft

MAX_MEASURED = 1 << 24
_OVERSAMPLING = 4
_BLOCK = 1 << 20  # points of the envelope at a time
_MARGIN = 10  # the points that the interpolator reads on each side
_TAPS = np.arange(-_MARGIN, _MARGIN + 1)
_KAISER_BETA = 23


def samples_of(sequence: ArrayLike, q: int | None) -> NDArray[np.complex128]:
    """Return one sequence as complex samples: from phases if q is given, and otherwise as it is."""
    array = np.asarray(sequence)
    if array.ndim != 1 or not 0 < array.size <= MAX_MEASURED:
        raise InputError(
            f"got shape {array.shape}; give one sequence, of 1 to {MAX_MEASURED:,} samples",
            "sequence",
        )
    if q is None:
        if array.dtype.kind not in "iufc":
            raise InputError(f"got values of type {array.dtype}; give numbers", "sequence")
        if not array.any() or not np.isfinite(array).all():
            raise InputError("the samples must be finite and not all zero", "sequence")
        return array.astype(np.complex128)
    q = checked_q(q)
    fix = f"give phases 0 to {q - 1}, or samples and q=None"
    if array.dtype.kind not in "iu":
        raise InputError(f"got values of type {array.dtype}; {fix}", "sequence")
    if array.min() < 0 or array.max() >= q:
        raise InputError(f"the values run from {array.min()} to {array.max()}; {fix}", "sequence")
    return np.asarray(np.exp(2j * np.pi * np.arange(q) / q)[array])


def peak_sidelobe(sequence: ArrayLike, q: int | None) -> float:
    """Return the largest magnitude of the aperiodic autocorrelation at a nonzero shift.

    Parameters
    ----------
    sequence
        Phases from 0 to q - 1, or samples if `q` is None.
    q
        The number of phases, or None.

    Examples
    --------
    >>> import paraseq
    >>> barker_7 = [0, 0, 0, 1, 1, 0, 1]
    >>> round(paraseq.peak_sidelobe(barker_7, q=2), 6)
    1.0
    """
    return float(_autocorrelation(sequence, q)[1:].max(initial=0))


def merit_factor(sequence: ArrayLike, q: int | None) -> float:
    """Return the energy of the autocorrelation's peak over that of its sidelobes on both sides.

    Parameters
    ----------
    sequence
        Phases from 0 to q - 1, or samples if `q` is None.
    q
        The number of phases, or None.

    Examples
    --------
    >>> import paraseq
    >>> barker_5 = [1, 1, 1, -1, 1]
    >>> round(paraseq.merit_factor(barker_5, q=None), 6)
    6.25
    """
    energy = _autocorrelation(sequence, q) ** 2
    sidelobes = 2 * energy[1:].sum()
    return float(energy[0] / sidelobes) if sidelobes else math.inf


def _autocorrelation(sequence: ArrayLike, q: int | None) -> NDArray[Any]:
    """Return the magnitudes at the shifts from 0 to L - 1."""
    samples = samples_of(sequence, q)
    return abs(correlation(samples, samples)[len(samples) - 1 :])


def pmepr(sequence: ArrayLike, q: int | None) -> float:
    """Return the peak-to-mean envelope power ratio of the OFDM symbol with these subcarriers.

    It is the peak over continuous time, to a relative error below 10^-6.

    Parameters
    ----------
    sequence
        Phases from 0 to q - 1, or samples if `q` is None.
    q
        The number of phases, or None.

    Examples
    --------
    >>> import paraseq
    >>> round(paraseq.pmepr([0] * 8, q=2), 4)
    8.0
    >>> round(paraseq.pmepr(paraseq.golay(q=2, m=3).member(0, 0), q=2), 4)
    2.0
    """
    samples = samples_of(sequence, q)
    samples /= abs(samples).max()  # so that single precision has the range for the envelope
    energy = np.vdot(samples, samples).real
    is_real = bool(abs(samples.imag).max() < 1e-15)
    windows = sliding_window_view(_envelope(samples, is_real), len(_TAPS))
    if is_real:  # the envelope's halves then mirror each other
        windows = windows[: len(windows) // 2 + 1]
    return float(_peak_power(windows) / energy)


def _peak_power(windows: NDArray[np.complex64]) -> float:
    """Return the envelope's peak power, given a window of taps around each of its points.

    It interpolates 8 times and then 512 times, each time only where the peak can still be.
    """
    blocks = [windows[start : start + _BLOCK] for start in range(0, len(windows), _BLOCK)]
    highest = max(_power(block[:, _MARGIN]).max() for block in blocks)
    peak = 0.0
    for block in blocks:
        taps = block[_may_be_nearest(_power(block[:, _MARGIN]), highest, steps=1)]
        power = _power(_interpolator(8).astype(taps.dtype) @ taps.T).max(axis=0)
        highest = max(highest, power.max(initial=0))
        taps = taps[_may_be_nearest(power, highest, steps=8)]
        for part in np.array_split(taps, len(taps) // 2048 + 1):
            peak = max(peak, _power(_interpolator(512) @ part.T).max(initial=0))
    return peak


def _may_be_nearest(power: NDArray[Any], highest: float, steps: int) -> NDArray[np.bool_]:
    """Return which points of a grid, with `steps` to a sample, can lie next to the peak.

    The power falls from the peak no faster than cos^2 (Bernstein's inequality).
    """
    least_fraction = np.cos(np.pi / (2 * _OVERSAMPLING * steps)) ** 2 - 1e-5
    return np.asarray(power >= highest * least_fraction)


def _envelope(samples: NDArray[np.complex128], is_real: bool) -> NDArray[np.complex64]:
    """Return one period of the envelope, oversampled, with `_MARGIN` more points at either end."""
    length = len(samples)
    half = length // 2
    points = 1 << (length - 1).bit_length()
    envelope = np.empty(_OVERSAMPLING * points + 2 * _MARGIN, np.complex64)
    period = envelope[_MARGIN:-_MARGIN]

    # FFT number k gives every point whose index is k, mod the oversampling.
    transforms = _OVERSAMPLING // 2 + 1 if is_real else _OVERSAMPLING
    work = np.empty(points, complex)
    for k in range(transforms):
        offset = k / _OVERSAMPLING
        # Centred on zero frequency, the envelope is smooth enough for a short interpolator.
        work[: length - half] = samples[half:]
        work[length - half :] = 0
        np.multiply(samples[:half], np.exp(2j * np.pi * offset), out=work[points - half :])
        spectrum = shifted_fft(work, offset)
        period.reshape(*spectrum.shape, _OVERSAMPLING)[..., k] = spectrum
    # For real samples, the other points are mirror images of those.
    for k in range(transforms, _OVERSAMPLING):
        period[k::_OVERSAMPLING] = period[_OVERSAMPLING - k :: _OVERSAMPLING][::-1].conj()

    envelope[:_MARGIN] = period[np.arange(-_MARGIN, 0) % len(period)]
    envelope[-_MARGIN:] = period[np.arange(_MARGIN) % len(period)]
    return envelope


def _power(values: NDArray[Any]) -> NDArray[Any]:
    return np.asarray(values.real**2 + values.imag**2)


@functools.cache
def _interpolator(steps: int) -> NDArray[Any]:
    """Return windowed sincs for the values within half a sample of the centre, 1 / steps apart."""
    distance = _TAPS - np.linspace(-0.5, 0.5, steps + 1)[:, None]
    ellipse = np.sqrt(1 - (distance / (_MARGIN + 0.5)) ** 2)
    kaiser = np.i0(_KAISER_BETA * ellipse) / np.i0(_KAISER_BETA)
    return np.asarray(np.sinc(distance) * kaiser)
