"""Where a waveform lies in a capture."""

from typing import Any

import numpy as np
from numpy.typing import NDArray


class Locator:
    """Normalised correlation with one capture, whose blocks are transformed once."""

    def __init__(self, samples: NDArray[Any], length: int, any_offset: bool) -> None:
        self._length, self._any_offset = length, any_offset
        self._margin = length // 2  # a waveform that is cut off at either end is still found
        centred = samples - samples.mean() if any_offset else samples
        padded = np.pad(centred / (abs(centred).max() or 1), self._margin)
        self._count = max(len(padded) - length + 1, 1)
        self._points = 1 << min(max(4 * length, 1 << 13), len(padded) + length).bit_length()
        self._step = self._points - length + 1
        padded = np.pad(padded, (0, -self._count % self._step + self._points))
        blocks = np.lib.stride_tricks.sliding_window_view(padded, self._points)[:: self._step]
        self._spectra = np.fft.fft(blocks[: -(-self._count // self._step)])

        def window_sums(values: NDArray[Any]) -> NDArray[Any]:
            sums = np.concatenate([[0], np.cumsum(values)])
            return np.asarray(sums[length:][: self._count] - sums[: self._count])

        energy = window_sums(abs(padded) ** 2)
        floor = 1e-11 * energy.max() + 1e-300
        if any_offset:
            energy -= abs(window_sums(padded)) ** 2 / length
        self._scale = np.maximum(energy, floor) ** -0.5

    def starts(self, waveform: NDArray[Any], count: int, positive: bool = False) -> list[int]:
        """The best few, best first. With `positive`, a phase rotation counts against a match."""
        taps = waveform - waveform.mean() if self._any_offset else waveform
        sums = np.fft.ifft(self._spectra * np.fft.fft(taps, self._points).conj())
        sums = sums[:, : self._step].ravel()[: self._count]
        scores = (sums.real if positive else abs(sums)) * self._scale
        scores = np.round(scores / (scores.max() or 1), 9)  # so that the earliest of equals wins
        found = []
        for _ in range(min(count, len(scores))):
            found.append(best := int(scores.argmax()))
            scores[best] = -np.inf
        return [start - self._margin for start in found]


def window_at(samples: NDArray[Any], start: int, length: int) -> NDArray[np.complex128]:
    """The samples from `start` on, with NaN for those that lie outside."""
    out = np.full(length, np.nan, complex)
    low, high = max(start, 0), min(start + length, len(samples))
    out[low - start : high - start] = samples[low:high]
    return out
