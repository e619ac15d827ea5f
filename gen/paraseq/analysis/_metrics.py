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
_TAPS = np.arange(-10, 11)


def samples_of(sequence: ArrayLike, q: int | None) -> NDArray[np.complex128]:
    """One sequence as complex samples: from phases if q is given, and otherwise as it is."""
    array = np.asarray(sequence)
    if array.ndim != 1 or not 0 < array.size <= MAX_MEASURED:
        raise InputError(f"got shape {array.shape}; give 1 to {MAX_MEASURED:,} samples", "sequence")
    if array.dtype.kind not in ("iufc" if q is None else "iu"):
        wanted = "numbers" if q is None else "integer phases, or leave out q"
        raise InputError(f"got values of type {array.dtype}; give {wanted}", "sequence")
    if q is None:
        if not array.any() or not np.isfinite(array).all():
            raise InputError("the samples must be finite and not all zero", "sequence")
        return array.astype(np.complex128)
    q = checked_q(q)
    if array.min() < 0 or array.max() >= q:
        raise InputError(f"give phases 0 to {q - 1}, or samples and q=None", "sequence")
    return np.asarray(np.exp(2j * np.pi * np.arange(q) / q)[array])


def peak_sidelobe(sequence: ArrayLike, q: int | None) -> float:
    """The largest modulus of the aperiodic autocorrelation at a nonzero shift."""
    return float(_autocorrelation(sequence, q)[1:].max(initial=0))


def merit_factor(sequence: ArrayLike, q: int | None) -> float:
    """The energy of the autocorrelation's peak over that of its sidelobes on both sides."""
    energy = _autocorrelation(sequence, q) ** 2
    sidelobes = 2 * energy[1:].sum()
    return float(energy[0] / sidelobes) if sidelobes else math.inf


def _autocorrelation(sequence: ArrayLike, q: int | None) -> NDArray[Any]:
    samples = samples_of(sequence, q)
    return abs(correlation(samples, samples)[len(samples) - 1 :])


def pmepr(sequence: ArrayLike, q: int | None) -> float:
    """The peak-to-mean envelope power ratio of the OFDM symbol with these subcarriers.

    `sequence` holds phases in Z_q, or complex samples if q is None. The result is the peak over
    continuous time, to a relative error below 10^-6.
    """
    samples = samples_of(sequence, q)
    samples /= abs(samples).max()  # so that single precision has the range for the envelope
    energy, margin = np.vdot(samples, samples).real, int(_TAPS.max())
    real = bool(abs(samples.imag).max() < 1e-15)  # the envelope's halves then mirror each other
    envelope = _envelope(samples, margin, real)
    windows = sliding_window_view(envelope, len(_TAPS))
    centres = envelope[margin:-margin]
    centres = centres[: len(centres) // 2 + 1] if real else centres
    windows, starts = windows[: len(centres)], range(0, len(centres), _BLOCK)
    highest, peak = max(_power(centres[k : k + _BLOCK]).max() for k in starts), 0.0
    for start in starts:
        block = slice(start, start + _BLOCK)
        taps = windows[block][_may_be_nearest(_power(centres[block]), highest, 1)]
        power = _power(_interpolator(8).astype(taps.dtype) @ taps.T).max(axis=0)
        highest = max(highest, power.max(initial=0))
        taps = taps[_may_be_nearest(power, highest, 8)]
        for part in np.array_split(taps, len(taps) // 2048 + 1):
            peak = max(peak, _power(_interpolator(512) @ part.T).max(initial=0))
    return float(peak / energy)


def _may_be_nearest(power: NDArray[Any], highest: float, steps: int) -> NDArray[np.bool_]:
    """Which points of a grid with `steps` to a sample can lie next to the peak.

    The power falls from there no faster than cos^2 (Bernstein's inequality).
    """
    return np.asarray(power >= highest * (np.cos(np.pi / (2 * _OVERSAMPLING * steps)) ** 2 - 1e-5))


def _envelope(samples: NDArray[np.complex128], margin: int, real: bool) -> NDArray[np.complex64]:
    """One period, oversampled, with `margin` more points at either end."""
    length, points = len(samples), 1 << (len(samples) - 1).bit_length()
    envelope = np.empty(_OVERSAMPLING * points + 2 * margin, np.complex64)
    period, work, half = envelope[margin:-margin], np.empty(points, complex), length // 2
    for k in range(_OVERSAMPLING // 2 + 1 if real else _OVERSAMPLING):
        # Centred on zero frequency, the envelope is smooth enough for a short interpolator.
        offset = k / _OVERSAMPLING
        work[: length - half], work[length - half :] = samples[half:], 0
        np.multiply(samples[:half], np.exp(2j * np.pi * offset), out=work[points - half :])
        spectrum = shifted_fft(work, offset)
        period.reshape(*spectrum.shape, _OVERSAMPLING)[..., k] = spectrum
    for k in range(_OVERSAMPLING // 2 + 1, _OVERSAMPLING) if real else ():
        period[k::_OVERSAMPLING] = period[_OVERSAMPLING - k :: _OVERSAMPLING][::-1].conj()
    envelope[:margin] = period[np.arange(-margin, 0) % len(period)]
    envelope[-margin:] = period[np.arange(margin) % len(period)]
    return envelope


def _power(values: NDArray[Any]) -> NDArray[Any]:
    return np.asarray(values.real**2 + values.imag**2)


@functools.cache
def _interpolator(steps: int) -> NDArray[Any]:
    """Its rows give the values within half a sample of the taps' centre, 1 / steps apart."""
    distance = _TAPS - np.linspace(-0.5, 0.5, steps + 1)[:, None]
    kaiser = np.i0(23 * np.sqrt(1 - (distance / 10.5) ** 2)) / np.i0(23)
    return np.asarray(np.sinc(distance) * kaiser)
