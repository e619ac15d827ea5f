"""Figures of merit of one sequence."""

import functools
import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..support import InputError, checked_q

MAX_MEASURED = 1 << 24
_OVERSAMPLING = 4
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


def correlation(a: NDArray[Any], b: NDArray[Any]) -> NDArray[np.complex128]:
    """The sum over t of a[t + shift] conj(b[t]), for each shift from 1 - L to L - 1."""
    length, points = len(a), 2 << (len(a) - 1).bit_length()
    spectrum = np.fft.fft(a, points)
    spectrum *= (spectrum if b is a else np.fft.fft(b, points)).conj()
    return np.roll(np.fft.ifft(spectrum), length - 1)[: 2 * length - 1]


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
    length = len(samples)
    points = _OVERSAMPLING << (length - 1).bit_length()
    # Centred on zero frequency, the envelope is smooth enough for a short interpolator.
    envelope = np.fft.fft(np.roll(np.pad(samples, (0, points - length)), -(length // 2)))
    where, power = np.arange(points), abs(envelope) ** 2
    coarse = 1
    for fine in (8, 512):
        # The power falls from its peak no faster than cos^2 (Bernstein's inequality), so only
        # grid points that are nearly the highest can lie next to it.
        near = np.cos(np.pi / (2 * _OVERSAMPLING * coarse)) ** 2 - 1e-6
        where = where[power >= near * power.max()]
        power = _peaks_near(envelope, where, fine)
        coarse = fine
    return float(power.max() / np.vdot(samples, samples).real)


def _peaks_near(envelope: NDArray[Any], where: NDArray[Any], steps: int) -> NDArray[Any]:
    """The highest power within half a sample of each of `where`, on a grid of 1 / steps."""
    kernel, peaks = _interpolator(steps), []
    for part in np.array_split(where, len(where) // 2048 + 1):
        taps = envelope.take(part[:, None] + _TAPS, mode="wrap")
        peaks.append(((taps.real @ kernel) ** 2 + (taps.imag @ kernel) ** 2).max(axis=1))
    return np.concatenate(peaks)


@functools.cache
def _interpolator(steps: int) -> NDArray[Any]:
    distance = _TAPS[:, None] - np.linspace(-0.5, 0.5, steps + 1)
    kaiser = np.i0(23 * np.sqrt(1 - (distance / 10.5) ** 2)) / np.i0(23)
    return np.asarray(np.sinc(distance) * kaiser)
