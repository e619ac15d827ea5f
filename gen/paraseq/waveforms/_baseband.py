"""A capture at baseband, from which samples can be taken at any time."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

_BLOCK = 1 << 20  # samples at a time
_SINC_REACH = 8  # samples on each side of an interpolated one
_SINC_STEPS = 256  # a sample


class Baseband:
    """The capture less its mean, mixed down, and averaged over half a chip.

    Each chip is then described by two samples, or by one if the capture has no more.
    """

    def __init__(self, samples: NDArray[Any], rate: float, carrier: float = 0) -> None:
        """`rate` is in samples a chip, and `carrier` in cycles a sample."""
        self.rate, self.carrier, self.count = rate, carrier, len(samples)
        self.mean = complex(samples.mean(dtype=complex))
        self.scale = max(float(abs(part - self.mean).max()) for part in _parts(samples)) or 1
        self.was_real = samples.dtype.kind != "c" or not samples.imag.any()
        self.is_real = self.was_real and not carrier
        self._width = max(math.floor(rate / 2 + 0.5), 1)
        second = rate - self._width if rate == int(rate) else rate / 2
        self.offsets = np.array([0, second] if rate > 1 else [0])  # from a chip's start
        self._averaged = np.empty(self.count, np.complex64)
        for first in range(0, self.count, _BLOCK):
            part = samples[first : first + _BLOCK + self._width - 1]
            self._averaged[first : first + _BLOCK] = self._mixed_and_averaged(part, first)[:_BLOCK]

    def chip_means(self, starts: NDArray[Any]) -> NDArray[np.complex64]:
        """The mean of the chip that starts at each of these, to the nearest sample."""
        halves = [self._at_whole(np.rint(starts + offset)) for offset in self.offsets]
        return np.asarray(sum(halves) / len(halves))

    def every_chip_mean(self, step: int) -> NDArray[np.complex64]:
        """`chip_means` at every `step`th sample."""
        if self.rate < 2:
            return self._averaged
        means = self._averaged[::step].copy()
        later = self._averaged[round(self.offsets[1]) :: step]
        means[: len(later)] += later
        return means

    def at(self, places: NDArray[np.float64]) -> NDArray[np.complex64]:
        """The samples at these places, which need not be whole numbers; zero outside."""
        if abs(places - np.rint(places)).max() < 1e-6:
            return self._at_whole(np.rint(places))
        below, step = np.divmod(np.rint(places * _SINC_STEPS).astype(np.int64), _SINC_STEPS)
        out = np.zeros(places.shape, np.complex64)
        for k in range(1 - _SINC_REACH, _SINC_REACH + 1):
            distance = k - np.arange(_SINC_STEPS) / _SINC_STEPS
            weights = np.sinc(distance) * np.sinc(distance / _SINC_REACH)  # Lanczos's kernel
            out += weights.astype(np.float32)[step] * self._at_whole(below + k)
        return out

    def holds(self, places: NDArray[np.float64]) -> NDArray[np.bool_]:
        return np.asarray((places > -1) & (places + self._width < self.count + 1))

    def _at_whole(self, places: NDArray[Any]) -> NDArray[np.complex64]:
        places = places.astype(np.int64, copy=False)
        values = self._averaged.take(places, mode="clip")
        if places.min() < 0 or places.max() >= self.count:
            values[(places < 0) | (places >= self.count)] = 0
        return values

    def _mixed_and_averaged(self, part: NDArray[Any], first: int) -> NDArray[Any]:
        part = (part.astype(complex) - self.mean) / self.scale
        if self.carrier:
            part *= np.exp(-2j * np.pi * self.carrier * np.arange(first, first + len(part)))
        if self._width == 1:
            return np.asarray(part)
        sums = np.cumsum(np.pad(part, (1, self._width - 1)))
        return np.asarray((sums[self._width :] - sums[: -self._width]) / self._width)


def _parts(samples: NDArray[Any]) -> list[NDArray[Any]]:
    return np.array_split(samples, len(samples) // _BLOCK + 1)
