"""A frame's frequency offset, in cycles a chip, and what it costs the impulse response."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._preamble import Preamble

_OVERSAMPLING = 8  # of the spectrum, so that a parabola fits its peak


def frequency_offsets(preamble: Preamble, chips: NDArray[Any]) -> NDArray[np.float64]:
    """The offset of each frame, given its K L received chips as [frame, chip].

    Dividing out what was sent leaves a tone, whose frequency is the peak of its spectrum. The
    search ends at 1 / L, since a member that turns by a whole cycle is never detected.
    """
    tones = chips * preamble.chips.conj()
    if not np.iscomplexobj(tones):
        return np.zeros(len(chips))  # a real spectrum is symmetric, and has no sign to measure

    length = preamble.code.length
    decimation = max(d for d in range(1, max(length // 4, 1) + 1) if length % d == 0)
    tones = tones.reshape(len(chips), -1, decimation).sum(axis=2)
    size = 1 << (_OVERSAMPLING * tones.shape[1] - 1).bit_length()
    spectra = abs(np.fft.fft(tones, size))
    frequencies = np.fft.fftfreq(size, decimation)
    peaks = np.argmax(spectra * (abs(frequencies) <= 1 / length), axis=1)

    frames = np.arange(len(chips))
    below, top, above = (spectra[frames, (peaks + step) % size] for step in (-1, 0, 1))
    curvature = 2 * top - below - above
    is_a_peak = (top >= below) & (top >= above) & (curvature > 0)
    vertex = np.divide(above - below, 2 * curvature, out=np.zeros(len(chips)), where=is_a_peak)
    # Rounding removes the FFT's own error, so that no offset reads as 0.
    offsets = np.round(frequencies[peaks] + vertex / (size * decimation), 12)
    return np.asarray(offsets + 0.0)


def frequency_loss(preamble: Preamble, frequencies: ArrayLike) -> NDArray[np.float64]:
    """The decibels that each offset takes from the peak of the impulse response."""
    f, length = np.asarray(frequencies, dtype=float), preamble.code.length
    within_a_member = abs(np.sinc(f * length) / np.sinc(f))
    phasors = sum(np.exp(2j * np.pi * f * length * k) for k in preamble.summed)
    across_members = np.abs(phasors) / len(preamble.summed)
    return np.asarray(-20 * np.log10(np.maximum(within_a_member * across_members, 1e-15)))


def one_decibel_offset(preamble: Preamble) -> float | None:
    """The smallest offset that costs 1 dB. A sum of one chip loses nothing, and has none."""
    places = list(preamble.summed)
    chips = (places[-1] - places[0] + 1) * preamble.code.length
    if chips == 1:
        return None
    # The loss rises steadily until the first and the last chip are half a cycle apart.
    low, high = 0.0, 0.5 / chips
    while frequency_loss(preamble, high) < 1:
        low, high = high, 1.25 * high
    for _ in range(16):
        middle = (low + high) / 2
        if frequency_loss(preamble, middle) < 1:
            low = middle
        else:
            high = middle
    return high
